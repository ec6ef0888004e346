"""Matching a Series to the rows of the DataFrame that a store was built from.

The ids of such edges are their positions or a column, but a Series that is taken from the frame
carries the frame's index. The two differ as soon as the frame is sorted or filtered.
"""

from typing import Any

from cutstore.errors import InputError
from cutstore.formats.objects import is_a
from cutstore.model.columns import FrameIndex
from cutstore.model.labels import as_list
from cutstore.model.notes import Note
from cutstore.query.stored_graph import StoredGraph
from cutstore.roles.mappings import Entry, unused_warning
from cutstore.storage.input_names import SourceFrame, load_source_frame


def by_frame_row(stored: StoredGraph, given: Any) -> tuple[list[Entry[int]], list[Note]] | None:
    """The entries by edge, and warnings. None unless `given` is a Series with the frame's index."""
    frame = load_source_frame(stored.file) if is_a(given, "pandas", "Series") else None
    if frame is None:
        return None
    index = FrameIndex.of(given.index)
    labels = as_list(index.labels)
    if index.names != frame.level_names or not set(frame.labels).issuperset(labels):
        return None
    if len(set(frame.labels)) < len(frame.labels):
        if len(index.names) > 1:  # such as (u, v), which names parallel edges together
            return None
        raise InputError(
            "The index of the store's DataFrame repeats, so a Series cannot be matched to its "
            "rows. Build the store from frame.reset_index(drop=True), or give a dict by id."
        )
    edges = _edges_of(frame, labels)
    is_column = labels == frame.labels or given.name is not None
    if index.names == [None] and (stored.graph.own_ids or not is_column):
        _require_one_reading(stored, labels, edges)
    items = list(zip(edges, given.items(), strict=True))
    skipped = [name for edge, (name, _) in items if edge is None]
    entries = [Entry(edge, *item) for edge, item in items if edge is not None]
    return entries, unused_warning(skipped, "unavailability", "edge")


def _edges_of(frame: SourceFrame, labels: list[Any]) -> list[int | None]:
    """The edge in the row with each label, or None if that row was left out."""
    edge_at = {row: edge for edge, row in enumerate(frame.rows.tolist())}
    row_of = {label: row for row, label in enumerate(frame.labels)}
    return [edge_at.get(row_of[label]) for label in labels]


def _require_one_reading(stored: StoredGraph, labels: list[Any], edges: list[int | None]) -> None:
    edge_of = {str(name): edge for edge, name in enumerate(as_list(stored.graph.ids))}
    by_id = [edge_of.get(str(label)) for label in labels]
    if None not in by_id and by_id != edges:
        raise InputError(
            "The index of the Series could hold the edges' ids or the row labels of the store's "
            "DataFrame, and those name different edges. Index it by the ids, as in "
            "frame.set_index('id')['p'], or give a dict by id."
        )
