"""Matching a Series to the rows of the DataFrame that a store was built from.

The ids of such edges are their positions or a column, but a Series that is taken from the frame
carries the frame's index. The two differ as soon as the frame is sorted or filtered.
"""

from collections.abc import Callable
from typing import Any

from cutstore.errors import InputError
from cutstore.formats.objects import is_a
from cutstore.model.columns import NO_ROW, FrameIndex
from cutstore.model.labels import Label, as_list
from cutstore.model.left_out import left_out_error
from cutstore.query.stored_graph import StoredGraph
from cutstore.roles.mappings import require_one_each
from cutstore.storage.graph_arrays import load_frame_index


def by_frame_row(stored: StoredGraph, given: Any) -> tuple[Any, Callable[[Label], int]] | None:
    """The figures by row label, and a function from a row label to its edge.

    It returns None unless `given` is a Series with the index of the store's DataFrame.
    """
    source = load_frame_index(stored.file) if is_a(given, "pandas", "Series") else None
    if source is None:
        return None
    (frame, rows), index = source, FrameIndex.of(given.index)
    labels, frame_labels = as_list(index.labels), as_list(frame.labels)
    if index.names != frame.names or not set(frame_labels).issuperset(labels):
        return None
    if len(set(frame_labels)) < len(frame_labels):
        if len(index.names) > 1:  # such as (u, v), which names parallel edges together
            return None
        raise InputError(
            "The index of the store's DataFrame repeats, so a Series cannot be matched to its "
            "rows. Build the store from frame.reset_index(drop=True), or give a dict by id."
        )
    edge_at = {frame_labels[row]: edge for edge, row in enumerate(rows.tolist()) if row != NO_ROW}
    edges = [edge_at.get(label) for label in labels]  # None for a row that was left out
    is_column = labels == frame_labels or given.name is not None
    if index.names == [None] and (stored.graph.own_ids or not is_column):
        _require_one_reading(stored, labels, edges)
    require_one_each(given, "unavailability")
    names = list(given.index)
    edge_of = dict(zip(names, edges, strict=True))

    def find(label: Label) -> int:
        if (edge := edge_of[label]) is None:
            raise left_out_error("edge", label)
        return edge

    return dict(zip(names, given, strict=True)), find


def _require_one_reading(stored: StoredGraph, labels: list[Any], edges: list[int | None]) -> None:
    edge_of = {str(name): edge for edge, name in enumerate(as_list(stored.graph.ids))}
    by_id = [edge_of.get(str(label)) for label in labels]
    if None not in by_id and by_id != edges:
        raise InputError(
            "The index of the Series could hold the edges' ids or the row labels of the store's "
            "DataFrame, and those name different edges. Index it by the ids, as in "
            "frame.set_index('id')['p'], or give a dict by id."
        )
