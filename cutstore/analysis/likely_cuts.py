"""The stored minimal cuts with their probabilities, and the exact sums over them."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.crossings import crossings
from cutstore.algorithms.network import Network
from cutstore.algorithms.reliability.minimal import are_minimal
from cutstore.model.arrays import Array, Floats, Int64s, prefix_sums
from cutstore.model.ragged import Ragged
from cutstore.model.records import gather, inside_sums, subtree_sums
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch, joined

_WHOLE = 2.0**61  # the units in which probabilities are added up along a tree, with no rounding


class LikelyCuts(NamedTuple):
    """The stored minimal cuts that can be down."""

    edges: Ragged  # as edges of the network
    chances: Floats
    losses: Int64s  # in units of demand
    batch: Batch

    def by_edge(self, count: int) -> Floats:
        """For each edge, the expected loss of the cuts that hold it."""
        expected = (self.chances * self.losses)[self.edges.owners]
        return np.bincount(self.edges.items, expected, count).astype(float)


def likely_cuts(stored: StoredGraph, network: Network, rows: Array, chances: Floats) -> LikelyCuts:
    """`network` has the graph's edges at `rows`, which fail with these chances."""
    facts, graph = stored.file.facts, stored.graph
    ends = (stored.node_of[each[rows]] for each in (graph.sources, graph.targets))
    none = np.zeros(0, np.int64)
    nothing = Batch(none, np.zeros((2 + facts["record_width"], 0), np.int64), none)
    batch = joined([nothing, *stored.table.large_batches()])
    found = list(crossings(stored.forest, batch.records, *ends))
    order, lengths, items = (
        np.concatenate([none, *(each[at] for each in found)]) for at in range(3)
    )
    edges = Ragged(prefix_sums(lengths), items.astype(np.int32))
    products = np.multiply.reduceat(chances[edges.items], edges.offsets[:-1])
    keep = products > 0
    if found and not facts["minimal"] and facts["max_value"] >= 1.999 * facts["min_cut_value"]:
        keep &= are_minimal(network, edges)
    batch = batch.take(order[keep])
    return LikelyCuts(
        edges.take(np.flatnonzero(keep)), products[keep], stored.table.lost_units(batch), batch
    )


def by_vertex(stored: StoredGraph, cuts: LikelyCuts) -> Floats:
    """For each vertex, the sum of the chances of the cuts whose side holds it: a treefix sum."""
    total, forest = cuts.chances.sum(), stored.forest
    if not total:
        return np.zeros(stored.vertex_count)
    units = np.ceil(cuts.chances / total * _WHOLE).astype(np.int64)
    records = cuts.batch.records
    outer = np.zeros(len(units), bool)
    if not stored.has_supply:
        inside = inside_sums(forest, subtree_sums(forest, stored.node_sizes), records)
        outer = 2 * inside > stored.vertex_count
    ends = gather(forest.ends, records.trees[:, np.newaxis], records.edges)
    steps = np.zeros((len(forest.ends), stored.node_count + 1), np.int64)
    signed = np.where(outer, -units, units)
    for at, border in enumerate(np.sort(np.hstack((records.edges, ends)), axis=1).T):
        np.add.at(steps, (records.trees, border), -signed if at % 2 else signed)
    sums = np.take_along_axis(np.cumsum(steps, axis=1), forest.positions, axis=1).sum(axis=0)
    chances: Floats = (sums + units[outer].sum())[stored.node_of] / _WHOLE * total
    return chances
