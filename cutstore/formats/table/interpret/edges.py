"""From typed columns to edges. Text files, sheets, Parquet files and DataFrames all come here."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.coordinates import as_coordinate, place_ends
from cutstore.formats.drafts.draft import Draft, Pairs, from_integers, from_labels
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.describe.roles import Roles, column_name
from cutstore.formats.text.column_names import plain
from cutstore.formats.text.flags import truth
from cutstore.formats.text.numbers import Where, typed_labels
from cutstore.formats.text.sheet_cells import is_unreadable
from cutstore.model.arrays import Array
from cutstore.model.columns import Cells, Columns, as_objects
from cutstore.model.labels import compact, number_integers

_OSMNX = {"u", "v", "key", "oneway"}  # it lists a two-way street as two arcs
_CHUNK = 2**16  # characters


class TypedColumns(NamedTuple):
    """Typed columns. A column of text is one string with NULs between its cells."""

    titles: list[str]
    columns: list[Cells]
    where: Where
    european: bool = False


def edges_of(table: TypedColumns, roles: Roles, options: ReadOptions) -> Draft:
    """One edge for each row."""
    titles, columns = table.titles, table.columns
    draft = _ends(table, roles)
    draft.where, draft.pairs = table.where, Pairs.UNSTATED
    draft.end_columns = column_name(titles, roles.source), column_name(titles, roles.target)
    if roles.weight is not None:
        _add_weights(draft, columns[roles.weight], column_name(titles, roles.weight), options)
    if roles.id is not None:
        _add_ids(draft, columns[roles.id], options)
        draft.own_ids = draft.ids is not None
    if roles.in_service is not None:
        draft.flag_column = column_name(titles, roles.in_service)
    if roles.coordinates:
        axes = [list(map(as_coordinate, as_objects(columns[at]))) for at in roles.coordinates]
        place_ends(draft, np.array(axes).T)
    others = {
        column_name(titles, at): cells
        for at, cells in enumerate(columns)
        if at not in (*roles.ends, *roles.coordinates)
        if titles[at] or at not in (roles.weight, roles.id)
    }
    draft.edge_columns = Columns(others, None, options.get("decimal"), table.european)
    _add_directions(draft, titles, options)
    draft.unused_numbers = roles.unused_numbers
    return draft


def _ends(table: TypedColumns, roles: Roles) -> Draft:
    sources, targets = (table.columns[at] for at in roles.ends)
    if isinstance(sources, str) and isinstance(targets, str):
        return _ends_from_text(sources, targets, table.where)
    if _holds_integers(sources) and _holds_integers(targets):
        labels, numbered = number_integers(*(np.asarray(x, np.int64) for x in (sources, targets)))
        return Draft(labels, numbered[0], numbered[1])
    ends = as_objects(sources), as_objects(targets)
    for at, cells in zip(roles.ends, ends, strict=True):
        if None in cells:
            name = column_name(table.titles, at)
            raise InputError(
                f"{table.where(cells.index(None))} has no {name}. Fill it in or drop it."
            )
    return from_labels(*ends)


def _holds_integers(cells: Cells) -> bool:
    return isinstance(cells, np.ndarray) and cells.dtype.kind == "i"


def _ends_from_text(sources: str, targets: str, where: Where) -> Draft:
    """Labels are integers, in rising order, if all are written so. Else they stay text."""
    number_of: dict[str, int] = defaultdict(count().__next__)
    texts = chain.from_iterable(zip(_split(sources), _split(targets), strict=True))
    ends: Array = np.fromiter(map(number_of.__getitem__, texts), np.int32).reshape(-1, 2).T
    if text := next((text for text in number_of if text[0] == "#" and is_unreadable(text)), None):
        row = int((ends == number_of[text]).any(axis=0).argmax())
        raise InputError(f"{where(row)} has the error {text} for a vertex. Correct the formula.")
    labels = typed_labels(list(number_of))
    if not isinstance(labels, list):
        return from_integers(labels[ends.T])
    return Draft(labels, ends[0].copy(), ends[1].copy())


def _split(joined: str) -> Iterator[str]:
    """The cells, a chunk at a time: as separate strings they take several times the memory."""

    def chunks() -> Iterator[list[str]]:
        start = 0
        while (end := joined.find("\0", start + _CHUNK)) >= 0:
            yield joined[start:end].split("\0")
            start = end + 1
        yield joined[start:].split("\0")

    return chain.from_iterable(chunks())


def _add_weights(draft: Draft, cells: Any, name: str, options: ReadOptions) -> None:
    """Sets the weights. Blanks are checked later, since an edge out of service needs none."""
    starts_blank = len(cells) and as_objects(cells[:1]) == [None]
    if starts_blank and "weight" not in options and all(x is None for x in as_objects(cells)):
        draft.warn("The weight column is empty, so every edge counts 1.")
    else:
        draft.weights, draft.weight_name = cells, name


def _add_ids(draft: Draft, cells: Cells, options: ReadOptions) -> None:
    if _holds_integers(cells):
        draft.ids = np.asarray(cells, np.int64)
        return
    ids = as_objects(cells)
    if None not in ids:
        draft.ids = typed_labels(ids) if isinstance(cells, str) else compact(ids)
    elif "id" in options:
        raise InputError(f"{draft.where(ids.index(None))} has no id. Give every edge one.")
    elif any(each is not None for each in ids):
        draft.note("Some edges have no id, so all go by their row numbers.")


def _add_directions(draft: Draft, titles: Sequence[str], options: ReadOptions) -> None:
    """Reads Gephi's `Type`, the `directed` of GMNS, and the columns that show OSMnx."""
    columns = draft.edge_columns
    named = {plain(name): name for name in columns.names}
    if "type" in named:
        kinds = [str(kind).lower() for kind in columns[named["type"]]]
        if "directed" in kinds or "undirected" in kinds:
            draft.directed = np.array([kind == "directed" for kind in kinds])
    if "directed" in named:
        arcs = np.array([bool(truth(cell)) for cell in columns[named["directed"]]], bool)
        if arcs.any() and "symmetrize" in options:
            draft.directed = arcs
        elif arcs.any():
            draft.pairs = Pairs.MIRRORED
    if set(map(plain, titles)) >= _OSMNX:
        draft.directed = True
