"""The minimal cuts of a network of separate blocks, by branch and bound on maximum flows.

The nodes of a block are ranked. A cut belongs to its *root*, the best-ranked node that it parts
from rank 0. So for each root, all better ranks are far and the root is near. The search follows the
flow out of the near nodes, and tries the node that it reaches on either side. A branch ends when
its flow passes the bound. Once all the flow goes straight to far nodes, those arcs are a cut, and
the rest of its side need never be seen. Roots are independent, and may go in any order.

The near side is connected by construction. For the far side, `cycle_marks` tells as soon as the
arcs so far hold a smaller cut. Cuts too wide for that are checked by `far_side`, now and then.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.edge_sets import ENTRIES, SETS, CutBuffer, add_set, should_end
from cutstore.algorithms.flow.cycle_marks import MORE, NO_CUT, ONE_CUT, WIDEST, eliminate, verdict
from cutstore.algorithms.flow.far_side import ends_meet
from cutstore.algorithms.flow.ranking import Ranked
from cutstore.algorithms.flow.residual import (
    ASSIGNED_NEAR,
    FAR,
    FLOW_FIELDS,
    NEAR,
    OUTLETS,
    PENDING,
    SETTLED,
    TRAIL_LENGTH,
    VALUE,
    WORK,
    Arcs,
    Flow,
    assign,
    new_flow,
    undo,
)
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, inlined, kernel

# More entries of `Flow.now`: outlets read, arcs in the cut, and how many of those are independent.
_READ, _CUT_LENGTH, _INDEPENDENT, _FIELDS = range(FLOW_FIELDS, FLOW_FIELDS + 4)
_NODE, _FOUND = _FIELDS, _FIELDS + 1  # further columns of `saved`
_FIRST_TRAIL_ROWS = 2**18
_FIRST_REACH, _STEPS_A_DOUBLING = 24, 32
_MOST_UNREAD = 16  # outlets, before the trunk goes back for the oldest
_WORK_BETWEEN_CHECKS = 1000, 4  # fixed, and as a multiple of what the last check cost
_STEP_WORK = 6  # a branching step costs about as much as scanning this many arcs


class Goal(NamedTuple):
    """What a search is for."""

    bound: int
    budget: int  # of work, past which it gives up
    tighten: bool = False  # want only the smallest cut, as the nodes of a side


class _Scratch(NamedTuple):
    arcs: Int32s  # of the cut so far
    edges: Int32s  # the same as edges
    basis: Int64s
    saved: Int64s  # by depth: `Flow.now`, the node still to try near, and the cuts found by then
    regions: Int32s
    waiting: Int32s  # a double-ended queue, for `_next_on_trunk`
    span: Int64s  # where that starts and ends


class Searcher:
    """Memory for searching one network. A finished search leaves it ready for the next."""

    def __init__(self, network: Ranked) -> None:
        size, arcs = len(network.arcs.ranks), len(network.edges)
        self._network, self._trail_rows = network, _FIRST_TRAIL_ROWS + 4 * size
        self._flow: Flow | None = None
        self._scratch = _Scratch(
            np.empty(arcs, np.int32),
            np.empty(arcs, np.int32),
            np.empty((WIDEST, 4), np.int64),
            np.empty((size, _FIELDS + 2), np.int64),
            np.empty((2, size), np.int32),
            np.empty(2 * arcs, np.int32),
            np.empty(2, np.int64),
        )

    def search(self, roots: range, goal: Goal, buffer: CutBuffer) -> int:
        """Adds the minimal cuts of these roots, and returns the work."""
        network = self._network
        while True:
            flow = self._flow or new_flow(
                network.arcs, network.capacities, _FIELDS, self._trail_rows
            )
            self._flow, flow.totals[WORK] = None, 0
            if _search_roots(network, flow, self._scratch, roots.start, roots.stop, goal, buffer):
                self._flow = flow
            if flow.now[TRAIL_LENGTH] <= self._trail_rows:
                return int(flow.totals[WORK])
            self._trail_rows *= 4
            buffer.tally.fill(0)


@helper
def _next_free(network: Ranked, flow: Flow, scratch: _Scratch, rank: int) -> int:
    """The free node that the oldest outlet feeds, or -1. Those to far nodes join the cut."""
    now = flow.now
    while now[_READ] < now[OUTLETS]:
        arc = flow.outlets[now[_READ]]
        node = int(network.arcs.heads[arc])
        if flow.labels[node] < rank:
            scratch.arcs[now[_CUT_LENGTH]], scratch.edges[now[_CUT_LENGTH]] = (
                arc,
                network.edges[arc],
            )
            now[_CUT_LENGTH] += 1
        elif flow.labels[node] != ASSIGNED_NEAR:
            return node
        now[_READ] += 1
    return -1


@helper
def _next_on_trunk(
    arcs: Arcs, flow: Flow, scratch: _Scratch, node: int, rank: int, barren: bool
) -> int:
    """A free neighbour of the near nodes, where `node` has just joined them and none was put far.

    This is the trunk of the search, from which every branch starts. If putting `node` far was
    `barren`, its neighbours come first. That takes in a stretch with no cuts once, where otherwise
    each branch would have to walk through it.
    """
    waiting, span = scratch.waiting, scratch.span
    degree = arcs.first[node + 1] - arcs.first[node]
    start = span[0] - degree if barren else span[1]
    span[0], span[1] = min(span[0], start), max(span[1], start + degree)
    for at in range(degree):
        waiting[start + at] = arcs.heads[arcs.first[node] + at]
    while not rank <= flow.labels[waiting[span[0]]] < ASSIGNED_NEAR:
        span[0] += 1
    return int(waiting[span[0]])


@helper
def _judge(network: Ranked, flow: Flow, scratch: _Scratch, complete: bool, thorough: bool) -> int:
    """What the cut's arcs so far are. They are `complete` if no outlet feeds a free node."""
    now, count = flow.now, int(flow.now[_CUT_LENGTH])
    settled = now[SETTLED] == now[PENDING]
    if not settled or now[VALUE] >= network.surely_minimal:
        independent = eliminate(
            network.marks, scratch.edges, count, scratch.basis, now[_INDEPENDENT]
        )
        now[_INDEPENDENT] = independent
        found = verdict(network.marks, scratch.edges, count, independent)
        if found == ONE_CUT:  # it is the branch's only one, unless flow goes round it
            rest = now[VALUE]
            for at in range(count):
                rest -= network.capacities[scratch.arcs[at]]
            return MORE if rest > 0 else ONE_CUT if rest == 0 and (settled or complete) else NO_CUT
        if found == MORE:
            return MORE
        wide = count > WIDEST and (thorough or (complete and settled))
        if wide and not ends_meet(network.arcs, flow, scratch.arcs, count, scratch.regions):
            return MORE
    return ONE_CUT if complete and settled else NO_CUT


@helper
def _reach(flow: Flow, idle_steps: int) -> int:
    """How far a search from a far node may go. Steps that find no cut soon lift any limit."""
    width = flow.now[OUTLETS] - flow.now[_READ] + flow.now[_CUT_LENGTH]
    if width > WIDEST:
        return len(flow.queue)
    return int(_FIRST_REACH + width) << min(idle_steps // _STEPS_A_DOUBLING, 32)


@inlined
def _search_root(
    network: Ranked, flow: Flow, scratch: _Scratch, root: int, goal: Goal, buffer: CutBuffer
) -> bool:
    """Walks one root's branches depth first, and says whether it got through them all."""
    arcs, now, totals, saved = network.arcs, flow.now, flow.totals, scratch.saved
    rank, bound = int(arcs.ranks[root]), goal.bound
    if goal.tighten and buffer.tally[SETS]:
        bound = buffer.sets.values[0] - 1
    # A plain constant would make Numba compile each helper that is given it a second time.
    node, side, depth, idle_steps, barren = root, NEAR + now[VALUE], 0, now[VALUE], root < 0
    scratch.span[0] = scratch.span[1] = len(scratch.arcs)
    check_at = totals[WORK] + _WORK_BETWEEN_CHECKS[0]
    while depth >= 0:
        closed = assign(arcs, flow, node, side, rank, bound, _reach(flow, idle_steps))
        idle_steps = idle_steps + 1 if depth or node < 0 else 0
        totals[WORK] += _STEP_WORK
        if now[TRAIL_LENGTH] > len(flow.trail) or totals[WORK] > goal.budget or should_end(buffer):
            return False
        found, length = flow.queue, closed if goal.tighten else 0
        if now[VALUE] <= bound and not goal.tighten:
            last, before = node, totals[WORK]
            node = _next_free(network, flow, scratch, rank)
            state = _judge(network, flow, scratch, node < 0, before > check_at)
            if totals[WORK] > before:
                fixed, multiple = _WORK_BETWEEN_CHECKS
                check_at = (
                    0
                    if state == MORE
                    else totals[WORK] + fixed + multiple * (totals[WORK] - before)
                )
            if state == NO_CUT and node >= 0:  # try it far now, and near later
                if depth == 0:
                    in_turn = _next_on_trunk(arcs, flow, scratch, last, rank, barren)
                    # A path of flow that the trunk leaves behind would be walked by every branch.
                    if barren or now[OUTLETS] - now[_READ] <= _MOST_UNREAD:
                        node = in_turn
                for field in range(_FIELDS):
                    saved[depth, field] = now[field]
                saved[depth, _NODE], saved[depth, _FOUND] = node, buffer.tally[SETS]
                side, depth = FAR, depth + 1
                continue
            if state == NO_CUT:  # so a path to a pending node lies further off
                idle_steps += _STEPS_A_DOUBLING
                continue
            found, length = scratch.edges, now[_CUT_LENGTH] if state == ONE_CUT else 0
        if length:
            if goal.tighten:
                buffer.tally[SETS] = buffer.tally[ENTRIES] = 0
            add_set(buffer, found, length, now[VALUE])
            idle_steps = 0
        depth -= 1
        undo(arcs, flow, saved[depth, TRAIL_LENGTH] if depth >= 0 else 0)
        for field in range(_FIELDS):
            now[field] = saved[depth, field] if depth >= 0 else 0
        if depth >= 0:
            node, side, barren = (
                saved[depth, _NODE],
                NEAR,
                saved[depth, _FOUND] == buffer.tally[SETS],
            )
    return True


@kernel
def _search_roots(
    network: Ranked,
    flow: Flow,
    scratch: _Scratch,
    start: int,
    stop: int,
    goal: Goal,
    buffer: CutBuffer,
) -> bool:
    for root in range(start, stop):
        if network.searched[root] and not _search_root(network, flow, scratch, root, goal, buffer):
            return False
    return True
