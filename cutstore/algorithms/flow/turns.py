"""Which free node the search tries next. Any neighbour of the near nodes gives the same cuts.

A *level* of the search is a run of nodes that are each tried far, one level down, then put near.
If a cut has two far-apart pieces, every try at one piece walks along the flow to the other. So the
paths of flow share a level's work: each has a clock that its tries move on, and the earliest goes
next. After one dear try the other paths thus take in their stretches, once for the whole level.

A try may also be dear because it finds a long way round that carries no flow yet. So on the top
level a *scout* may spend as much as the dear tries did. It starts from the oldest free neighbour,
and goes on depth first for as long as its tries are cheap.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.flow.residual import ASSIGNED_NEAR, FLOW_FIELDS, OUTLETS, Arcs, Flow
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper

# More entries of `Flow.now`. Outlets that are done with, that have a clock, and that the level
# began with; the clock of the path being tried; the work that the scout has left; whether it is the
# one trying; and how far its queue extends to either side of the middle.
READ, _TIMED, _INHERITED, _CLOCK, _CREDIT, _SCOUTING, _FRONT, _BACK, TURN_FIELDS = range(
    FLOW_FIELDS, FLOW_FIELDS + 9
)

_WORK_A_TICK = 512  # cheap tries all take one tick, which keeps the paths in step
_DEAR_WORK = 2**14  # a try that takes this much pays for the scout
_LATE_START = 8  # in ticks
_WINDOW = 64  # the most outlets that are compared


class Turns(NamedTuple):
    """Memory for taking turns."""

    clocks: Int64s  # by place in `Flow.outlets`
    waiting: Int32s  # the scout's double-ended queue of nodes


def new_turns(arcs: int) -> Turns:
    """Room for a network of this size. Copies of outlets take no more than half of the places."""
    return Turns(np.empty(2 * (arcs + 2 * _WINDOW), np.int64), np.empty(2 * arcs, np.int32))


@helper
def start_level(arcs: Arcs, flow: Flow, turns: Turns, stamp: int) -> None:
    """Gives a new level its own clocks. Outlets that no search has met since `stamp` start late.

    So the piece around the new far node is finished first, which may show that it leads nowhere.
    """
    now, first, stop = flow.now, flow.now[READ], flow.now[OUTLETS]
    now[_INHERITED], now[_CLOCK] = stop, 0
    if stop - first <= _WINDOW and 2 * (stop + _WINDOW) <= len(flow.outlets):
        for at in range(first, stop):
            arc, copy = flow.outlets[at], stop + at - first
            late = flow.seen[arcs.heads[arc]] <= stamp
            flow.outlets[copy], turns.clocks[copy] = arc, _LATE_START * late
        now[READ] = stop
        now[OUTLETS] = now[_TIMED] = 2 * stop - first


@helper
def charge(flow: Flow, work: int) -> None:
    """Moves on the clock of the path that was just tried. The next new outlets continue it."""
    flow.now[_CLOCK] += 1 + work // _WORK_A_TICK


@helper
def next_outlet(arcs: Arcs, flow: Flow, turns: Turns) -> int:
    """The unread outlet with the earliest clock, which is moved to now[READ]. There must be one."""
    now, outlets, clocks = flow.now, flow.outlets, turns.clocks
    for at in range(now[_TIMED], now[OUTLETS]):
        clocks[at] = now[_CLOCK]
    now[_TIMED] = now[OUTLETS]
    first = best = now[READ]
    if first >= now[_INHERITED]:  # so no level above has these places
        for at in range(first + 1, min(now[OUTLETS], first + _WINDOW)):
            if flow.labels[arcs.heads[outlets[at]]] == ASSIGNED_NEAR:
                clocks[at] = -1  # it leads nowhere now, and should not linger
            if clocks[at] < clocks[best]:
                best = at
        outlets[first], outlets[best] = outlets[best], outlets[first]
        clocks[first], clocks[best] = clocks[best], clocks[first]
    now[_CLOCK] = clocks[first] if first >= now[_INHERITED] else 0
    return int(outlets[first])


@helper
def brief_scout(arcs: Arcs, flow: Flow, turns: Turns, node: int, work: int) -> None:
    """Tells it that the top level has put a node near, after a try that took this work."""
    now, degree = flow.now, arcs.first[node + 1] - arcs.first[node]
    dear = work >= _DEAR_WORK
    now[_CREDIT] += -work if now[_SCOUTING] else work if dear else 0
    if now[_SCOUTING] and not dear:
        now[_FRONT] -= degree
        start = now[_FRONT]
    else:
        start = now[_BACK]
        now[_BACK] += degree
    for at in range(degree):
        turns.waiting[len(arcs.heads) + start + at] = arcs.heads[arcs.first[node] + at]


@helper
def next_on_top(arcs: Arcs, flow: Flow, turns: Turns, fed: int, rank: int) -> int:
    """The scout's node if it has work left, and else `fed`, the free head of `next_outlet`."""
    now, node = flow.now, fed
    now[_SCOUTING] = now[_CREDIT] > 0
    while now[_SCOUTING]:  # this ends, since `fed` is in the queue
        node = int(turns.waiting[len(arcs.heads) + now[_FRONT]])
        if rank <= flow.labels[node] < ASSIGNED_NEAR:
            break
        now[_FRONT] += 1
    return node
