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
    NEAR,
    NEARBY,
    OUTLETS,
    PENDING,
    SETTLED,
    STAMP,
    TRAIL_LENGTH,
    VALUE,
    WORK,
    Arcs,
    Flow,
    assign,
    new_flow,
    undo,
)
from cutstore.algorithms.flow.turns import (
    READ,
    TURN_FIELDS,
    Turns,
    brief_scout,
    charge,
    new_turns,
    next_on_top,
    next_outlet,
    start_level,
)
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, inlined, kernel

# More entries of `Flow.now`: the arcs in the cut, and how many of those are independent; the step
# at which the level began, and after how many idle steps its pending nodes next search further.
_CUT_LENGTH, _INDEPENDENT, _BEGAN, _PATIENCE, _FIELDS = range(TURN_FIELDS, TURN_FIELDS + 5)
_NODE, _WORK_BEFORE = _FIELDS, _FIELDS + 1  # further columns of `saved`
_FIRST_TRAIL_ROWS = 2**18
_FIRST_PATIENCE, _REACH_A_STEP = 16, 32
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
    saved: Int64s  # by depth: `Flow.now`, the node still to try near, and the work by then
    regions: Int32s
    turns: Turns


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
            new_turns(arcs),
        )

    def search(self, roots: range, goal: Goal, buffer: CutBuffer) -> int:
        """Adds the minimal cuts of these roots, and returns the work."""
        network, outlets = self._network, len(self._scratch.turns.clocks)
        while True:
            flow = self._flow or new_flow(
                network.arcs, network.capacities, _FIELDS, outlets, self._trail_rows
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
    """The free node that the next outlet feeds, or -1. Those to far nodes join the cut."""
    now = flow.now
    while now[READ] < now[OUTLETS]:
        arc = next_outlet(network.arcs, flow, scratch.turns)
        node = int(network.arcs.heads[arc])
        if flow.labels[node] < rank:
            scratch.arcs[now[_CUT_LENGTH]] = arc
            scratch.edges[now[_CUT_LENGTH]] = network.edges[arc]
            now[_CUT_LENGTH] += 1
        elif flow.labels[node] != ASSIGNED_NEAR:
            return node
        now[READ] += 1
    return -1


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
    """How far the next searches from far nodes may go.

    Each time that the steps without a cut have doubled, they go about as far as those steps cost.
    """
    now = flow.now
    width = now[OUTLETS] - now[READ] + now[_CUT_LENGTH]
    if width > WIDEST:
        return len(flow.queue)
    if idle_steps < _FIRST_PATIENCE + now[_PATIENCE]:
        return 0 if idle_steps >= _FIRST_PATIENCE else int(NEARBY + width)
    now[_PATIENCE] = 2 * idle_steps
    return int(NEARBY + width + _REACH_A_STEP * idle_steps)


@helper
def _next_check(work: int, cost: int, state: int) -> int:
    """The work after which to check a wide cut's far side again. One that paid is repeated."""
    fixed, multiple = _WORK_BETWEEN_CHECKS
    return 0 if state == MORE else work + fixed + multiple * cost


@helper
def _descend(flow: Flow, saved: Int64s, depth: int, node: int, steps: int) -> None:
    """Saves the state at this depth, before `node` is tried far."""
    for field in range(_FIELDS):
        saved[depth, field] = flow.now[field]
    saved[depth, _NODE], saved[depth, _WORK_BEFORE] = node, flow.totals[WORK]
    flow.now[_BEGAN], flow.now[_PATIENCE] = steps, 0


@helper
def _return_to(arcs: Arcs, flow: Flow, saved: Int64s, depth: int) -> None:
    """Restores the state that was saved at this depth, or for -1 the one before the root."""
    undo(arcs, flow, saved[depth, TRAIL_LENGTH] if depth >= 0 else 0)
    for field in range(_FIELDS):
        flow.now[field] = saved[depth, field] if depth >= 0 else 0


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
    node, side, depth, steps, found_at = root, NEAR + now[VALUE], 0, now[VALUE], now[VALUE]
    check_at, spent = totals[WORK] + _WORK_BETWEEN_CHECKS[0], now[VALUE]
    while depth >= 0:
        reach = _reach(flow, steps - max(now[_BEGAN], found_at))
        stamp = totals[STAMP]
        closed = assign(arcs, flow, node, side, rank, bound, reach)
        steps += 1
        totals[WORK] += _STEP_WORK
        if now[TRAIL_LENGTH] > len(flow.trail) or totals[WORK] > goal.budget or should_end(buffer):
            return False
        found, length = flow.queue, closed if goal.tighten else 0
        if now[VALUE] <= bound and not goal.tighten:
            before = totals[WORK]
            if side == FAR and node >= 0:
                start_level(arcs, flow, scratch.turns, stamp)
            if depth == 0:
                brief_scout(arcs, flow, scratch.turns, node, spent)
            node = _next_free(network, flow, scratch, rank)
            state = _judge(network, flow, scratch, node < 0, before > check_at)
            if totals[WORK] > before:
                check_at = _next_check(totals[WORK], totals[WORK] - before, state)
            if state == NO_CUT and node >= 0:  # try it far now, and near later
                if depth == 0:
                    node = next_on_top(arcs, flow, scratch.turns, node, rank)
                _descend(flow, saved, depth, node, steps)
                side, depth = FAR, depth + 1
                continue
            if state == NO_CUT:  # so a path to a pending node lies further off
                steps += _FIRST_PATIENCE + now[_PATIENCE]
                continue
            found, length = scratch.edges, now[_CUT_LENGTH] if state == ONE_CUT else 0
        if length:
            if goal.tighten:
                buffer.tally[SETS] = buffer.tally[ENTRIES] = 0
            add_set(buffer, found, length, now[VALUE])
            found_at = steps
        depth -= 1
        _return_to(arcs, flow, saved, depth)
        if depth >= 0:
            node, side = saved[depth, _NODE], NEAR
            spent = totals[WORK] - saved[depth, _WORK_BEFORE]
            charge(flow, spent)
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
