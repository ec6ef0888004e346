"""Cuts with their edges found by a compiled search, whose time does not follow the sides."""

from collections.abc import Iterable, Iterator

import numpy as np

from cutstore.algorithms.crossings import crossing_edges, crossings
from cutstore.model.arrays import Array, Int64s
from cutstore.model.ragged import Ragged, runs
from cutstore.query import bulk
from cutstore.query.bulk import Piece
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch, joined

_PIECE_ITEMS = 2**19
_SEARCH_EDGES = 2**22


def pieces(stored: StoredGraph, batches: Iterable[Batch], sides: bool) -> Iterator[Piece]:
    """The cuts in pieces of bounded size. Each side, if those are wanted, is in rising order."""
    for batch in _searchable(stored, batches):
        edges = crossing_edges(stored.forest, batch.records, *stored.edge_nodes)
        items = batch.sizes if sides else 0
        for run in runs(np.diff(edges.offsets) + items, _PIECE_ITEMS):
            part, vertices = batch.take(run), None
            if sides:
                found = bulk.sides(stored, part)
                vertices = Ragged.grouped(len(part.ids), found.owners, found.items)
            yield Piece(part, edges.span(run), vertices)


def crossing(
    stored: StoredGraph, batches: Iterable[Batch]
) -> Iterator[tuple[Batch, Int64s, Array]]:
    """Some of the cuts at a time, in no order, with their numbers of edges and those edges."""
    for batch in batches:
        for records, lengths, edges in crossings(stored.forest, batch.records, *stored.edge_nodes):
            yield batch.take(records), lengths, edges


def _searchable(stored: StoredGraph, batches: Iterable[Batch]) -> Iterator[Batch]:
    """Batches as large as memory allows, since the search sorts all arcs for each."""
    weights = stored.graph.weights
    lightest = weights[weights > 0].min(initial=np.inf if weights.dtype.kind == "f" else 2**62)
    fitting = stored.file.facts["max_value"] / float(lightest)  # NaN if both are infinite
    most_edges = int(np.fmin(fitting, len(weights))) + 1
    length, held = max(_SEARCH_EDGES, len(weights)) // most_edges + 1, []
    for batch in batches:
        for start in range(0, len(batch.ids), length):
            held.append(batch.take(slice(start, start + length)))
            if sum(len(each.ids) for each in held) >= length:
                yield joined(held)
                held = []
    if held:
        yield joined(held)
