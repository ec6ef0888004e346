"""The graph edges that cross each of many records, without visiting whole sides.

Arcs are sorted by the position of their tail, under a segment tree of the least and greatest
position of their heads. A search from the side with fewer arcs skips every run of arcs that stays
within that side's range. It costs O(log m) for each arc that leaves its range, which is at worst
every arc of the smaller side and typically little more than the cut.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Int32s, Int64s, groups, prefix_sums
from cutstore.model.incidence import Incidence
from cutstore.model.ragged import Ragged
from cutstore.model.records import Forest, Records
from cutstore.runtime.jit import helper, kernel, row_of

_LOW, _HIGH = 0, 1
_PIECE_RECORDS, _PIECE_EDGES = 2**16, 2**21  # short calls, for Ctrl-C and for memory


class Crossings(NamedTuple):
    """Some of the records, and the edges that cross them."""

    records: Int64s  # their rows
    lengths: Int64s  # by record; never 0 for the graph's own edges
    edges: Int32s  # record after record


class Arcs(NamedTuple):
    """Both directions of some edges, in the order of their tails."""

    first: Int64s  # by position of the tail
    spans: Int32s  # the segment tree: (_LOW, _HIGH) head position
    edges: Int64s


def crossings(forest: Forest, records: Records, tails: Array, heads: Array) -> Iterator[Crossings]:
    """Which of the given edges cross each record. The result comes in pieces of bounded size."""
    enough = min(_PIECE_EDGES, 2**16 + 8 * len(tails))
    edges = np.empty(enough + len(tails), np.int32)
    for tree, rows in groups(records.trees):
        positions = forest.positions[tree]
        arcs = sorted_arcs(positions[tails], positions[heads], len(positions))
        for batch in np.array_split(rows, len(rows) // _PIECE_RECORDS + 1):
            borders = np.ascontiguousarray(forest.borders(tree, records.edges[batch]))
            sides = np.arange(borders.shape[1], dtype=np.int32) & 1
            while len(batch):
                lengths = np.zeros(len(batch), np.int64)
                done = _list_edges(arcs, borders, sides, enough, lengths, edges)
                yield Crossings(batch[:done], lengths[:done], edges[: lengths.sum()].copy())
                batch, borders = batch[done:], borders[done:]


def crossing_edges(forest: Forest, records: Records, tails: Array, heads: Array) -> Ragged:
    """For each record, the rising numbers of the given edges that cross it."""
    found, none = list(crossings(forest, records, tails, heads)), np.zeros(0, np.int32)
    owners = np.concatenate([none, *(np.repeat(each.records, each.lengths) for each in found)])
    edges = np.concatenate([none, *(each.edges for each in found)])
    return Ragged.grouped(len(records.trees), owners, edges)


def crossing_sums(
    forest: Forest, records: Records, tails: Array, heads: Array, *weights: Array
) -> list[Array]:
    """For each array of weights, its sum over each record's edges. Integers wrap on overflow."""
    sums = [np.zeros(len(records.trees), each.dtype) for each in weights]
    for rows, lengths, edges in crossings(forest, records, tails, heads):
        for total, each in zip(sums, weights, strict=True):
            total[rows] = np.add.reduceat(each[edges], prefix_sums(lengths)[:-1])
    return sums


def sorted_arcs(tails: Array, heads: Array, size: int) -> Arcs:
    """The arcs of edges whose ends have these positions, without loops. O(size + m log m)."""
    proper = np.flatnonzero(tails != heads)
    first, neighbours, edges = Incidence.of(size, tails[proper], heads[proper])
    leaves = 1 << len(edges).bit_length()
    spans = np.zeros((2 * leaves, 2), np.int32)
    spans[leaves : leaves + len(edges)] = neighbours[:, np.newaxis]
    while leaves := leaves // 2:
        left, right = spans[2 * leaves : 4 * leaves : 2], spans[2 * leaves + 1 : 4 * leaves : 2]
        spans[leaves : 2 * leaves, _LOW] = np.minimum(left[:, _LOW], right[:, _LOW])
        spans[leaves : 2 * leaves, _HIGH] = np.maximum(left[:, _HIGH], right[:, _HIGH])
    return Arcs(first, spans, proper[edges])


@helper
def _range_of(borders: Array, position: int) -> int:
    """The index i with borders[i] <= position < borders[i + 1]."""
    low, high = 0, len(borders) - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if borders[middle] <= position:
            low = middle
        else:
            high = middle
    return low


@helper
def next_crossing(arcs: Arcs, borders: Array, sides: Int32s, side: int, arc: int, stop: int) -> int:
    """The first arc in arc : stop whose head is not on `side`, or else `stop`.

    The positions borders[i] : borders[i + 1] lie on sides[i].
    """
    leaves = len(arcs.spans) // 2
    node, width = leaves + arc, 1
    while node * width - leaves < stop:
        index = _range_of(borders, arcs.spans[node, _LOW])
        if sides[index] == side and arcs.spans[node, _HIGH] < borders[index + 1]:
            node += 1
            if node & 1 == 0:  # go up a level, to skip twice as many arcs at once
                node, width = node >> 1, 2 * width
        elif width > 1:
            node, width = 2 * node, width >> 1
        else:
            return node - leaves
    return stop


@helper
def side_of_head(arcs: Arcs, borders: Array, sides: Int32s, arc: int) -> int:
    """The side that an arc leads to, with the arguments of `next_crossing`."""
    return int(sides[_range_of(borders, arcs.spans[len(arcs.spans) // 2 + arc, _LOW])])


@kernel
def _list_edges(
    arcs: Arcs, borders: Int64s, sides: Int32s, enough: int, lengths: Int64s, edges: Int32s
) -> int:
    """Lists records' edges until there are `enough`, and returns how many records that took.

    `borders` splits each record's positions into ranges that alternate between the sides.
    """
    count = 0
    for row in range(len(borders)):
        if count >= enough:
            return row
        border, start = row_of(borders, row), count
        inner_arcs = 0
        for at in range(1, len(border) - 1, 2):
            inner_arcs += arcs.first[border[at + 1]] - arcs.first[border[at]]
        side = 1 if 2 * inner_arcs <= len(arcs.edges) else 0
        for at in range(side, len(border) - 1, 2):
            arc, stop = arcs.first[border[at]], arcs.first[border[at + 1]]
            arc = next_crossing(arcs, border, sides, side, arc, stop)
            while arc < stop:
                edges[count] = arcs.edges[arc]
                count += 1
                arc = next_crossing(arcs, border, sides, side, arc + 1, stop)
        lengths[row] = count - start
    return len(borders)
