"""Keeping a flow maximum while nodes are assigned to sides, and undoing that.

Along with the flow, the search keeps a *closed* set of nodes. It holds the near nodes and no far
one, and no arc with residual capacity leaves it, which proves that the flow is maximum. So a closed
node can become near, and any other node far, without a change to the flow.

Otherwise breadth-first searches from the node find the new augmenting paths. The nodes that the
last, failed search reached then follow the node: into the closed set if it has become near, and out
of the set if it has become far. No search crosses the set's border. `state` defines the other
terms.
"""

from cutstore.algorithms.flow.state import CLOSED, FAR, NEAR, Flow, Level, Ranked
from cutstore.runtime.jit import helper

_HIGH_DEGREE = 32  # from this many arcs on, `_search` tries the exits of a node's neighbours
_SCALE = 4  # the factor by which capacity scaling lowers its threshold


@helper
def assign(network: Ranked, flow: Flow, level: Level, node: int, near: bool) -> int:
    """Makes a free node near or far, and raises the flow until it is maximum or passes the bound.

    Returns how many nodes, this one included, entered or left the closed set. They are at the start
    of `flow.queue`. Returns 0 if none had to, if the flow passed the bound, or if the work passed
    the budget. All changes are logged on the trail, which must be at most half full.
    """
    crosses = (flow.labels[node] == CLOSED) != near
    _relabel(flow, level, node, NEAR if near else FAR)
    first_row = level.trail_length
    seen = _augment(network, flow, level, node, near) if crosses else 0
    for row in range(first_row, level.trail_length):
        flow.logged[flow.trail[row, 0]] = False
    for place in range(1, seen):
        other = int(flow.queue[place])
        _relabel(flow, level, other, CLOSED if near else network.ranks[other])
    return seen


@helper
def _augment(network: Ranked, flow: Flow, level: Level, node: int, near: bool) -> int:
    """Pushes flow along augmenting paths from a new near node, or to a new far one.

    Returns how many nodes the last search reached, when it found no path. Returns 0 if the flow
    passed the bound or the work passed the budget before that.

    Under uneven weights a long path usually has a light arc, and takes little flow. So the searches
    from a near node use capacity scaling: they keep to arcs whose residual capacity is a good share
    of the flow still needed to pass the bound, and lower that threshold when they fail. A root that
    has such an arc uses a threshold from the start. Otherwise the first search may use every arc,
    since it is often the only search.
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
    """Undoes the trail's rows from `start` up to `stop`, the latest first. O(rows).

    In the rows before `kept`, only changes of label are undone, and changes of flow stay.
    """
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
    """Appends a row to the trail. `what` is an arc, or -1 - node, and `before` is its old value."""
    flow.trail[level.trail_length, 0], flow.trail[level.trail_length, 1] = what, before
    level.trail_length += 1


@helper
def _relabel(flow: Flow, level: Level, node: int, label: int) -> None:
    _log(flow, level, -1 - node, int(flow.labels[node]))
    flow.labels[node] = label


@helper
def _carrier(network: Ranked, arc: int, backward: bool) -> int:
    """The arc that carries flow when a search walks along `arc`: its opposite, if `backward`."""
    return int(network.mates[arc]) if backward else arc


@helper
def _arc_before(network: Ranked, flow: Flow, arc: int) -> int:
    """The arc by which the search came to this arc's tail; -1 at its start."""
    return int(flow.via[network.links.heads[network.mates[arc]]])


@helper
def _push(network: Ranked, flow: Flow, level: Level, last: int, backward: bool) -> bool:
    """Augments the flow along the search's path that ends with the arc `last`. O(path length).

    The amount is the path's least residual capacity, but no more than takes the flow just past the
    bound. Returns whether any flow was pushed, since an earlier path may have saturated an arc.
    """
    amount, arc = flow.run.bound + 1 - level.value, last
    while arc >= 0:
        amount = min(amount, flow.residual[_carrier(network, arc, backward)])
        if not amount:
            return False
        arc = _arc_before(network, flow, arc)
    level.value += amount
    # A backward path ends at a near node. The two residual capacities of its last edge differ by
    # twice the flow on it, so this tests whether flow is about to start leaving that node there.
    outlet = network.mates[last]
    if backward and 0 <= flow.residual[outlet] - flow.residual[last] < 2 * amount:
        add_outlet(flow, level, outlet)
    arc = last
    while arc >= 0:
        carrier = _carrier(network, arc, backward)
        if not flow.logged[carrier]:
            flow.logged[carrier] = True
            _log(flow, level, carrier, flow.residual[carrier])
        flow.residual[carrier] -= amount
        flow.residual[network.mates[carrier]] += amount
        arc = _arc_before(network, flow, arc)
    return True


@helper
def _known_exit(network: Ranked, flow: Flow, node: int) -> int:
    """Returns the arc by which this node last sent flow to a far node, or -1 if it is of no use.

    The arc is of use if it still has residual capacity and leads to a far node, and the node is
    neither closed nor near.
    """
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
    """One breadth-first search for augmenting paths, which pushes flow along those that it finds.

    It runs forward from a new near node to the far ones, or `backward` from a new far node to the
    near ones, over arcs whose residual capacity is at least `threshold`. Returns 0 if it pushed
    flow. Otherwise it returns how many nodes it reached, which are at the start of `flow.queue`. It
    takes O(m), plus the length of each path that it tries.

    Two things make one search find many paths, as dense graphs need. First, it does not stop at a
    path, but goes on until it has scanned twice as many nodes as it took to find that path. Second,
    consider the paths start-a-b-far, where each a has a high degree. A plain search reaches every b
    through the first a, and the arc to that a is soon saturated. So a `repeated` search, which is
    any but the first from a near node, tries `_known_exit` of b whenever it meets b from any a.
    """
    run, residual, labels, queue = flow.run, flow.residual, flow.labels, flow.queue
    first, heads, _ = network.links
    run.stamp += 1
    stamp, rank = run.stamp, run.rank
    queue[0], flow.via[start], flow.seen[start] = start, -1, stamp
    done, length, scan_limit, pushed = 0, 1, len(queue), False
    while done < min(length, scan_limit):
        node, stem = queue[done], flow.stems[done]
        done += 1
        high_degree = repeated and done > 1 and first[node + 1] - first[node] >= _HIGH_DEGREE
        try_exits = high_degree and flow.via[node] == stem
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
            # The path must go through this arc, even if `other` was first reached by another.
            first_via, flow.via[other] = flow.via[other], arc
            if _push(network, flow, level, last, backward):
                pushed, scan_limit = True, 2 * done + 4
            flow.via[other] = first_via
            if level.value > run.bound:
                return 0
    return 0 if pushed else length
