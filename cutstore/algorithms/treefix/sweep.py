"""The cuts that cross a tree at most twice, with no n² term.

Tree edges i and j give a cut of value(i) + value(j) − 2 · shared(i, j), where `shared` weighs the
graph edges whose tree path holds both. Along heavy paths a tree path is O(log n) ranges of
positions. Sweep i. While i is on an edge's path, that path's ranges are lowered by twice its
weight in a segment tree, which then reports each j that stays within the bound. This follows
Bhardwaj, Lovett and Sandlund (2020). Time O(m log³ n + output · log n); memory O(m + n).
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.edge_sets import should_end
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree
from cutstore.algorithms.treefix.output import ScanOutput, keep
from cutstore.algorithms.treefix.single import subtree_values
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel

_SUM, _LOWEST = 0, 1
_NONE = -1


class _Minima(NamedTuple):
    """A segment tree over differences, so a range-add changes two leaves.

    Inner nodes are repaired in one batch before each query, since changes share most ancestors.
    """

    nodes: Int64s  # (_SUM, _LOWEST prefix sum); node v has children 2v and 2v + 1
    stale: Flags
    pending: Int32s  # pending[0] counts the stale nodes that follow it


class _Paths(NamedTuple):
    """The tree paths of the non-tree edges. Each is listed at the position of its next change."""

    ends: Int32s  # two positions a path
    weights: Int64s
    tops: Int32s  # by position: the start of its heavy path
    parents: Int32s
    waiting: Int32s  # by position: the first path in its list
    following: Int32s  # by path: the next in its list
    active: Flags


def sweep(network: Network, tree: Tree, start: int, stop: int, output: ScanOutput) -> None:
    """Keeps the cuts of one or two tree edges whose first edge lies in start : stop."""
    size = network.size
    values = subtree_values(network, tree)
    partners = values
    if output.minimal:  # a bridge is in no larger minimal cut
        bridges = values == network.weights[tree.edges]
        partners = np.where(bridges, output.bound[0] + 1, values)
    leaves = 1 << size.bit_length()
    minima = _Minima(
        np.zeros((2 * leaves, 2), np.int64), np.zeros(leaves, bool), np.zeros(leaves, np.int32)
    )
    spare = np.ones(len(network.weights), bool)
    spare[tree.edges[1:]] = False
    count = np.count_nonzero(spare)
    places = np.arange(size, dtype=np.int32)
    paths = _Paths(
        ends=tree.positions[np.column_stack((network.tails[spare], network.heads[spare]))],
        weights=network.weights[spare],
        tops=np.maximum.accumulate(np.where(tree.parents == places - 1, 0, places)),
        parents=tree.parents,
        waiting=np.full(size + 1, _NONE, np.int32),
        following=np.empty(count, np.int32),
        active=np.zeros(count, bool),
    )
    _sweep(
        values,
        np.diff(partners, prepend=0),
        paths,
        minima,
        start,
        stop,
        np.zeros(2, np.int32),
        output,
    )


@helper
def _mark(minima: _Minima, node: int) -> None:
    if node > 0 and not minima.stale[node]:
        minima.stale[node] = True
        minima.pending[0] += 1
        minima.pending[minima.pending[0]] = node


@helper
def _add_from(minima: _Minima, position: int, amount: int) -> None:
    """Adds to the entries from `position` on."""
    leaf = len(minima.stale) + position
    minima.nodes[leaf, _SUM] += amount
    minima.nodes[leaf, _LOWEST] += amount
    _mark(minima, leaf >> 1)


@helper
def _repair(minima: _Minima) -> None:
    """Recomputes the stale nodes. The queue meets them level by level, from the leaves up."""
    nodes = minima.nodes
    done = 0
    while done < minima.pending[0]:
        done += 1
        node = minima.pending[done]
        left, right = 2 * node, 2 * node + 1
        nodes[node, _SUM] = nodes[left, _SUM] + nodes[right, _SUM]
        nodes[node, _LOWEST] = min(nodes[left, _LOWEST], nodes[left, _SUM] + nodes[right, _LOWEST])
        minima.stale[node] = False
        _mark(minima, node >> 1)
    minima.pending[0] = 0


@helper
def _shift_path(
    paths: _Paths, path: int, now: int, amount: int, minima: _Minima
) -> tuple[int, int]:
    """Adds to the path's ranges that end after `now`, and returns the earliest of them."""
    one, other = int(paths.ends[path, 0]), int(paths.ends[path, 1])
    earliest = (_NONE, _NONE)
    while one != other and max(one, other) >= now:
        one, other = max(one, other), min(one, other)
        low, high = max(paths.tops[one], other + 1), one + 1
        if amount:
            _add_from(minima, low, amount)
            _add_from(minima, high, -amount)
        earliest = (low, high)
        one = paths.parents[low]
    return earliest


@helper
def _wait(paths: _Paths, path: int, position: int) -> None:
    paths.following[path], paths.waiting[position] = paths.waiting[position], path


@helper
def _advance(paths: _Paths, now: int, minima: _Minima) -> None:
    """Switches on the paths that hold the tree edge `now`, and off those that have just ended."""
    while paths.waiting[now] != _NONE:
        path = int(paths.waiting[now])
        paths.waiting[now] = paths.following[path]
        entering = paths.active[path] = not paths.active[path]
        amount = (-2 if entering else 2) * paths.weights[path]
        low, high = _shift_path(paths, path, now, amount, minima)
        if low != _NONE:
            _wait(paths, path, high if entering else low)


@helper
def _report_pairs(minima: _Minima, values: Int64s, chosen: Int32s, output: ScanOutput) -> None:
    """Keeps each later edge that makes a small cut with chosen[0], from left to right."""
    leaves, now = len(minima.stale), chosen[0]
    node, width, value = 1, leaves, values[now]
    while node:
        start = node * width - leaves
        small = value + minima.nodes[node, _LOWEST] <= output.bound[0]
        wanted = small and start + width > now + 1 and start < len(values)
        if wanted and width > 1:
            node, width = 2 * node, width >> 1
            continue
        value += minima.nodes[node, _SUM]
        # With no shared edge, the two outer pieces of the tree are not joined.
        if wanted and not (output.minimal and value == values[now] + values[start]):
            chosen[1] = start
            keep(output, chosen, len(chosen), value)
        while node & 1:
            node, width = node >> 1, 2 * width
        node += node > 0


@kernel
def _sweep(
    values: Int64s,
    differences: Int64s,
    paths: _Paths,
    minima: _Minima,
    start: int,
    stop: int,
    chosen: Int32s,
    output: ScanOutput,
) -> None:
    """Keeps every cut of one or two tree edges whose first edge is from `start` to `stop`.

    The segment tree `minima` holds what each later tree edge would add as a partner of the current
    one. It is set up for `start`, and then updated as the sweep moves on.
    """
    for position in range(len(values)):
        _add_from(minima, position, differences[position])
    for path in range(len(paths.weights)):
        low, _ = _shift_path(paths, path, start, 0, minima)
        if low != _NONE:
            _wait(paths, path, max(low, start))
    for now in range(start, stop):
        if should_end(output.buffer):
            return
        _advance(paths, now, minima)
        _repair(minima)
        chosen[0], chosen[1] = now, 0
        if values[now] <= output.bound[0]:
            keep(output, chosen, len(chosen), values[now])
        _report_pairs(minima, values, chosen, output)
