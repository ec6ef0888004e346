"""Greedy packing of spanning trees, and its certificate.

Each tree is a minimum spanning tree under the cost (load + 1) / weight, where an edge's load counts
the trees so far that hold it. Edges wait in a queue sorted by cost. Kruskal's algorithm reads only
as far as it needs, and the tree's edges are merged back from the rear, so a tree costs O(m log n)
at worst and far less on a dense graph of equal weights.
"""

from fractions import Fraction
from functools import cached_property

import numpy as np

from cutstore.algorithms.disjoint_sets import singletons, unite
from cutstore.algorithms.network import Network
from cutstore.arrays import Floats, Int32s, Int64s
from cutstore.jit import kernel


class Packing:
    """A growing list of spanning trees of a connected network with two nodes or more."""

    def __init__(self, network: Network, seed: int) -> None:
        self.network = network
        self.trees: list[Int32s] = []
        self._peaks: list[Fraction] = []  # the largest load / weight after each tree
        self._loads = np.zeros(len(network.weights), np.int32)
        self._lightest = np.zeros(1, np.int64)  # by load: the least weight that has reached it
        # Ties fall at random: in input order a dense graph would yield stars, which pack badly.
        order = np.random.default_rng(seed).permutation(len(network.weights))
        order = order[np.argsort(-network.weights[order], kind="stable")]
        self._start, self._stop = 0, len(order)
        self._queue = np.empty(2 * len(order), np.int32)
        self._costs = np.empty(2 * len(order))
        self._queue[: self._stop], self._costs[: self._stop] = order, 1 / network.weights[order]

    def grow(self) -> Int32s:
        """Adds a tree, and returns its edges."""
        network = self.network
        tree = np.empty(network.size - 1, np.int32)
        waiting = slice(self._start, self._stop)
        ends = network.tails, network.heads
        _take_tree(self._queue[waiting], self._costs[waiting], ends, singletons(network.size), tree)
        self._start += len(tree)
        self._loads[tree] = loads = self._loads[tree] + np.int32(1)
        weights = network.weights[tree]
        self._requeue(tree, (loads + 1) / weights)
        if loads.max() == len(self._lightest):
            self._lightest = np.append(self._lightest, np.iinfo(np.int64).max)
        np.minimum.at(self._lightest, loads, weights)
        self._peaks.append(self._peak())
        self.trees.append(tree)
        return tree

    def mean_crossings(self, value: int | Fraction, count: int | None = None) -> Fraction:
        """The most that the first `count` trees cross a cut of this value, on average."""
        count = count or len(self.trees)
        return self._peaks[count - 1] * value / count

    def certified_k(self, bound: int, count: int | None = None) -> int:
        """A k such that every cut within the bound k-respects one of the first `count` trees.

        That holds if load(e) · bound < (k + 1) · count · weight(e) on every edge, or if any k + 1
        edges of the first tree outweigh the bound.
        """
        affordable = int(np.searchsorted(self._first_tree_sums, bound, side="right"))
        return min(int(self.mean_crossings(bound, count)), affordable)

    @cached_property
    def _first_tree_sums(self) -> Int64s:
        return np.cumsum(np.sort(self.network.weights[self.trees[0]]))

    def _peak(self) -> Fraction:
        """Floats shortlist the loads; the comparison that counts is exact."""
        ratios = np.arange(1, len(self._lightest)) / self._lightest[1:]
        shortlist = np.flatnonzero(ratios >= ratios.max() * (1 - 1e-12)) + 1
        return max(Fraction(load, int(self._lightest[load])) for load in shortlist.tolist())

    def _requeue(self, tree: Int32s, costs: Floats) -> None:
        if self._stop + len(tree) > len(self._queue):
            waiting = slice(self._start, self._stop)
            self._start, self._stop = 0, self._stop - self._start
            self._queue[: self._stop] = self._queue[waiting]
            self._costs[: self._stop] = self._costs[waiting]
        order = np.argsort(costs, kind="stable")
        self._stop += len(tree)
        waiting = slice(self._start, self._stop)
        _merge_from_rear(self._queue[waiting], self._costs[waiting], tree[order], costs[order])


@kernel
def _take_tree(
    queue: Int32s, costs: Floats, ends: tuple[Int32s, Int32s], leader: Int32s, tree: Int32s
) -> None:
    """Moves a spanning tree from the queue to `tree`, leaving the gap at the queue's front."""
    tails, heads = ends
    read = taken = 0
    while taken < len(tree):
        edge = queue[read]
        if unite(leader, tails[edge], heads[edge]):
            tree[taken], queue[read] = edge, -1
            taken += 1
        read += 1
    write = read - 1
    for index in range(read - 1, -1, -1):
        if queue[index] >= 0:
            queue[write], costs[write] = queue[index], costs[index]
            write -= 1


@kernel
def _merge_from_rear(queue: Int32s, costs: Floats, edges: Int32s, edge_costs: Floats) -> None:
    """Merges sorted edges into a queue with a gap for them at its rear. They go behind equals."""
    old = len(queue) - len(edges) - 1
    for new in range(len(edges) - 1, -1, -1):
        while old >= 0 and costs[old] > edge_costs[new]:
            queue[old + new + 1], costs[old + new + 1] = queue[old], costs[old]
            old -= 1
        queue[old + new + 1], costs[old + new + 1] = edges[new], edge_costs[new]
