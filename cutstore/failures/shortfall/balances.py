"""A flow that serves as much demand as it can, and its repair after failures.

A vertex's *balance* is its supply limit, less its demand, plus its net inflow. So a positive
balance is spare supply, and a negative one is unserved demand. Flow is moved along augmenting paths
from positive balances to negative ones until no path is left. The negative ones then add up to the
shortfall, and the vertices that can reach one of them in the residual network are the *pocket*.

The flow is held in one array of *cells*. Cells 2e and 2e + 1 hold the residual capacities of the
forward and backward arcs of edge e, so `arc ^ 1` is the opposite arc. The balances follow them,
from the offset `len(network.heads)`, which the kernels call `balances`. An *element* is an edge, a
vertex or a group that can fail.
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel, records
from cutstore.runtime.workers import check_stop

_MOST = 2**61  # many unlimited sources would otherwise overflow their sum


class FlowNetwork(NamedTuple):
    """A network with capacities, and what can fail in it."""

    first: Int64s  # by vertex: where its arcs start
    arcs: Int32s  # the cell of each arc, grouped by the vertex that it leaves
    heads: Int32s  # by the cell of an arc: the vertex that it leads to
    empty: Int64s  # the cells when nothing flows
    demands: Int64s
    edges_of: Ragged  # by element: the edges that fail with it
    vertices_of: Ragged  # by element: the vertices that neither give nor get anything once it fails


class Served(NamedTuple):
    """A network with a maximum flow, which is the starting point for trying failures."""

    network: FlowNetwork
    cells: Int64s
    in_pocket: Flags

    @property
    def shortfall(self) -> int:
        """The demand that is not served."""
        return -int(np.minimum(self.cells[len(self.network.heads) :], 0).sum())


class Now:
    """The counters of a `State`."""

    search: int  # the number of the latest breadth-first search
    outage: int  # the number of the current outage, which rises with each `restore`
    logged: int  # the length of the trail
    work: int  # about the number of arcs that repairs have scanned


class State(NamedTuple):
    """Memory in which failures are tried and undone."""

    cells: Int64s
    now: Now
    trail: Int32s  # the cells that the current outage has changed
    changed: Int64s  # by cell: the last outage that changed it
    seen: Int64s  # by vertex: the last search that reached it
    via: Int32s  # by vertex: the arc by which that search came
    queue: Int32s


def new_state(cells: Int64s, network: FlowNetwork) -> State:
    """Memory that starts from a copy of these cells."""
    sizes = len(cells), len(network.demands)
    changed, seen = (np.zeros(size, np.int64) for size in sizes)
    trail, via, queue = (np.zeros(size, np.int32) for size in (*sizes, sizes[1]))
    return State(cells.copy(), records(Now, 1)[0], trail, changed, seen, via, queue)


def serve(stop: Flags, network: FlowNetwork, _: None) -> Served:
    """A worker's task: returns the intact network with a maximum flow and its pocket."""
    state, in_pocket = new_state(network.empty, network), np.zeros(len(network.demands), bool)
    _serve(network, state, np.zeros(len(network.demands), np.int64), stop)
    check_stop(stop)
    short = np.flatnonzero(state.cells[len(network.heads) :] < 0)
    in_pocket[pocket_around(network, state, short)] = True
    return Served(network, state.cells, in_pocket)


def pocket_around(network: FlowNetwork, state: State, short: Int64s) -> Int32s:
    """Returns the vertices that can reach one of `short` in the residual network. O(m).

    The vertices in `short` must be distinct, and are themselves included.
    """
    state.queue[: len(short)] = short
    return state.queue[: _pocket(network, state, len(short))].copy()


@helper
def spread(network: FlowNetwork, state: State, length: int, backward: int) -> int:
    """A breadth-first search along arcs with residual capacity. It returns the queue's new length.

    It starts from the first `length` vertices in the queue, and adds all that they can send flow
    to. If `backward` is 1, it adds all that they can draw flow from. O(m).
    """
    state.now.search += 1
    for at in range(length):
        state.seen[state.queue[at]] = state.now.search
    done = 0
    while done < length:
        vertex, done = state.queue[done], done + 1
        for arc in network.arcs[network.first[vertex] : network.first[vertex + 1]]:
            other = network.heads[arc]
            if state.seen[other] != state.now.search and state.cells[arc ^ backward] > 0:
                state.seen[other], state.via[other] = state.now.search, arc
                state.queue[length], length = other, length + 1
    return length


@kernel
def _pocket(network: FlowNetwork, state: State, length: int) -> int:
    """Extends the first `length` vertices of the queue to their pocket, and returns its size."""
    return spread(network, state, length, backward=1)


@kernel
def _serve(network: FlowNetwork, state: State, wanted: Int64s, stop: Flags) -> None:
    """Raises the flow in `state` to a maximum, in rounds. `wanted` is scratch space by vertex.

    The rounds go forward and backward in turn. So many loads that depend on one source cost a
    single round, and so do many sources that feed one load. It ends when a round moves nothing.
    """
    backward = 0
    while _round(network, state, wanted, backward) and not stop[0]:
        backward = 1 - backward


@helper
def _round(network: FlowNetwork, state: State, wanted: Int64s, backward: int) -> bool:
    """Returns whether any flow moved. If `backward` is 1, supply and lack change roles. O(m).

    It grows a breadth-first forest in the residual network from all the positive balances. A pass
    from the leaves up finds how much each subtree lacks and can take in through its arc. A pass
    from the roots down then sends as much of that as there is supply for. For every vertex that it
    reaches, it serves the whole demand, or saturates an arc on the way, or uses up that source.
    """
    cells, queue, balances, sign = state.cells, state.queue, len(network.heads), 1 - 2 * backward
    roots, moved = 0, False
    for vertex in range(len(wanted)):
        wanted[vertex] = max(-sign * cells[balances + vertex], 0)
        if sign * cells[balances + vertex] > 0:
            queue[roots], roots = vertex, roots + 1
    length = spread(network, state, roots, backward)
    for at in range(length - 1, roots - 1, -1):
        vertex, arc = queue[at], state.via[queue[at]]
        wanted[vertex] = min(wanted[vertex], cells[arc ^ backward])
        parent = network.heads[arc ^ 1]
        wanted[parent] = min(wanted[parent] + wanted[vertex], _MOST)
    for at in range(roots, length):
        vertex, arc = queue[at], state.via[queue[at]]
        parent = balances + network.heads[arc ^ 1]
        amount = min(wanted[vertex], sign * cells[parent])
        if amount > 0:
            cells[parent] -= sign * amount
            cells[balances + vertex] += sign * amount
            cells[arc ^ backward] -= amount
            cells[arc ^ backward ^ 1] += amount
            moved = True
    return moved


@helper
def _add(state: State, cell: int, amount: int) -> None:
    """Changes a cell, and puts it on the trail so that `restore` can undo the change."""
    if state.changed[cell] != state.now.outage:
        state.changed[cell], state.trail[state.now.logged] = state.now.outage, cell
        state.now.logged += 1
    state.cells[cell] += amount


@helper
def restore(served: Served, state: State) -> None:
    """Resets the cells that the last outage changed to those of `served`, and begins a new outage.

    It must also be called before the first outage in a new state. O(cells changed).
    """
    for at in range(state.now.logged):
        state.cells[state.trail[at]] = served.cells[state.trail[at]]
    state.now.logged, state.now.outage = 0, state.now.outage + 1


@helper
def take_down(network: FlowNetwork, state: State, element: int) -> None:
    """Fails an element, which leaves the flow short of a maximum until `repair` is called.

    Its edges lose their capacity, and the flow that they carried goes back into the balances of
    their ends. Its vertices lose their supply, and so lack their whole demand. Failing an element
    that is already down changes nothing. O(its edges and vertices).
    """
    cells, balances, edges, vertices = (
        state.cells,
        len(network.heads),
        network.edges_of,
        network.vertices_of,
    )
    for edge in edges.items[edges.offsets[element] : edges.offsets[element + 1]]:
        if cells[2 * edge] or cells[2 * edge + 1]:  # else it is down already
            flow = network.empty[2 * edge] - cells[2 * edge]
            for arc in range(2 * edge, 2 * edge + 2):
                _add(state, arc, -cells[arc])
                _add(state, balances + network.heads[arc], flow if arc & 1 else -flow)
    for vertex in vertices.items[vertices.offsets[element] : vertices.offsets[element + 1]]:
        _add(state, balances + vertex, -network.demands[vertex] - cells[balances + vertex])


@helper
def repair(served: Served, state: State) -> int:
    """Makes the flow a maximum again after `take_down`, and returns how much the shortfall rose.

    The outage must have begun with `restore` from the same `served`. No arc with residual capacity
    enters the pocket of `served`. So first, each vertex in the pocket that now has a surplus sends
    it to those in the pocket that lack. Then each vertex outside it that now lacks draws from
    wherever it can. The searches start only at vertices whose balances the failures changed, so the
    cost depends on the detours and seldom on the whole network.
    """
    balances, logged_by_failures, rise = len(served.network.heads), state.now.logged, 0
    for backward in range(2):  # 0 for the vertices in the pocket, then 1 for those outside it
        for at in range(logged_by_failures):
            vertex = state.trail[at] - balances
            while vertex >= 0 and served.in_pocket[vertex] != backward:
                if not _move(served, state, vertex, backward):
                    break
    for cell in state.trail[: state.now.logged]:
        if cell >= balances:
            rise += min(served.cells[cell], 0) - min(state.cells[cell], 0)
    state.now.work += state.now.logged
    return rise


@helper
def _move(served: Served, state: State, start: int, backward: int) -> bool:
    """One breadth-first search for augmenting paths at `start`. Returns whether any flow moved.

    If `backward` is 0, it sends the surplus of `start` to negative balances within the pocket. If
    it is 1, it draws what `start` lacks from positive balances anywhere. It takes O(m), plus the
    length of each path that it tries.

    After finding a path it goes on until it has scanned twice as many vertices, since many small
    sources or loads would otherwise each cost a search.
    """
    network, cells, seen, queue = served.network, state.cells, state.seen, state.queue
    balances, sign = len(network.heads), 1 - 2 * backward
    state.now.search += 1
    search, done, length, scan_limit, moved = state.now.search, 0, 1, len(queue), False
    seen[start], queue[0] = search, start
    while done < min(length, scan_limit) and sign * cells[balances + start] > 0:
        vertex, done = queue[done], done + 1
        state.now.work += network.first[vertex + 1] - network.first[vertex]
        if sign * cells[balances + vertex] < 0:
            if _push(network, state, start, vertex, backward):
                moved, scan_limit = True, 2 * done + 4
            elif moved:  # an earlier path has saturated an arc on the way here
                continue
        for arc in network.arcs[network.first[vertex] : network.first[vertex + 1]]:
            other = network.heads[arc]
            is_open = seen[other] != search and cells[arc ^ backward] > 0
            if is_open and (backward or served.in_pocket[other]):
                seen[other], state.via[other] = search, arc
                queue[length], length = other, length + 1
    return moved


@helper
def _push(network: FlowNetwork, state: State, start: int, end: int, backward: int) -> bool:
    """Augments the flow along the search's path from `start` to `end`, or the reverse if backward.

    The amount is limited by the surplus at one end, the lack at the other, and the residual
    capacities between them. Returns whether any flow moved. O(path length).
    """
    cells, balances, sign = state.cells, len(network.heads), 1 - 2 * backward
    amount, vertex = min(sign * cells[balances + start], -sign * cells[balances + end]), end
    while vertex != start and amount:
        arc = state.via[vertex]
        amount, vertex = min(amount, cells[arc ^ backward]), network.heads[arc ^ 1]
    if not amount:
        return False
    _add(state, balances + start, -sign * amount)
    _add(state, balances + end, sign * amount)
    while end != start:
        arc = state.via[end]
        _add(state, arc ^ backward, -amount)
        _add(state, arc ^ backward ^ 1, amount)
        end = network.heads[arc ^ 1]
    return True


@kernel
def fail_together(served: Served, state: State, elements: Int64s) -> int:
    """Returns how much these elements add to the shortfall when they all fail at once.

    It first undoes the previous outage, and leaves `state` with the repaired flow of this one.
    """
    restore(served, state)
    for element in elements:
        take_down(served.network, state, element)
    return repair(served, state)
