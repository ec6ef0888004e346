"""What all the stored cuts together say about the edges and the vertices."""

from dataclasses import dataclass

import numpy as np

from cutstore.model.arrays import Int64s, groups
from cutstore.model.graph import Edge
from cutstore.model.labels import Label, pick
from cutstore.model.records import gather
from cutstore.model.weights import Number
from cutstore.query.cut import Cut
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import CutTable


@dataclass(frozen=True)
class CriticalEdge:
    """An edge, the smallest stored cut that it lies in, and the number that it lies in."""

    edge: Edge
    cut: Cut
    count: int

    @property
    def value(self) -> Number:
        """The value of that smallest cut."""
        return self.cut.value


def ranked_edges(stored: StoredGraph, table: CutTable) -> tuple[Int64s, Int64s, Int64s]:
    """The rows of the edges in stored cuts, with each one's first cut and its number of cuts.

    They are ranked by that cut's value, then by more cuts, then by its larger side.
    """
    from cutstore.algorithms.crossings import crossings  # needs Numba, which look-ups must not load

    graph = stored.graph
    ends = stored.node_of[graph.sources], stored.node_of[graph.targets]
    firsts, counts = np.zeros((2, graph.edge_count), np.int64)
    for batch in table.large_batches():
        totals = crossings(stored.forest, batch.records, *ends, graph.weights)
        fresh = (counts == 0) & (totals.counts > 0)
        firsts[fresh] = batch.ids[totals.firsts[fresh]]
        counts += totals.counts
    rows = np.flatnonzero(counts)
    levels = np.searchsorted(table.last_ids, firsts[rows])
    rows = rows[np.lexsort((firsts[rows], -counts[rows], levels))]
    return rows, firsts[rows], counts[rows]


def clusters(stored: StoredGraph, table: CutTable) -> list[frozenset[Label]]:
    """The classes of vertices that no stored cut separates. O(cuts · k + n · trees).

    Each cut XORs 128 random bits into the ranges of its inside, so a class shares its total.
    """
    forest, rng = stored.forest, np.random.default_rng(0)
    trees, nodes = forest.ends.shape
    steps = np.zeros((2, trees, nodes + 1), np.uint64)
    for batch in table.batches():
        owners, edges, _ = batch.records
        marks = rng.integers(0, 2**64, (2, len(owners)), np.uint64)
        for edge in edges.T:
            for border in (edge, gather(forest.ends, owners, edge)):
                for half in range(2):
                    np.bitwise_xor.at(
                        steps[half].ravel(), owners * (nodes + 1) + border, marks[half]
                    )
    totals = np.take_along_axis(np.bitwise_xor.accumulate(steps, axis=2), forest.positions[None], 2)
    signatures = np.bitwise_xor.reduce(totals, axis=1)
    order = np.lexsort(signatures)
    class_of = np.empty(nodes, np.int64)
    class_of[order] = np.cumsum(np.diff(signatures[:, order], prepend=np.uint64(0)).any(axis=0))
    members = [vertices for _, vertices in groups(class_of[stored.node_of])]
    members.sort(key=lambda vertices: (-len(vertices), vertices[0]))
    return [frozenset(pick(stored.labels, vertices)) for vertices in members]
