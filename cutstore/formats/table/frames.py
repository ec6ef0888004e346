"""Tables whose columns have types, as DataFrames and Parquet files do."""

from typing import NamedTuple

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.coordinates import place_ends
from cutstore.formats.drafts.draft import Draft, Pairs, from_integers, from_labels
from cutstore.formats.drafts.matrices import (
    WIDEST_EDGE_LIST,
    from_matrix,
    looks_like_adjacency,
    small_matrix_warning,
)
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.columns import assign_columns, declared_arcs
from cutstore.formats.text import column_names
from cutstore.model.arrays import Array
from cutstore.model.columns import Columns
from cutstore.model.labels import Label, compact


class TypedTable(NamedTuple):
    """Each column is of numbers, or else of objects with None for a missing one."""

    names: list[Label]
    columns: list[Array]
    row_labels: list[Label] | None = None

    @property
    def titles(self) -> list[str]:
        """The names as text; all empty if they merely count the columns."""
        titles = list(map(str, self.names))
        return [""] * len(titles) if titles == list(map(str, range(len(titles)))) else titles


def read_typed(table: TypedTable, options: ReadOptions, first_row: int) -> Draft:
    """Reads one edge a row, or a matrix where the table evidently is one."""
    square = _square(table) if options.keys().isdisjoint(("source", "target", "weight")) else None
    asked = options.get("input_format") == "matrix"
    if square is None and asked:
        raise InputError("The table is no matrix. Give a column of numbers for each of its rows.")
    doubts = []
    if square is not None:
        entries, labels, labelled = square
        wide = len(entries) > WIDEST_EDGE_LIST
        plausible = looks_like_adjacency(entries) or not any(table.titles)
        if asked or labelled or (wide and plausible and "input_format" not in options):
            return from_matrix(entries, compact(labels), options)
        doubts = small_matrix_warning(entries, options)
    draft = _read_edges(table, options, first_row)
    draft.notes += doubts
    return draft


def _square(table: TypedTable) -> tuple[Array, list[Label], bool] | None:
    """The entries and labels of a square table, and whether its rows bear the columns' names."""
    names, columns, index = table
    if column_names.end_columns(table.titles) or not columns:
        return None
    if len(columns) == len(columns[0]) + 1:  # the rows' labels are a column, the first or the last
        for at in (0, len(names) - 1):
            others = names[:at] + names[at + 1 :]
            if sorted(map(str, columns[at].tolist())) == sorted(map(str, others)):
                return _square(
                    TypedTable(others, columns[:at] + columns[at + 1 :], columns[at].tolist())
                )
    if len(columns) != len(columns[0]) or any(each.dtype.kind not in "biuf" for each in columns):
        return None
    entries = np.column_stack(columns)
    row_of = {str(label): row for row, label in enumerate(index or ())}
    if index is None or row_of.keys() != set(map(str, names)):
        return entries, names if any(table.titles) else list(range(len(names))), False
    rows = [row_of[str(name)] for name in names]
    return entries[rows], [index[row] for row in rows], True


def _read_edges(table: TypedTable, options: ReadOptions, first_row: int) -> Draft:
    titles, columns = table.titles, table.columns
    roles = assign_columns(titles, lambda at: columns[at].dtype.kind in "iuf", options)
    for at in (roles.source, roles.target, roles.id):
        if at is not None and columns[at].dtype.kind in "fO":
            cells = Columns({"": columns[at]})[""]
            if None in cells:
                row = cells.index(None) + first_row
                raise InputError(f"Row {row} has no {table.names[at]}. Fill it in or drop it.")
    sources, targets = columns[roles.source], columns[roles.target]
    if sources.dtype.kind == targets.dtype.kind == "i":
        draft = from_integers(np.column_stack((sources, targets)).astype(np.int64))
    else:
        draft = from_labels(sources.tolist(), targets.tolist())
    if roles.weight is not None:
        draft.weights = columns[roles.weight]
    if roles.id is not None:
        draft.ids = compact(columns[roles.id].tolist())
    if roles.direction is not None:
        draft.directed = declared_arcs(columns[roles.direction].tolist())
    if roles.coordinates and all(columns[at].dtype.kind in "iuf" for at in roles.coordinates):
        place_ends(draft, np.column_stack([columns[at] for at in roles.coordinates]).astype(float))
    draft.edge_columns = Columns({name: columns[at] for name, at in roles.others(titles).items()})
    draft.where, draft.pairs = lambda row: f"Row {row + first_row}", Pairs.UNSTATED
    roles.describe(draft, titles)
    return draft
