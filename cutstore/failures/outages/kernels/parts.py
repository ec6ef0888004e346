"""The *parts* (connected components) that remain when some elements fail, and their totals.

One set of failures is a *state*. A failed vertex loses all its edges, and so is a part by itself.
The *mainland* is the part that is still served, and every other surviving part is an *island*.

Two nodes are in one part if no cut among the failed edges separates them. For up to WIDEST edges
the cycle marks give those cuts, and the tree gives each node's side, in O(edges²) whatever the size
of the network. More edges take a pass over all of it. A part's totals are sums over subtrees.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.cycle_marks import WIDEST, cuts_among
from cutstore.algorithms.connectivity.disjoint_sets import find, unite
from cutstore.failures.outages.kernels.system import NONE, System, element_of, node_of
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper, records

SHARED = -1  # as the cause of an edge that several of the failed elements take


class Tally:
    """The counts and results of the latest state."""

    state: int  # its number, which rises with each `take_down`
    edges: int  # how many edges are down
    parts: int  # how many parts remain
    mainland: int  # the part that is served
    size: int  # the number of vertices on all the islands
    lost: int  # their demand, without that of the failed vertices
    work: int


class Parts(NamedTuple):
    """Memory for one state at a time."""

    now: Tally
    edges: Int32s  # those that are down
    down: Int64s  # by edge: the number of the last state in which it was down
    causes: Int32s  # by edge: the index, among the failures, of the one that takes it, or SHARED
    part_of: Int32s  # by node. It is known for node 0, one more node, and the failed edges' ends
    # By part:
    totals: Int64s  # its vertices and their demand
    best: Int32s  # its lowest-numbered node
    failed: Flags  # whether it is just a failed vertex, or was dropped by `keep_new_islands`
    # For finding them:
    basis: Int64s  # scratch space for `cuts_among`
    columns: Int64s  # by place in `edges`: a bit for each cut that holds that edge
    sides: Int64s  # by part: a bit for each cut that separates it from node 0
    leaders: Int32s  # by node: its parent in a union-find


def new_parts(system: System) -> Parts:
    """Memory for a system of this size."""
    edges, nodes = len(system.tails), len(system.amounts)
    return Parts(
        now=records(Tally, 1)[0],
        edges=np.empty(edges, np.int32),
        down=np.zeros(edges, np.int64),
        causes=np.empty(edges, np.int32),
        part_of=np.empty(nodes, np.int32),
        totals=np.empty((nodes, 2), np.int64),
        best=np.empty(nodes, np.int32),
        failed=np.empty(nodes, np.bool_),
        basis=np.empty((WIDEST, 5), np.int64),
        columns=np.empty(WIDEST, np.int64),
        sides=np.empty(WIDEST + 1, np.int64),
        leaders=np.empty(nodes, np.int32),
    )


@helper
def take_down(system: System, parts: Parts, elements: Int32s, count: int) -> None:
    """Starts a new state in which `elements[:count]` have failed. O(their edges).

    It lists the edges that fail with them in `parts.edges`, each once, and notes their `causes`.
    """
    now, edges_of = parts.now, system.edges_of
    now.state, now.edges = now.state + 1, 0
    for place in range(count):
        for at in range(edges_of.offsets[elements[place]], edges_of.offsets[elements[place] + 1]):
            edge = edges_of.items[at]
            if parts.down[edge] == now.state:
                parts.causes[edge] = SHARED
            else:
                parts.down[edge], parts.causes[edge] = now.state, place
                parts.edges[now.edges] = edge
                now.edges += 1


@helper
def find_parts(system: System, parts: Parts, elements: Int32s, count: int, node: int) -> None:
    """Finds the connected components that remain, and also the one that holds `node`.

    `take_down` must have been called with the same `count` elements. It fills in `parts`, where
    node 0 is in part 0. A part's totals are those of the subtrees that start in it, less those of
    the subtrees that hang below it on failed edges. It takes O(failed edges²) for up to WIDEST
    failed edges, and otherwise O(n + m).
    """
    now, tree, part_of = parts.now, system.tree, parts.part_of
    if now.edges <= WIDEST:
        _label_by_marks(system, parts, node)
    else:
        _label_all(system, parts)
    for part in range(now.parts):
        parts.totals[part, 0] = parts.totals[part, 1] = 0
        parts.best[part], parts.failed[part] = len(part_of), False
    parts.totals[0, 0], parts.totals[0, 1], parts.best[0] = tree.sums[0, 0], tree.sums[0, 1], 0
    for at in range(now.edges):
        top = tree.below[parts.edges[at]]
        if top != NONE:
            lower, upper = part_of[top], part_of[tree.parents[top]]
            parts.best[lower] = min(parts.best[lower], top)
            for column in range(2):
                parts.totals[lower, column] += tree.sums[top, column]
                parts.totals[upper, column] -= tree.sums[top, column]
    for place in range(count):
        failed = node_of(system, elements[place])
        if failed != NONE:
            parts.failed[part_of[failed]] = True


@helper
def find_islands(system: System, parts: Parts, elements: Int32s, count: int) -> None:
    """Finds the parts, the mainland, and the size and demand of the islands, for `parts.now`.

    `take_down` must have been called with the same `count` elements.
    """
    find_parts(system, parts, elements, count, node=0)
    now = parts.now
    now.mainland = 0 if system.anchored else _largest_part(system, parts)
    now.size = now.lost = 0
    for part in range(now.parts):
        if is_island(parts, part):
            now.size, now.lost = now.size + parts.totals[part, 0], now.lost + parts.totals[part, 1]


@helper
def is_island(parts: Parts, part: int) -> bool:
    """After `find_islands`: whether the part has survived and is cut off."""
    return part != parts.now.mainland and not parts.failed[part]


@helper
def _largest_part(system: System, parts: Parts) -> int:
    """Returns the surviving part with the most vertices, or NONE if no part survives.

    A tie goes to the part that holds the graph's lowest-numbered vertex, as `model.graph.anchors`
    defines it. Finding that part takes a pass over all nodes.
    """
    largest, tied = NONE, False
    for part in range(parts.now.parts):
        if not parts.failed[part]:
            lead = 1 if largest == NONE else parts.totals[part, 0] - parts.totals[largest, 0]
            if lead > 0:
                largest, tied = part, False
            elif lead == 0:
                tied = True
    if tied:
        size, lowest_name = parts.totals[largest, 0], len(system.names) * 2**31
        for node in range(len(system.amounts)):
            by_marks = parts.now.edges <= WIDEST
            part = _part_by_marks(system, parts, node) if by_marks else parts.part_of[node]
            name = system.names[element_of(system, node)]
            if parts.totals[part, 0] == size and not parts.failed[part] and name < lowest_name:
                largest, lowest_name = part, name
    return largest


@helper
def _label_by_marks(system: System, parts: Parts, node: int) -> None:
    """Numbers the parts of node 0, of `node`, and of the failed edges' ends, by cycle marks.

    At most WIDEST edges may be down. Every part holds an end of a failed edge or node 0, so this
    meets them all. O(failed edges²).
    """
    now = parts.now
    cuts_among(system.marks, parts.edges, now.edges, parts.basis, parts.columns)
    now.parts, parts.sides[0], parts.part_of[0] = 1, 0, 0
    now.work += 4 * now.edges
    for at in range(2 * now.edges + 1):  # the tail and head of each failed edge, and then `node`
        edge = parts.edges[at >> 1] if at < 2 * now.edges else NONE
        end = node if edge == NONE else system.heads[edge] if at & 1 else system.tails[edge]
        parts.part_of[end] = _part_by_marks(system, parts, end)


@helper
def _part_by_marks(system: System, parts: Parts, node: int) -> int:
    """Returns the number of the node's part, and gives a part that is new the next number.

    A cut separates the node from node 0 if an odd number of its edges are on the tree path between
    them. Nodes that the same cuts separate from node 0 are in the same part. `parts.columns` must
    have been filled in by `cuts_among`. O(failed edges).
    """
    tree, place, sides = system.tree, system.tree.enter[node], 0
    for at in range(parts.now.edges):
        top = tree.below[parts.edges[at]]
        if top != NONE and tree.enter[top] <= place < tree.leave[top]:
            sides ^= parts.columns[at]
    for part in range(parts.now.parts):
        if parts.sides[part] == sides:
            return part
    parts.sides[parts.now.parts] = sides
    parts.now.parts += 1
    return parts.now.parts - 1


@helper
def _label_all(system: System, parts: Parts) -> None:
    """Numbers the part of every node, by a union-find over the edges that are up. O(n + m)."""
    now, leaders = parts.now, parts.leaders
    for node in range(len(leaders)):
        leaders[node] = node
    for edge in range(len(system.tails)):
        if parts.down[edge] != now.state:
            unite(leaders, system.tails[edge], system.heads[edge])
    now.parts = 0
    now.work += len(system.tails)
    for node in range(len(leaders)):
        leader = find(leaders, node)  # the lowest node of its part
        parts.part_of[node] = now.parts if leader == node else parts.part_of[leader]
        now.parts += leader == node
