"""Chosen cuts with their edges and sides, a piece of bounded size at a time."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.crossings import crossings
from cutstore.model.arrays import Array
from cutstore.model.ragged import Ragged, runs
from cutstore.query import bulk
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch, joined

_PIECE_ITEMS = 2**19
_SEARCH_EDGES = 2**22


class Piece(NamedTuple):
    """Some cuts. Edges and vertices go by their numbers, rising."""

    batch: Batch
    lost: Array
    edges: Ragged
    sides: Ragged | None


class Request(NamedTuple):
    """What a file is to hold."""

    stored: StoredGraph
    cuts: int
    sides: bool
    read: Callable[[str], Iterator[Piece]]  # goes through them again, as a stage of this name


def pieces(stored: StoredGraph, batches: Iterable[Batch], sides: bool) -> Iterator[Piece]:
    """Without `sides`, the time does not depend on how large those are."""
    for batch in _searchable(stored, batches):
        edges = _edges(stored, batch)
        for run in runs(np.diff(edges.offsets) + batch.sizes * sides, _PIECE_ITEMS):
            part, vertices = batch.take(run), None
            if sides:
                found = bulk.sides(stored, part)
                vertices = Ragged.grouped(len(part.ids), found.owners, found.items)
            lost = stored.scale.amounts(stored.table.lost_units(part))
            yield Piece(part, lost, edges.span(run), vertices)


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


def _edges(stored: StoredGraph, batch: Batch) -> Ragged:
    ends = (stored.node_of[each] for each in (stored.graph.sources, stored.graph.targets))
    found = list(crossings(stored.forest, batch.records, *ends))
    owners = np.concatenate([np.repeat(each.records, each.lengths) for each in found])
    return Ragged.grouped(len(batch.ids), owners, np.concatenate([each.edges for each in found]))
