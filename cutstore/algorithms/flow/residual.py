"""Keeping a flow maximum while nodes are assigned to sides, and undoing that.

Beside the flow stands a *closed* set. It holds the near nodes and no far one, and no arc with
residual capacity leaves it, which proves that the flow is maximum. So a closed node can become
near, and any other node far, at no cost. Otherwise breadth-first searches from the node find the
new paths. The nodes that the last, failed search saw then follow the node: into the closed set if
it has become near, and out of the set if it has become far. No search crosses the set's border.
"""

from cutstore.algorithms.flow.state import CLOSED, FAR, NEAR, Flow, Level, Ranked
from cutstore.runtime.jit import helper

_HIGH_DEGREE = 32
_SCALE = 4


@helper
def assign(network: Ranked, flow: Flow, level: Level, node: int, near: bool) -> int:
    """Puts a free node on a side, and raises the flow until it is maximum or passes the bound.

    Unless it passes, this returns how many nodes crossed the closed set's border. They are at the
    start of the queue. The trail must be at most half full.
    """
    flow.run.assignments += 1
    crosses = (flow.labels[node] == CLOSED) != near
    _relabel(flow, level, node, NEAR if near else FAR)
    seen = _augment(network, flow, level, node, near) if crosses else 0
    for place in range(1, seen):
        other = int(flow.queue[place])
        _relabel(flow, level, other, CLOSED if near else network.ranks[other])
    return seen


@helper
def _augment(network: Ranked, flow: Flow, level: Level, node: int, near: bool) -> int:
    """Pushes flow until no path is left. Returns the last search's size, or 0 past a limit.

    Under uneven weights a long path mostly has a light arc, and takes little flow. So the searches
    from a near node keep to arcs that can take a good share of what is missing, and lower that
    threshold when they fail (capacity scaling). A root that has such an arc starts so at once.
    Otherwise the first search takes every arc, since it is often the only one.
    """
    threshold, ceiling, repeated = 1, flow.run.bound, False
    if near and level.value == 0:
        for arc in range(network.links.first[node], network.links.first[node + 1]):
            if flow.residual[arc] >= ceiling // _SCALE:
                threshold = max(ceiling // _SCALE, 1)
    while level.value <= flow.run.bound and flow.run.work <= flow.run.budget:
        seen = _search(network, flow, level, node, not near, threshold, repeated)
        if seen and threshold == 1:
            return seen
        if seen:
            ceiling = threshold // _SCALE
        if near:
            missing = flow.run.bound + 1 - level.value
            threshold, repeated = max(min(missing // _SCALE, ceiling), 1), True
    return 0


@helper
def undo(network: Ranked, flow: Flow, start: int, stop: int, kept: int) -> None:
    """Undoes the trail's rows from `start` to `stop`, but keeps the flow of rows before `kept`."""
    for row in range(stop - 1, start - 1, -1):
        what, before = flow.trail[row, 0], flow.trail[row, 1]
        if what < 0:
            flow.labels[-1 - what] = before
        elif row >= kept:
            flow.residual[network.mates[what]] += flow.residual[what] - before
            flow.residual[what] = before


@helper
def add_outlet(flow: Flow, level: Level, arc: int) -> None:
    """Records an arc by which flow leaves a near node."""
    flow.outlets[level.outlets] = arc
    level.outlets += 1


@helper
def _log(flow: Flow, level: Level, what: int, before: int) -> None:
    flow.trail[level.trail_length, 0], flow.trail[level.trail_length, 1] = what, before
    level.trail_length += 1


@helper
def _relabel(flow: Flow, level: Level, node: int, label: int) -> None:
    _log(flow, level, -1 - node, int(flow.labels[node]))
    flow.labels[node] = label


@helper
def _carrier(network: Ranked, arc: int, backward: bool) -> int:
    """The arc that carries flow when a search walks along `arc`."""
    return int(network.mates[arc]) if backward else arc


@helper
def _arc_before(network: Ranked, flow: Flow, arc: int) -> int:
    """The arc by which the search came to this arc's tail; -1 at its start."""
    return int(flow.via[network.links.heads[network.mates[arc]]])


@helper
def _push(network: Ranked, flow: Flow, level: Level, last: int, backward: bool) -> bool:
    """Pushes flow along the path that ends with the arc `last`. Returns whether any fitted."""
    amount, arc = flow.run.bound + 1 - level.value, last
    while arc >= 0:
        amount = min(amount, flow.residual[_carrier(network, arc, backward)])
        if not amount:
            return False
        arc = _arc_before(network, flow, arc)
    level.value += amount
    outlet = network.mates[last]
    if backward and 0 <= flow.residual[outlet] - flow.residual[last] < 2 * amount:
        add_outlet(flow, level, outlet)  # it carried nothing so far, and now will
    arc = last
    while arc >= 0:
        carrier = _carrier(network, arc, backward)
        if flow.logged[carrier] != flow.run.assignments:
            flow.logged[carrier] = flow.run.assignments
            _log(flow, level, carrier, flow.residual[carrier])
        flow.residual[carrier] -= amount
        flow.residual[network.mates[carrier]] += amount
        arc = _arc_before(network, flow, arc)
    return True


@helper
def _known_exit(network: Ranked, flow: Flow, node: int) -> int:
    """An arc with residual capacity from a node that is not closed to a far one, or -1."""
    arc = int(flow.exits[node])
    leads_far = flow.labels[network.links.heads[arc]] < flow.run.rank
    return arc if flow.labels[node] < CLOSED and flow.residual[arc] and leads_far else -1


@helper
def _search(
    network: Ranked,
    flow: Flow,
    level: Level,
    start: int,
    backward: bool,
    threshold: int,
    repeated: bool,
) -> int:
    """One breadth-first search: forward from a new near node, or backward from a new far one.

    It uses the arcs whose residual capacity reaches the threshold. It returns 0 if it pushed
    flow. Otherwise it returns how many nodes it saw, which are queued.

    Two things make one search find many paths, as dense graphs need. After a path it goes on
    until it has scanned twice as many nodes as that took. And consider the paths start-a-b-far
    where a has a high degree. A plain search queues every b behind the first a, which is then soon
    full. So a `repeated` search, on meeting b from any a, at once tries b's known exit.
    """
    run, residual, labels, queue = flow.run, flow.residual, flow.labels, flow.queue
    first, heads, _ = network.links
    run.stamp += 1
    stamp, rank = run.stamp, run.rank
    queue[0], flow.via[start], flow.seen[start] = start, -1, stamp
    done, length, enough, pushed = 0, 1, len(queue), False
    while done < min(length, enough):
        node, stem = queue[done], flow.stems[done]
        done += 1
        high = repeated and done > 1 and first[node + 1] - first[node] >= _HIGH_DEGREE
        try_exits = high and flow.via[node] == stem
        for arc in range(first[node], first[node + 1]):
            if done > 1 and residual[stem] < threshold:  # every path through this node is blocked
                break
            run.work += 1
            carrier, other = _carrier(network, arc, backward), int(heads[arc])
            if residual[carrier] < threshold:
                continue
            label, last = labels[other], arc
            if not (label == NEAR if backward else label < rank):  # no path ends here
                if (label == CLOSED if backward else label < CLOSED) and flow.seen[other] != stamp:
                    flow.seen[other], flow.via[other] = stamp, arc
                    queue[length], flow.stems[length] = other, carrier if done == 1 else stem
                    length += 1
                last = _known_exit(network, flow, other) if try_exits else -1
                if last < 0:
                    continue
            elif not backward:
                flow.exits[node] = arc
            usual, flow.via[other] = flow.via[other], arc
            if _push(network, flow, level, last, backward):
                pushed, enough = True, 2 * done + 4
            flow.via[other] = usual
            if level.value > run.bound:
                return 0
    return 0 if pushed else length
