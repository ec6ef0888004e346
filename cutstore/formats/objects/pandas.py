"""pandas DataFrames, whose columns get their roles as a file's do."""

from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.frame import Frame
from cutstore.formats.table.frames import read_frame
from cutstore.formats.text import column_names
from cutstore.formats.text.numbers import without_whole_decimals
from cutstore.model.arrays import Array
from cutstore.model.columns import FrameIndex


def read_dataframe(frame: Any, options: ReadOptions) -> Draft:
    """Reads one edge a row, or a matrix. Rows are numbered by position, whatever the index says."""
    table, options = as_frame(frame), options.copy()
    for option in ("source", "target", "weight", "id", "in_service"):  # a column may be *named* 0
        if isinstance(choice := options.get(option), int) and choice in table.names:
            options[option] = table.names.index(choice) + 1
    if _ends_are_in_index(frame, table, options):
        table = _with_index(frame, table, options)
    draft = read_frame(table, options, first_row=0)
    if draft.end_columns:  # a matrix has no row for each edge
        draft.edge_columns = replace(draft.edge_columns, index=FrameIndex.of(frame.index))
    return draft


def as_frame(frame: Any) -> Frame:
    """The columns and the index."""
    columns = [_cells(frame.iloc[:, at]) for at in range(frame.shape[1])]
    counts = np.array_equal(frame.index, np.arange(len(frame)))
    square = len(frame) == frame.shape[1]
    row_labels = frame.index.tolist() if square and not counts else None
    named = (
        (str(name), _cells(frame.index.get_level_values(at)))
        for at, name in enumerate(frame.index.names)
        if name is not None
    )
    return Frame(list(frame.columns), columns, row_labels, tuple(named))


def index_levels(frame: Any) -> list[Array]:
    """Each level of the index as a column."""
    return [_cells(frame.index.get_level_values(at)) for at in range(frame.index.nlevels)]


def _cells(column: Any) -> Array:
    cells: Array = column.to_numpy(copy=True)
    if cells.dtype.kind not in "biuf":
        cells = column.to_numpy(object, copy=True)
        cells[np.asarray(column.isna())] = None
        return without_whole_decimals(cells)
    return cells


def _ends_are_in_index(frame: Any, table: Frame, options: ReadOptions) -> bool:
    levels = ["" if name is None else str(name) for name in frame.index.names]
    choices = [options.get(option) for option in ("source", "target")]
    if any(each in levels and each not in table.titles for each in choices if each):
        return True
    chosen = "source" in options and "target" in options
    if (
        chosen
        or table.row_labels == table.names
        or column_names.end_columns(table.titles, letters=True)
    ):
        return False
    if len(levels) > 1 or column_names.end_columns(levels + table.titles, letters=True):
        return True
    if levels[0] and table.columns and table.columns[0].dtype.kind == "O":
        shared = set(map(str, frame.index)) & set(map(str, table.columns[0]))
        if shared:
            raise InputError(
                f"The index {quote(levels[0])} holds vertices, such as {quote(min(shared))}, so "
                "the ends are unclear. Name them with source= and target=."
            )
    return False


def _with_index(frame: Any, table: Frame, options: ReadOptions) -> Frame:
    """The table with the index's levels as last columns. Two unrecognised ones are the ends."""
    levels = [f"level_{at}" if name is None else name for at, name in enumerate(frame.index.names)]
    joined = Frame(table.names + levels, table.columns + index_levels(frame))
    if "source" not in options and not column_names.end_columns(joined.titles, letters=True):
        if len(levels) != 2:
            raise InputError(
                f"Cannot tell which levels of the index hold an edge's two ends. They are: "
                f"{quote_all(levels)}. Name them with source= and target=."
            )
        options["source"], options["target"] = len(joined.names) - 1, len(joined.names)
    return joined
