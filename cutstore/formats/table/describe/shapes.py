"""Telling a matrix or an adjacency list from a list of edges."""

from itertools import islice

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.drafts.matrices import (
    WIDEST_EDGE_LIST,
    from_matrix,
    looks_like_adjacency,
    small_matrix_warning,
)
from cutstore.formats.options import ReadOptions
from cutstore.formats.table import adjacency
from cutstore.formats.table.adjacency import Fit
from cutstore.formats.table.dialect import Dialect
from cutstore.formats.table.layout import Layout
from cutstore.formats.table.matrix import Square, find_square
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text
from cutstore.model.notes import Note, warning

_ABOUT_COLUMNS = {"input_format", "source", "target", "weight", "id"}


def other_shape(
    text: Text, dialect: Dialect, layout: Layout, options: ReadOptions, doubts: list[Note]
) -> Draft | None:
    """The draft if the rows are evidently no edges. If they only may not be, adds to `doubts`."""
    if _ABOUT_COLUMNS & options.keys() or _names_its_roles(layout):
        return None
    if adjacency.has_prefixes(text, dialect):
        return _noted(adjacency.read_adjacency(text, options), "list")
    square = find_square(text, dialect, options)
    as_list = Fit.NONE if options.get("header") else adjacency.fit(text, dialect)
    if square is not None and _is_matrix(square, as_list):
        return _noted(from_matrix(square.entries, square.labels, options), "matrix")
    _refuse_broken_matrix(text, dialect)
    if as_list is Fit.SURE:
        return _noted(adjacency.read_adjacency(text, options), "list")
    if square is not None:
        doubts += small_matrix_warning(square.entries, options)
    if as_list is Fit.POSSIBLE:
        doubts.append(
            warning(
                "The rows are read as weighted edges. If each is a vertex and its two "
                'neighbours, pass --input-format adjacency (input_format="adjacency").'
            )
        )
    return None


def _names_its_roles(layout: Layout) -> bool:
    """Names such as `u` and `bus1` also label a matrix, but `source` and `weight` do not."""
    names = layout.names if layout.known else []
    return bool(column_names.end_columns(names)) or any(map(column_names.is_role_name, names))


def _is_matrix(square: Square, as_list: Fit) -> bool:
    """Raises for a wide square of numbers that could be something else, or nothing that we know."""
    if square.labelled:
        return True
    if square.width <= WIDEST_EDGE_LIST:
        return False
    plausible, listed = looks_like_adjacency(square.entries), as_list is Fit.SURE
    if plausible == listed and (plausible or square.bare):
        raise InputError(
            f"It is a square block of {len(square.entries)} × {len(square.entries)} numbers, which "
            "could mean several graphs. For an adjacency matrix pass --input-format matrix, for an "
            "adjacency list --input-format adjacency, and for edges --source and --target."
        )
    return plausible


def _refuse_broken_matrix(text: Text, dialect: Dialect) -> None:
    """An empty corner, with the names beside it also below it, marks a matrix however flawed."""
    rows = (row for row in dialect.rows(text.lines()) if not row.marked)
    top = next(rows, None)
    if top is not None and not top.cells[0] and len(top.cells) > 2:
        above = {cell.casefold() for cell in top.cells[1:]}
        left = {row.cells[0].casefold() for row in islice(rows, len(above) + 1)}
        pandas = top.cells[1:] in (["0", "1"], ["0", "1", "2"])  # its names for unnamed columns
        if 2 * len(above & left) > len(above) and not pandas:
            raise InputError(
                f"Line {top.line} starts a labelled matrix, but the rest is no square of numbers "
                "under the same labels. Correct it."
            )


def _noted(draft: Draft, shape: str) -> Draft:
    draft.notes.insert(0, Note(f"Read as an adjacency {shape}."))
    return draft
