"""The dominator tree of a directed graph (Lengauer and Tarjan, 1979). O(m log n).

A node *dominates* another if every path from the root to that one passes through it.
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel

UNREACHED = -1


class _Search(NamedTuple):
    """A depth-first search. `numbers` goes by node, and the others by the numbers that it gives."""

    numbers: Int32s
    nodes: Int32s
    parents: Int32s
    scanned: Int32s  # how many of the node's arcs have been followed


class _Forest(NamedTuple):
    """The part of the search's tree that has been dealt with, with its paths compressed."""

    semis: Int32s  # the earliest node with a path to this one whose inner nodes all come later
    ancestors: Int32s
    bests: Int32s  # the node with the earliest of `semis` on the way up to that ancestor
    stack: Int32s
    buckets: Int32s  # the first node that has this one in `semis`, or 0
    following: Int32s  # the next node in the same bucket


def dominators(size: int, tails: Array, heads: Array, root: int) -> tuple[Int32s, Int32s]:
    """The nodes that the root reaches, and for each the place in that list of its last dominator.

    The root comes first, and every node after all that dominate it.
    """
    leaving, entering = Ragged.grouped(size, tails, heads), Ragged.grouped(size, heads, tails)
    search = _Search(np.full(size, UNREACHED, np.int32), *np.zeros((3, size), np.int32))
    count = _depth_first(leaving, root, search)
    own = (np.arange(count, dtype=np.int32) for _ in range(2))
    stack, buckets, following, last = np.zeros((4, count), np.int32)
    ancestors = np.full(count, UNREACHED, np.int32)
    _find(
        entering, search, _Forest(next(own), ancestors, next(own), stack, buckets, following), last
    )
    return search.nodes[:count], last


def dominated_sums(last: Int32s, values: Int64s) -> tuple[Int64s, Int64s]:
    """By place: the sums of the rows of `values` that it dominates, and its number in preorder.

    Column 0 must be all ones, so that a node dominates the next that many numbers.
    """
    sums, starts = values.copy(), np.zeros(len(last), np.int64)
    _add_up(last, sums, starts)
    return sums, starts


@kernel
def _depth_first(leaving: Ragged, root: int, search: _Search) -> int:
    """Numbers the nodes in preorder, and returns how many it reached."""
    search.numbers[root], search.nodes[0], search.parents[0] = 0, root, UNREACHED
    at, count = 0, 1
    while at != UNREACHED:
        node = search.nodes[at]
        arc = leaving.offsets[node] + search.scanned[at]
        if arc == leaving.offsets[node + 1]:
            at = search.parents[at]
            continue
        search.scanned[at] += 1
        other = leaving.items[arc]
        if search.numbers[other] == UNREACHED:
            search.numbers[other], search.nodes[count], search.parents[count] = count, other, at
            at, count = count, count + 1
    return count


@helper
def _best_above(forest: _Forest, start: int) -> int:
    """The node with the earliest of `semis` from `start` up to, but without, its tree's root."""
    ancestors, bests, at, depth = forest.ancestors, forest.bests, start, 0
    while ancestors[at] != UNREACHED and ancestors[ancestors[at]] != UNREACHED:
        forest.stack[depth], at, depth = at, ancestors[at], depth + 1
    for step in range(depth - 1, -1, -1):
        at = forest.stack[step]
        above = ancestors[at]
        if forest.semis[bests[above]] < forest.semis[bests[at]]:
            bests[at] = bests[above]
        ancestors[at] = ancestors[above]
    return int(bests[start])


@kernel
def _find(entering: Ragged, search: _Search, forest: _Forest, last: Int32s) -> None:
    """Goes from the latest node to the earliest. A second pass settles what the first deferred."""
    semis = forest.semis
    for at in range(len(last) - 1, 0, -1):
        node, parent = search.nodes[at], search.parents[at]
        for other in entering.items[entering.offsets[node] : entering.offsets[node + 1]]:
            if search.numbers[other] != UNREACHED:
                semis[at] = min(semis[at], semis[_best_above(forest, search.numbers[other])])
        forest.following[at], forest.buckets[semis[at]] = forest.buckets[semis[at]], at
        forest.ancestors[at] = parent
        while forest.buckets[parent]:
            waiting = forest.buckets[parent]
            forest.buckets[parent], best = forest.following[waiting], _best_above(forest, waiting)
            last[waiting] = best if semis[best] < semis[waiting] else parent
    for at in range(1, len(last)):
        if last[at] != semis[at]:
            last[at] = last[last[at]]


@kernel
def _add_up(last: Int32s, sums: Int64s, starts: Int64s) -> None:
    for at in range(len(last) - 1, 0, -1):
        starts[at] = sums[last[at], 0]  # its dominator and the children of that so far
        for column in range(2):
            sums[last[at], column] += sums[at, column]
    for at in range(1, len(last)):
        starts[at] += starts[last[at]]
