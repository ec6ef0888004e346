"""Telling a matrix or an adjacency list from a list of edges."""

from dataclasses import dataclass
from itertools import islice

from cutstore.errors import InputError, flag
from cutstore.formats.drafts.matrices import (
    WIDEST_EDGE_LIST,
    looks_like_adjacency,
    small_matrix_warning,
)
from cutstore.formats.options import ReadOptions, shared_flag_name
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.describe.header import known_names
from cutstore.formats.table.describe.neighbours import Fit, fit, has_prefixes, neighbour_rows
from cutstore.formats.table.describe.square import Square, find_square
from cutstore.formats.text import column_names
from cutstore.model.notes import Note, warning

_ABOUT_COLUMNS = {"input_format", "source", "target", "weight", "id", "in_service"}


@dataclass(frozen=True)
class Matrix:
    """The description of an adjacency matrix, with the entries that were read to recognise it."""

    square: Square
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class AdjacencyList:
    """The description of an adjacency list: a row for each vertex and its neighbours."""

    rows: list[Row]
    notes: tuple[Note, ...] = ()


def find_shape(grid: Grid, options: ReadOptions) -> Matrix | AdjacencyList | list[Note]:
    """A matrix or an adjacency list; or for a list of edges, any warning that it may not be one."""
    if options.get("input_format") == "matrix":
        return Matrix(_required_square(grid, options))
    if options.get("input_format") == "adjacency":
        return AdjacencyList(neighbour_rows(grid, options))
    chosen = options.keys() - ({"in_service"} if shared_flag_name(options) else set())
    if _ABOUT_COLUMNS & chosen or _names_its_roles(known_names(grid, options)):
        return []
    if not has_prefixes(grid):
        square = find_square(grid, options)
        as_list = Fit.NONE if options.get("header") else fit(grid)
        if square is not None and _is_matrix(square, as_list):
            return Matrix(square, (Note("Read as an adjacency matrix."),))
        _refuse_broken_matrix(grid)
        doubts = [] if square is None else list(small_matrix_warning(square.entries, options))
        if as_list is Fit.POSSIBLE:
            text = (
                "The rows are read as weighted edges. If each is a vertex and its two neighbours, "
                f"pass {flag('input_format', 'adjacency')}."
            )
            doubts.append(warning(text))
        if as_list is not Fit.SURE:
            return doubts
    return AdjacencyList(neighbour_rows(grid, options), (Note("Read as an adjacency list."),))


def _required_square(grid: Grid, options: ReadOptions) -> Square:
    square = find_square(grid, options)
    if square is None:
        raise InputError(
            "It is no square block of numbers. A matrix needs a row and a column for each vertex, "
            "and any labels above must match those on the left."
        )
    return square


def _names_its_roles(names: list[str]) -> bool:
    """Whether a name such as `source` or `weight` rules out a matrix. `u` and `bus1` do not."""
    return bool(column_names.end_columns(names)) or any(map(column_names.is_role_name, names))


def _is_matrix(square: Square, as_list: Fit) -> bool:
    """Whether the square of numbers is an adjacency matrix. Raises if that is ambiguous."""
    if square.labelled:
        return True
    if square.width <= WIDEST_EDGE_LIST:
        return False
    plausible, listed = looks_like_adjacency(square.entries), as_list is Fit.SURE
    if plausible == listed and (plausible or square.bare):
        raise InputError(
            f"It is a square block of {len(square.entries)} × {len(square.entries)} numbers, which "
            "could mean several graphs. For an adjacency matrix pass "
            f"{flag('input_format', 'matrix')}, for an adjacency list "
            f"{flag('input_format', 'adjacency')}, and for edges {flag('source')} and "
            f"{flag('target')}."
        )
    return plausible


def _refuse_broken_matrix(grid: Grid) -> None:
    """Raises if the labels above and on the left are those of a matrix, but the rest is not."""
    rows = grid.unmarked_rows()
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
