"""Listing the minimal outages of up to a number of elements, by branching on paths.

An island is found from its lowest-numbered node, the *root*. To cut the root off, some element must
fail on every path from it to a lower-numbered node. So the search takes an element of one such
path, and branches: either it fails, or it is *spared*, which means that it cannot fail in that
branch. When no path is left, `minimality` judges the set of failures.

To prune, each step greedily finds a *packing*: paths that share no element that can still fail.
Each needs a failure of its own, so too many of them end a branch. An element is *barred* if a path
may not use it, because it has failed or an earlier path of the same packing has used it.

The time grows with the number of outages and the length of the detours around them, and is
exponential in the outages' size at worst.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.edge_sets import CutBuffer, EdgeSets, add_set, collect, should_end
from cutstore.failures.outages.kernels.minimality import Ties, is_reported, new_ties
from cutstore.failures.outages.kernels.parts import Parts, find_parts, new_parts, take_down
from cutstore.failures.outages.kernels.system import NONE, System, element_of
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel, records

NO_BUDGET = 2**62
_FAILED = 2**40  # is added to `barred` for each failure, and is above every packing's number
_CUT_OFF, _HOPELESS = -1, -2


class Goal(NamedTuple):
    """What a search is for."""

    fails: Flags  # by element: whether it can fail
    least: int  # the fewest elements that an outage may have
    most: int  # the most elements that an outage may have
    budget: int  # the work, roughly in arcs scanned, past which the search gives up
    only_node_0: bool  # a path must lead to node 0, and not just to a lower node
    only_new: bool = False  # an outage's loss leaves out islands that a subset of it cuts off


class _Counters:
    packing: int  # the number of the present set of disjoint paths
    search: int  # the number of the latest breadth-first search
    failures: int  # how many elements have failed in the present branch
    work: int


class _Scratch(NamedTuple):
    now: _Counters
    barred: Int64s  # by element: it is barred if this is at least the packing's number
    spared: Flags  # by element
    choices: Int32s  # the elements branched on. Those that are not spared have failed
    failures: Int32s  # the elements that have failed in the present branch
    path: Int32s  # the elements of the latest path that can still fail
    seen: Int64s  # by node: the number of the last search that reached it
    via: Int32s  # by node: the edge by which the search came
    queue: Int32s
    ties: Ties


class OutageSearcher:
    """Memory for searching one system."""

    def __init__(self, system: System) -> None:
        elements, nodes = len(system.names), len(system.amounts)
        self._system, self.parts = system, new_parts(system)
        choices, failures, path = np.empty((3, elements), np.int32)
        via, queue = np.empty((2, nodes), np.int32)
        self._scratch = _Scratch(
            records(_Counters, 1)[0],
            np.zeros(elements, np.int64),
            np.zeros(elements, np.bool_),
            choices,
            failures,
            path,
            np.zeros(nodes, np.int64),
            via,
            queue,
            new_ties(system),
        )

    def outages(self, stop: Flags, roots: range, goal: Goal, limit: int) -> tuple[EdgeSets, int]:
        """Returns (the minimal outages that these roots report, the work that it took).

        Each set holds elements in place of edges, and its value is its root. The list is incomplete
        if the work is above the goal's budget. More than `limit` outages raise TooManyError.
        """

        def fill(buffer: CutBuffer) -> None:
            self._scratch.now.work = self.parts.now.work = 0
            _search(self._system, goal, self._scratch, self.parts, roots.start, roots.stop, buffer)

        return collect(fill, limit, stop), int(self._scratch.now.work + self.parts.now.work)


@helper
def _is_in_barred_group(system: System, scratch: _Scratch, edge: int) -> bool:
    """Whether any group that holds this edge is barred.

    A group is barred as a whole and not edge by edge, so its size does not add to a branch's cost.
    """
    groups_of = system.groups_of
    for at in range(groups_of.offsets[edge], groups_of.offsets[edge + 1]):
        if scratch.barred[groups_of.items[at]] >= scratch.now.packing:
            return True
    return False


@helper
def _nearest_target(system: System, scratch: _Scratch, root: int, rank: int) -> int:
    """Returns the node nearest to the root that is numbered below `rank`, or NONE if none is left.

    It is a breadth-first search that avoids barred elements, and leaves the path in `scratch.via`.
    O(m) at worst, but it stops at the first such node.
    """
    now, links, barred = scratch.now, system.links, scratch.barred
    now.search += 1
    search, packing, has_groups = now.search, now.packing, len(system.groups_of.items) > 0
    scratch.queue[0], scratch.seen[root] = root, search
    done, length = 0, 1
    while done < length:
        node = scratch.queue[done]
        done += 1
        now.work += links.first[node + 1] - links.first[node]
        for arc in range(links.first[node], links.first[node + 1]):
            other, edge = links.heads[arc], links.edges[arc]
            element = element_of(system, other)
            if scratch.seen[other] != search and max(barred[edge], barred[element]) < packing:
                if has_groups and _is_in_barred_group(system, scratch, edge):
                    continue
                scratch.seen[other], scratch.via[other] = search, edge
                if other < rank:
                    return int(other)
                scratch.queue[length] = other
                length += 1
    return NONE


@helper
def _add_element(goal: Goal, scratch: _Scratch, element: int, length: int) -> int:
    """Appends the element to the path if it can still fail, and returns the path's length."""
    if not goal.fails[element] or scratch.spared[element]:
        return length
    scratch.path[length], scratch.spared[element] = element, True  # so that it is added only once
    return length + 1


@helper
def _add_path(system: System, goal: Goal, scratch: _Scratch, root: int, node: int) -> int:
    """Bars the elements that could break the path just found to `node`, and returns their number.

    They are those of the path's edges, their groups, and its nodes other than the root that can
    still fail. They are listed in `scratch.path`, in order from `node` to the root.
    """
    length, groups_of = 0, system.groups_of
    while node != root:
        edge = scratch.via[node]
        length = _add_element(goal, scratch, element_of(system, node), length)
        length = _add_element(goal, scratch, edge, length)
        for at in range(groups_of.offsets[edge], groups_of.offsets[edge + 1]):
            length = _add_element(goal, scratch, groups_of.items[at], length)
        node = system.tails[edge] + system.heads[edge] - node
    for at in range(length):
        scratch.spared[scratch.path[at]] = False
        scratch.barred[scratch.path[at]] = scratch.now.packing
    return length


@helper
def _next_element(
    system: System, goal: Goal, scratch: _Scratch, root: int, rank: int, from_root: bool
) -> int:
    """Packs paths from the root to nodes numbered below `rank`, and returns what to branch on.

    That is an element of the path with the fewest that can still fail: the one nearest the root if
    `from_root`, and otherwise the farthest. Returns _CUT_OFF if there is no path at all. Returns
    _HOPELESS if there are more paths than failures still allowed, or if nothing on some path can
    fail. It takes at most one breadth-first search more than there are failures allowed.
    """
    scratch.now.packing += 1
    chosen, fewest = _CUT_OFF, len(scratch.path) + 1
    for paths in range(goal.most - scratch.now.failures + 1):
        node = _nearest_target(system, scratch, root, rank)
        if node == NONE:
            return chosen
        if paths == goal.most - scratch.now.failures:
            break
        length = _add_path(system, goal, scratch, root, node)
        if length == 0:
            break
        if length < fewest:
            chosen, fewest = scratch.path[length - 1 if from_root else 0], length
    return _HOPELESS


@kernel
def _search(
    system: System,
    goal: Goal,
    scratch: _Scratch,
    parts: Parts,
    start: int,
    stop: int,
    buffer: CutBuffer,
) -> None:
    """Adds the minimal outages that the roots in `start:stop` report to the buffer.

    It walks each root's branches depth first, with `scratch.choices` as its stack. It takes
    elements from the two ends of a path in turn. A long path is thus spared from both ends, and a
    bottleneck at either of them shows soon.

    Once the budget is spent or the buffer says to end, it treats every branch as hopeless. So it
    still backtracks all the way, and leaves `scratch` ready for the next call.
    """
    now = scratch.now
    for root in range(start, stop):
        rank, depth = 1 if goal.only_node_0 else root, 0  # a path must reach a node below `rank`
        while True:
            element = _HOPELESS
            if now.work + parts.now.work <= goal.budget and not should_end(buffer):
                element = _next_element(system, goal, scratch, root, rank, from_root=depth % 2 == 0)
            if element >= 0:
                scratch.choices[depth] = scratch.failures[now.failures] = element
                depth, now.failures = depth + 1, now.failures + 1
                scratch.barred[element] += _FAILED
                continue
            if element == _CUT_OFF and now.failures >= goal.least:
                take_down(system, parts, scratch.failures, now.failures)
                find_parts(system, parts, scratch.failures, now.failures, root)
                if is_reported(system, parts, scratch.ties, now.failures, root, rank):
                    add_set(buffer, scratch.failures, now.failures, root)
            # Backtrack to the latest element that has only been tried as failed, and spare it.
            while depth and scratch.spared[scratch.choices[depth - 1]]:
                depth -= 1
                scratch.spared[scratch.choices[depth]] = False
            if depth == 0:
                break
            now.failures -= 1
            scratch.barred[scratch.choices[depth - 1]] -= _FAILED
            scratch.spared[scratch.choices[depth - 1]] = True
