"""Reading a DataFrame or a Parquet file, whose columns already have types, into a Draft."""

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.drafts.matrices import (
    WIDEST_EDGE_LIST,
    from_matrix,
    looks_like_adjacency,
    small_matrix_warning,
)
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.frame import Frame
from cutstore.formats.table.cells.parquet import PANDAS_INDEX, parquet_frame
from cutstore.formats.table.describe.roles import assign_roles
from cutstore.formats.table.interpret.edges import TypedColumns, edges_of
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text
from cutstore.model.arrays import Array
from cutstore.model.labels import Label, compact


def read_parquet(file: Text, options: ReadOptions) -> Draft:
    """Reads the file as the DataFrame that it was."""
    frame = parquet_frame(file)
    levels = [at for at, name in enumerate(frame.names) if PANDAS_INDEX.fullmatch(name)]
    if len(levels) == 1:  # row labels that have no name are no end
        del frame.names[levels[0]]
        frame = frame._replace(row_labels=frame.columns.pop(levels[0]).tolist())
    return read_frame(frame, options, first_row=1)


def read_frame(frame: Frame, options: ReadOptions, first_row: int) -> Draft:
    """Reads one edge a row, or a matrix where the table evidently is one."""
    square = _square(frame) if options.keys().isdisjoint(("source", "target", "weight")) else None
    asked = options.get("input_format") == "matrix"
    if square is None and asked:
        raise InputError("The table is no matrix. Give a column of numbers for each of its rows.")
    doubts = []
    if square is not None:
        entries, labels, labelled = square
        wide = len(entries) > WIDEST_EDGE_LIST
        plausible = looks_like_adjacency(entries) or not any(frame.titles)
        if asked or labelled or (wide and plausible and "input_format" not in options):
            return from_matrix(entries, compact(labels), options)
        doubts = list(small_matrix_warning(entries, options))
    index = frame.index_columns
    columns = [*frame.columns, *index.values()]
    roles = assign_roles(
        frame.titles, lambda at: columns[at].dtype.kind in "iuf", options, [*index]
    )
    table = TypedColumns([*frame.titles, *index], [*columns], lambda row: f"Row {row + first_row}")
    draft = edges_of(table, roles, options)
    draft.notes += doubts
    return draft


def _square(frame: Frame) -> tuple[Array, list[Label], bool] | None:
    """The entries and labels of a square table, and whether its rows bear the columns' names."""
    names, columns, index, _ = frame
    if column_names.end_columns(frame.titles) or not columns:
        return None
    if len(columns) == len(columns[0]) + 1:  # the rows' labels are a column, the first or the last
        for at in (0, len(names) - 1):
            others = names[:at] + names[at + 1 :]
            if sorted(map(str, columns[at].tolist())) == sorted(map(str, others)):
                return _square(
                    Frame(others, columns[:at] + columns[at + 1 :], columns[at].tolist())
                )
    if len(columns) != len(columns[0]) or any(each.dtype.kind not in "biuf" for each in columns):
        return None
    entries = np.column_stack(columns)
    row_of = {str(label): row for row, label in enumerate(index or ())}
    if index is None or row_of.keys() != set(map(str, names)):
        return entries, names if any(frame.titles) else list(range(len(names))), False
    rows = [row_of[str(name)] for name in names]
    return entries[rows], [index[row] for row in rows], True
