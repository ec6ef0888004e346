"""Greedy packing of spanning trees, and its certificate.

Each tree is a minimum spanning tree under the cost (load + 1) / weight, where an edge's load counts
the trees so far that hold it. Edges wait in a queue sorted by cost. Kruskal's algorithm reads only
as far as it needs, and the tree's edges are merged back from the rear, so a tree costs O(m log n)
at worst and far less on a dense graph of equal weights.
"""

from fractions import Fraction
from functools import cached_property

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import singletons, unite
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Floats, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel

_EDGE, _TAIL, _HEAD = 0, 1, 2
_WINDOW_NODES = 2**14


class Packing:
    """A growing list of spanning trees of a connected network with two nodes or more."""

    def __init__(self, network: Network, seed: int) -> None:
        self.network = network
        self.trees: list[Int32s] = []
        self._peaks: list[Fraction] = []  # the largest load / weight after each tree
        self._loads = np.zeros(len(network.weights), np.int32)
        self._lightest = np.zeros(1, np.int64)  # by load: the least weight that has reached it
        order = _shuffled(len(network.weights), network.size, seed)
        if network.weights.min() < network.weights.max():
            order = order[np.argsort(-network.weights[order], kind="stable")]
        self._start, self._stop = 0, len(order)
        # An edge's ends travel with it, so that reading the queue never leaves it.
        room = len(order) + max(network.size, len(order) // 4)
        self._queue = np.empty((room, 3), np.int32)
        self._rows = np.empty((network.size - 1, 3), np.int32)  # the latest tree
        self._costs = np.empty(room)
        self._queue[: self._stop, _EDGE] = order
        self._queue[: self._stop, _TAIL] = network.tails[order]
        self._queue[: self._stop, _HEAD] = network.heads[order]
        np.divide(1, network.weights[order], out=self._costs[: self._stop])

    def grow(self) -> Int32s:
        """Adds a tree, and returns its edges."""
        network, rows = self.network, self._rows
        waiting = slice(self._start, self._stop)
        _take_tree(self._queue[waiting], self._costs[waiting], singletons(network.size), rows)
        self._start += len(rows)
        tree = rows[:, _EDGE].copy()
        self._loads[tree] = loads = self._loads[tree] + np.int32(1)
        weights = network.weights[tree]
        self._requeue(rows, (loads + 1) / weights)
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
        """The largest load / weight. Floats narrow down the candidates, and fractions decide."""
        ratios = np.arange(1, len(self._lightest)) / self._lightest[1:]
        shortlist = np.flatnonzero(ratios >= ratios.max() * (1 - 1e-12)) + 1
        return max(Fraction(load, int(self._lightest[load])) for load in shortlist.tolist())

    def _requeue(self, tree: Int32s, costs: Floats) -> None:
        """Merges the last tree's edges back into the sorted queue, at their new costs.

        If the queue has reached the end of its array, it first moves to the front.
        """
        if self._stop + len(tree) > len(self._queue):
            waiting, count = slice(self._start, self._stop), self._stop - self._start
            # Flat views overlap in one dimension only, so NumPy moves them without a copy.
            self._queue.ravel()[: 3 * count] = self._queue[waiting].ravel()
            self._costs[:count] = self._costs[waiting]
            self._start, self._stop = 0, count
        if (costs[1:] < costs[:-1]).any():  # equal weights keep their order
            order = np.argsort(costs, kind="stable")
            tree, costs = tree.take(order, axis=0), costs[order]
        self._stop += len(tree)
        waiting = slice(self._start, self._stop)
        _merge_from_rear(self._queue[waiting], self._costs[waiting], tree, costs)


def _shuffled(edges: int, nodes: int, seed: int) -> Int32s:
    """A random order to break ties. In input order, dense graphs give stars, which pack badly.

    Edges move only within windows of some thousands of nodes, so a large mesh keeps its locality.
    """
    rng, order = np.random.default_rng(seed), singletons(edges)
    window = _WINDOW_NODES * (edges // nodes + 1)
    for start in range(0, edges, window):
        rng.shuffle(order[start : start + window])
    return order


@helper
def _copy_row(source: Int32s, row: int, target: Int32s, target_row: int) -> None:
    for column in range(3):
        target[target_row, column] = source[row, column]


@kernel
def _take_tree(queue: Int32s, costs: Floats, leader: Int32s, tree: Int32s) -> None:
    """Moves a spanning tree from the queue to `tree`, leaving the gap at the queue's front."""
    read = taken = 0
    while taken < len(tree):
        tail, head = queue[read, _TAIL], queue[read, _HEAD]
        if leader[tail] != leader[head] and unite(leader, tail, head):
            _copy_row(queue, read, tree, taken)
            queue[read, _EDGE] = -1
            taken += 1
        read += 1
    write = read - 1
    for row in range(read - 1, -1, -1):
        if queue[row, _EDGE] >= 0:
            _copy_row(queue, row, queue, write)
            costs[write] = costs[row]
            write -= 1


@kernel
def _merge_from_rear(queue: Int32s, costs: Floats, rows: Int32s, row_costs: Floats) -> None:
    """Merges sorted rows into a queue that has free space at its end. Ties keep old rows first."""
    old = len(queue) - len(rows) - 1
    for new in range(len(rows) - 1, -1, -1):
        while old >= 0 and costs[old] > row_costs[new]:
            _copy_row(queue, old, queue, old + new + 1)
            costs[old + new + 1] = costs[old]
            old -= 1
        _copy_row(rows, new, queue, old + new + 1)
        costs[old + new + 1] = row_costs[new]
