"""Finding the classes of edges in series, and the member of a family that loses most.

Edges in series have the same cycle mark. In a depth-first tree they lie along one path from the
root, with at most one more edge that leads back up. So their subtrees are nested, and exchanging
one of them for another moves just the vertices between those two subtrees to the other side.
"""

import numpy as np

from cutstore.algorithms.connectivity.blocks import find_blocks
from cutstore.algorithms.connectivity.cycle_marks import cycle_marks
from cutstore.algorithms.network import from_edges
from cutstore.model.arrays import Array, Flags, Int32s, Int64s, prefix_sums
from cutstore.model.ragged import Ragged
from cutstore.model.records import Forest, Records, inside_sums, subtree_sums
from cutstore.model.series import Series


def find_series(size: int, tails: Int32s, heads: Int32s, weights: Array) -> tuple[Series, Forest]:
    """For a graph that is connected by its edges of positive weight. O(m log m)."""
    rows = np.flatnonzero((weights > 0) & (tails != heads))
    tails, heads = tails[rows], heads[rows]
    network = from_edges(size, tails, heads, np.ones(len(rows), np.int64))
    order, ends, parent, _ = find_blocks(network)[1]
    lower = np.where(order[tails] > order[heads], tails, heads)
    above = np.zeros(size, np.int64)  # by node: one of the edges to its parent
    to_parent = np.flatnonzero(parent[lower] == tails + heads - lower)
    above[lower[to_parent]] = to_parent
    positions = np.zeros(len(rows), np.int64)
    positions[above[1:]] = order[1:]
    # Only the edges of a cut of two can be in series, and a bridge has the mark 0.
    low, high = cycle_marks(network, 0)[0].T
    along = np.where(positions > 0, positions, size)  # the edge that leads back up comes last
    ranked = _by_class(low, high, weights[rows], along)
    differs = [each[ranked][1:] != each[ranked][:-1] for each in (low, high, weights[rows])]
    starts = np.append(True, np.logical_or.reduce(differs)) | ((low | high)[ranked] == 0)
    classes, by_row = np.zeros((2, len(weights)), np.int64)
    classes[rows[ranked]], by_row[rows] = np.cumsum(starts), positions
    series = Series(classes, by_row, *_ends_of(rows[ranked], starts))
    subtree_ends = np.zeros(size, np.int32)
    subtree_ends[order[1:]] = ends[1:]
    return series, Forest(order[np.newaxis], subtree_ends[np.newaxis])


def _by_class(low: Int64s, high: Int64s, weights: Array, along: Int64s) -> Int64s:
    """The edges sorted by all four. Few share their first word, so only those need the rest."""
    ranked = np.argsort(low)
    repeats = low[ranked][1:] == low[ranked][:-1]
    places = np.flatnonzero(np.append(repeats, False) | np.append(False, repeats))
    shared = ranked[places]
    ranked[places] = shared[np.lexsort([each[shared] for each in (along, weights, high, low)])]
    return ranked


def _ends_of(rows: Int64s, starts: Flags) -> tuple[Int64s, Int64s]:
    """With a place for NO_CLASS in front."""
    return np.append(0, rows[starts]), np.append(0, rows[np.roll(starts, -1)])


def as_records(series: Series, cuts: Ragged, values: Array) -> Records:
    """Cuts that are given by their edges, as records of the depth-first tree."""
    positions = series.positions[cuts.items]
    in_tree = Ragged.grouped(len(values), cuts.owners[positions > 0], positions[positions > 0])
    edges = np.zeros((len(values), np.diff(in_tree.offsets).max(initial=1)), np.int32)
    owners = in_tree.owners
    edges[owners, np.arange(len(owners)) - in_tree.offsets[owners]] = in_tree.items
    return Records(np.zeros(len(values), np.int32), edges, values)


class WorstMembers:
    """Finds, in each family, a cut whose side without the root has most demand. O(k²) a family."""

    def __init__(
        self, series: Series, forest: Forest, end_positions: Array, demand: Int64s
    ) -> None:
        """`end_positions` has, for each edge, the position of one of its ends."""
        self._series, self._forest, self._end_positions = series, forest, end_positions
        self._sums = [subtree_sums(forest, each) for each in (demand, np.ones_like(demand))]

    def of(self, cuts: Ragged) -> Ragged:
        """For each cut, the one of `either_way` that loses more."""
        one, other = self.either_way(cuts)
        (lost, size), (other_lost, other_size) = self._sides(one), self._sides(other)
        better = (other_lost > lost) | ((other_lost == lost) & (other_size > size))
        return Ragged(cuts.offsets, np.where(better[cuts.owners], other.items, one.items))

    def either_way(self, cuts: Ragged) -> tuple[Ragged, Ragged]:
        """Two members of each cut's family, whose sides hold that of every member.

        The cuts must have the first edge of each of their classes, and no two of one.

        As an edge moves along its class, the side only grows or only shrinks, so the best is at an
        end. But for at most one class of a cut, the cut's other edges lie between its ends. Its two
        ends then put the root on different sides, so both are tried.
        """
        series, owners = self._series, cuts.owners
        lasts = series.lasts[series.classes[cuts.items]]
        movable = np.flatnonzero(lasts != cuts.items)
        starts = cuts.offsets[owners[movable]]
        others = self._end_positions[cuts.items[np.where(movable == starts, starts + 1, starts)]]
        around = self._below(cuts.items[movable], others) & ~self._below(lasts[movable], others)
        turned = cuts.items.copy()
        turned[movable[around]] = lasts[movable[around]]
        one, other = (
            self._grown(Ragged(cuts.offsets, edges), movable[~around], lasts)
            for edges in (cuts.items, turned)
        )
        return one, other

    def _grown(self, cuts: Ragged, entries: Int64s, lasts: Int64s) -> Ragged:
        """Moves each of these edges to the end of its class, if that adds to the side."""
        whole = cuts.take(cuts.owners[entries])
        tops = self._series.positions[cuts.items[entries]]
        above = self._below(whole.items, tops[whole.owners])
        outside = entries[np.diff(prefix_sums(above)[whole.offsets]) % 2 == 0]
        edges = cuts.items.copy()
        edges[outside] = lasts[outside]
        return Ragged(cuts.offsets, edges)

    def _below(self, edges: Array, positions: Array) -> Flags:
        """Whether each position is in the subtree of its edge. One outside the tree has none."""
        tops = self._series.positions[edges]
        below: Flags = (tops <= positions) & (positions < self._forest.ends[0][tops])
        return below

    def _sides(self, cuts: Ragged) -> list[Int64s]:
        records = as_records(self._series, cuts, np.zeros(len(cuts.offsets) - 1))
        return [inside_sums(self._forest, sums, records) for sums in self._sums]
