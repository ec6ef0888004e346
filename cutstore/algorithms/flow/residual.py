"""A maximum flow between two growing sets of nodes, kept up to date and undoable.

The flow runs from the NEAR nodes to the FAR ones. Beside it stands a *closed* set: it holds the
near nodes and no far one, and no arc with room leaves it. A node that is assigned to the side it is
already on costs nothing. Otherwise a breadth-first search from it finds the new paths, and the
nodes that the last, failed search saw change sides with it. No search crosses the set's border.
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper

NEAR, FAR = 0, 1

# A node's label is its rank until it gets one of these. Ranks below the root's count as far.
ASSIGNED_FAR, CLOSED, ASSIGNED_NEAR = -1, 2**31 - 2, 2**31 - 1

# Entries of `Flow.now`, which a search saves and restores, and of `Flow.totals`, which only grow.
VALUE, CLOSED_COUNT, TRAIL_LENGTH, FLOW_FIELDS = 0, 1, 2, 3
STAMP, WORK = 0, 1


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


def new_flow(arcs: Arcs, capacities: Int64s, fields: int, trail_rows: int) -> Flow:
    """No flow and no assignments. `now` gets `fields` entries, so that a caller can add its own."""
    size = len(arcs.ranks)
    return Flow(
        capacities.copy(),
        arcs.ranks.copy(),
        np.zeros(fields, np.int64),
        np.zeros(2, np.int64),
        np.empty((trail_rows, 2), np.int64),
        np.zeros(size, np.int64),
        *np.empty((3, size), np.int32),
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
def _push(arcs: Arcs, flow: Flow, last: int, backward: bool, bound: int) -> int:
    """Fills the search's path that ends with the arc `last`, and returns the amount."""
    amount, arc = bound + 1 - flow.now[VALUE], last
    while arc >= 0 and amount:
        amount = min(amount, flow.room[_carrier(arcs, arc, backward)])
        arc = flow.via[arcs.heads[arcs.mates[arc]]]
    flow.now[VALUE] += amount
    arc = last if amount and flow.now[VALUE] <= bound else -1  # past the bound it is undone anyway
    while arc >= 0:
        carrier = _carrier(arcs, arc, backward)
        flow.room[carrier] -= amount
        flow.room[arcs.mates[carrier]] += amount
        _log(flow, carrier, amount)
        arc = flow.via[arcs.heads[arcs.mates[arc]]]
    return int(amount)


@helper
def _search(arcs: Arcs, flow: Flow, start: int, backward: bool, rank: int, bound: int) -> int:
    """Pushes along the paths that one breadth-first search meets, and then returns 0.

    If there is none, it returns how many nodes it saw, and they are in the queue.
    """
    room, labels, seen, queue, stems = flow.room, flow.labels, flow.seen, flow.queue, flow.stems
    flow.totals[STAMP] += 1
    stamp = seen[start] = flow.totals[STAMP]
    queue[0], flow.via[start] = start, -1
    at, length, patience, pushed = 0, 1, len(queue), False
    while at < min(length, patience):
        node, stem = queue[at], stems[at]
        at += 1
        if at > 1 and room[stem] == 0:
            continue
        for arc in range(arcs.first[node], arcs.first[node + 1]):
            flow.totals[WORK] += 1
            carrier, other = _carrier(arcs, arc, backward), arcs.heads[arc]
            label = labels[other]
            if room[carrier] == 0:
                continue
            if label == ASSIGNED_NEAR if backward else label < rank:
                if _push(arcs, flow, arc, backward, bound):
                    pushed, patience = True, 2 * at + 4  # more paths may be just as near
                if flow.now[VALUE] > bound:
                    return 0
                if at > 1 and room[stem] == 0:
                    break
            elif (label == CLOSED if backward else label < CLOSED) and seen[other] != stamp:
                seen[other], flow.via[other] = stamp, arc
                queue[length], stems[length] = other, carrier if at == 1 else stem
                length += 1
    return 0 if pushed else length


@helper
def assign(arcs: Arcs, flow: Flow, node: int, side: int, rank: int, bound: int) -> bool:
    """Puts a free node on a side, and says whether a cut within the bound still exists."""
    backward = side == FAR
    if (flow.labels[node] == CLOSED) == backward:
        seen = 0
        while not seen:
            seen = _search(arcs, flow, node, backward, rank, bound)
            if flow.now[VALUE] > bound:
                return False
        for at in range(1, seen):
            other = int(flow.queue[at])
            _relabel(flow, other, arcs.ranks[other] if backward else CLOSED)
        flow.now[CLOSED_COUNT] += -seen if backward else seen
    _relabel(flow, node, ASSIGNED_FAR if backward else ASSIGNED_NEAR)
    return True
