"""A maximum flow between two growing sets of nodes, kept up to date and undoable.

The flow runs from the NEAR nodes to the FAR ones. Beside it stands a *closed* set: it holds the
near nodes and no far one, and no arc with room leaves it. A node that is assigned to the side it is
already on costs nothing. Otherwise a breadth-first search from it finds the new paths, and the
nodes that the last, failed search saw change sides with it. No search crosses the set's border.

A search from a new far node may be cut short, since in a corridor it could see half the graph for
nothing. That node is then *pending*: arcs with room may still enter it, and the flow is only a
lower bound on the cut until it is settled.
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper

NEAR, FAR = 0, 1

# A node's label is its rank until it gets one of these. Ranks below the root's count as far.
ASSIGNED_FAR, CLOSED, ASSIGNED_NEAR = -1, 2**31 - 2, 2**31 - 1

# Entries of `Flow.now`, which a search saves and restores, and of `Flow.totals`, which only grow.
VALUE, TRAIL_LENGTH, OUTLETS, SETTLED, PENDING, FLOW_FIELDS = range(6)
STAMP, WORK = 0, 1

_PUSHED, _CUT_SHORT = 0, -1
NEARBY = 24  # nodes: the reach of a search that has no cause to go further
_HIGH_DEGREE = 32


class Arcs(NamedTuple):
    """The fixed part of the network."""

    first: Int32s
    heads: Int32s
    mates: Int32s  # the opposite arc
    ranks: Int32s  # by node


class Flow(NamedTuple):
    """The state of one search, and its scratch space."""

    room: Int64s  # by arc
    labels: Int32s
    now: Int64s
    totals: Int64s
    trail: Int64s  # rows of (arc, amount pushed) or (~node, old label); may overflow, see `_log`
    seen: Int64s  # by node: the stamp of the last search that saw it
    via: Int32s  # by node: the arc that search came in by
    queue: Int32s
    stems: Int32s  # by place in the queue: the first arc of the path there
    exits: Int32s  # by node: its last arc to take flow to a far node; only a hint
    outlets: Int32s  # the arcs by which flow leaves near nodes. Their flow never falls
    pending: Int32s  # the far nodes from now[SETTLED] up to now[PENDING]


def new_flow(arcs: Arcs, capacities: Int64s, fields: int, outlets: int, trail_rows: int) -> Flow:
    """No flow and no assignments. The caller sizes `now` and `outlets`, since it adds to them."""
    size = len(arcs.ranks)
    return Flow(
        capacities.copy(),
        arcs.ranks.copy(),
        np.zeros(fields, np.int64),
        np.zeros(2, np.int64),
        np.empty((trail_rows, 2), np.int64),
        np.zeros(size, np.int64),
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        arcs.first[:-1].copy(),
        np.empty(outlets, np.int32),
        np.empty(size, np.int32),
    )


@helper
def _log(flow: Flow, what: int, amount: int) -> None:
    """An entry that does not fit is only counted. The caller must then start afresh."""
    row = flow.now[TRAIL_LENGTH]
    flow.now[TRAIL_LENGTH] += 1
    if row < len(flow.trail):
        flow.trail[row, 0], flow.trail[row, 1] = what, amount


@helper
def _relabel(flow: Flow, node: int, label: int) -> None:
    _log(flow, -1 - node, int(flow.labels[node]))
    flow.labels[node] = label


@helper
def undo(arcs: Arcs, flow: Flow, length: int) -> None:
    """Takes back the pushes and labels logged after the trail had this length."""
    for row in range(flow.now[TRAIL_LENGTH] - 1, length - 1, -1):
        what, amount = flow.trail[row, 0], flow.trail[row, 1]
        if what < 0:
            flow.labels[-1 - what] = amount
        else:
            flow.room[what] += amount
            flow.room[arcs.mates[what]] -= amount


@helper
def _carrier(arcs: Arcs, arc: int, backward: bool) -> int:
    """The arc that carries flow when a search walks along `arc`."""
    return int(arcs.mates[arc]) if backward else arc


@helper
def _add_outlet(flow: Flow, arc: int) -> None:
    flow.outlets[flow.now[OUTLETS]] = arc
    flow.now[OUTLETS] += 1


@helper
def _push(arcs: Arcs, flow: Flow, last: int, backward: bool, bound: int) -> int:
    """Fills the search's path that ends with the arc `last`, and returns the amount."""
    amount, arc = bound + 1 - flow.now[VALUE], last
    while arc >= 0 and amount:
        amount = min(amount, flow.room[_carrier(arcs, arc, backward)])
        arc = flow.via[arcs.heads[arcs.mates[arc]]]
    flow.now[VALUE] += amount
    arc = last if amount and flow.now[VALUE] <= bound else -1  # past the bound it is undone anyway
    if backward and arc >= 0:
        outlet = arcs.mates[last]
        if 0 <= flow.room[outlet] - flow.room[last] < 2 * amount:  # it is about to start carrying
            _add_outlet(flow, outlet)
    while arc >= 0:
        carrier = _carrier(arcs, arc, backward)
        flow.room[carrier] -= amount
        flow.room[arcs.mates[carrier]] += amount
        _log(flow, carrier, amount)
        arc = flow.via[arcs.heads[arcs.mates[arc]]]
    return int(amount)


@helper
def _known_exit(arcs: Arcs, flow: Flow, node: int, rank: int) -> int:
    """An arc with room from a node that is not closed to a far one, or -1 if none is known."""
    arc = int(flow.exits[node])
    usable = flow.labels[node] < CLOSED and flow.room[arc] and flow.labels[arcs.heads[arc]] < rank
    return arc if usable else -1


@helper
def _search(
    arcs: Arcs,
    flow: Flow,
    start: int,
    backward: bool,
    rank: int,
    bound: int,
    reach: int,
    again: bool,
) -> int:
    """Pushes along the paths that one breadth-first search meets within `reach` nodes.

    If there is none, it returns how many nodes it saw, and they are in the queue. On a dense graph
    the first neighbour of `start` would see all nodes, and each search find one path of three arcs.
    So when a forward search runs `again`, neighbours of high degree also push through known exits.
    """
    room, labels, seen, queue, stems = flow.room, flow.labels, flow.seen, flow.queue, flow.stems
    flow.totals[STAMP] += 1
    stamp = seen[start] = flow.totals[STAMP]
    queue[0], flow.via[start] = start, -1
    at, length, patience, pushed = 0, 1, reach, False
    while at < min(length, patience):
        node, stem = queue[at], stems[at]
        at += 1
        if at > 1 and room[stem] == 0:
            continue
        first, stop = arcs.first[node], arcs.first[node + 1]
        eager = again and at > 1 and stop - first >= _HIGH_DEGREE and flow.via[node] == stem
        for arc in range(first, stop):
            flow.totals[WORK] += 1
            carrier, other = _carrier(arcs, arc, backward), int(arcs.heads[arc])
            if room[carrier] == 0:
                continue
            label, last = labels[other], arc
            if label != ASSIGNED_NEAR if backward else label >= rank:
                last = _known_exit(arcs, flow, other, rank) if eager else -1
                if (label == CLOSED if backward else label < CLOSED) and seen[other] != stamp:
                    seen[other], flow.via[other] = stamp, arc
                    queue[length], stems[length] = other, carrier if at == 1 else stem
                    length += 1
                if last < 0:
                    continue
            elif not backward:
                flow.exits[node] = arc
            usual, flow.via[other] = flow.via[other], arc
            if _push(arcs, flow, last, backward, bound):
                pushed, patience = True, 2 * at + 4  # more paths may be just as near
            flow.via[other] = usual
            if flow.now[VALUE] > bound:
                return _PUSHED
            if at > 1 and room[stem] == 0:
                break
    return _PUSHED if pushed else length if at == length else _CUT_SHORT


@helper
def assign(arcs: Arcs, flow: Flow, node: int, side: int, rank: int, bound: int, reach: int) -> int:
    """Puts a free node on a side and searches from it, and after a near one from the pending nodes.

    With no node (-1) it only searches from those. Far nodes search no more than `reach` nodes. It
    ends early once the flow passes the bound. For a near node, it returns how many nodes became
    closed; if none is pending, those are in the queue.
    """
    now, closed = flow.now, 0
    # A new far node opens no path to the older ones.
    first = now[PENDING] if side == FAR and node >= 0 else now[SETTLED]
    forward = node >= 0 and side == NEAR and flow.labels[node] != CLOSED
    if node >= 0:
        if side == FAR and flow.labels[node] == CLOSED:
            flow.pending[now[PENDING]] = node
            now[PENDING] += 1
        _relabel(flow, node, ASSIGNED_FAR if side == FAR else ASSIGNED_NEAR)
    for at in range(first - 1, now[PENDING]):  # the one before the first stands for a near node
        backward = at >= first
        if backward or forward:
            start, limit = (flow.pending[at], reach) if backward else (node, len(flow.queue))
            seen, began = _PUSHED, flow.totals[STAMP]
            while seen == _PUSHED:
                again = not backward and flow.totals[STAMP] > began
                seen = _search(arcs, flow, int(start), backward, rank, bound, limit, again)
                if now[VALUE] > bound:
                    return 0
            for place in range(1, seen):
                other = int(flow.queue[place])
                _relabel(flow, other, arcs.ranks[other] if backward else CLOSED)
            if not backward:
                closed = seen
            elif seen == _CUT_SHORT:
                reach = min(reach, NEARBY)  # the others would mostly see the same nodes
            elif at == now[SETTLED]:
                now[SETTLED] += 1
        if not backward and node >= 0 and side == NEAR:
            for arc in range(arcs.first[node], arcs.first[node + 1]):
                if flow.room[arc] < flow.room[arcs.mates[arc]]:
                    _add_outlet(flow, arc)
    return closed
