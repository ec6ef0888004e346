"""A flow that serves as much demand as it can, and its repair after failures.

A vertex's *balance* is its supply limit, less its demand, plus what flows in. Flow is moved from
positive balances to negative ones until no path is left. The negative ones then add up to the
shortfall, and the vertices from which flow could still reach one of them are the *pocket*.

The state is one array of *cells*. Cells 2e and 2e + 1 hold the room that edge e has left, forward
and backward. The balances follow them.
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel, records
from cutstore.runtime.workers import check_stop


class Grid(NamedTuple):
    """A network with capacities, and what can fail in it."""

    first: Int64s  # by vertex: where its arcs start
    arcs: Int32s  # the cell of each arc, grouped by the vertex that it leaves
    heads: Int32s  # by the cell of an arc: the vertex that it leads to
    empty: Int64s  # the cells when nothing flows
    demands: Int64s
    edges_of: Ragged  # by element
    vertices_of: Ragged


class Served(NamedTuple):
    """A network with its best flow, from which failures are tried."""

    grid: Grid
    cells: Int64s
    in_pocket: Flags

    @property
    def shortfall(self) -> int:
        """The demand that is not served."""
        return -int(np.minimum(self.cells[len(self.grid.heads) :], 0).sum())


class Now:
    """The counters of a `State`."""

    search: int
    outage: int
    logged: int  # the length of the trail


class State(NamedTuple):
    """Memory in which failures are tried and undone."""

    cells: Int64s
    now: Now
    trail: Int32s  # the cells that the current outage has changed
    changed: Int64s  # by cell: the last outage that changed it
    seen: Int64s  # by vertex: the last search that reached it
    via: Int32s  # by vertex: the arc by which that search came
    queue: Int32s


def new_state(cells: Int64s, grid: Grid) -> State:
    """Memory that starts from a copy of these cells."""
    sizes = len(cells), len(grid.demands)
    changed, seen = (np.zeros(size, np.int64) for size in sizes)
    trail, via, queue = (np.zeros(size, np.int32) for size in (*sizes, sizes[1]))
    return State(cells.copy(), records(Now, 1)[0], trail, changed, seen, via, queue)


def serve(stop: Flags, grid: Grid, _: None) -> Served:
    """A task that finds the best flow of the intact network."""
    state, in_pocket = new_state(grid.empty, grid), np.zeros(len(grid.demands), bool)
    _serve(grid, state, np.zeros(len(grid.demands), np.int64), stop)
    check_stop(stop)
    short = np.flatnonzero(state.cells[len(grid.heads) :] < 0)
    in_pocket[pocket_around(grid, state, short)] = True
    return Served(grid, state.cells, in_pocket)


def pocket_around(grid: Grid, state: State, short: Int64s) -> Int32s:
    """The vertices from which flow could reach those that are `short`, which must be distinct."""
    state.queue[: len(short)] = short
    return state.queue[: _pocket(grid, state, len(short))].copy()


@helper
def spread(grid: Grid, state: State, length: int, backward: int) -> int:
    """Extends the queue to all that its start can send flow to, or draw it from. O(m)."""
    state.now.search += 1
    for at in range(length):
        state.seen[state.queue[at]] = state.now.search
    done = 0
    while done < length:
        vertex, done = state.queue[done], done + 1
        for arc in grid.arcs[grid.first[vertex] : grid.first[vertex + 1]]:
            other = grid.heads[arc]
            if state.seen[other] != state.now.search and state.cells[arc ^ backward] > 0:
                state.seen[other], state.via[other] = state.now.search, arc
                state.queue[length], length = other, length + 1
    return length


@kernel
def _pocket(grid: Grid, state: State, length: int) -> int:
    """Returns the size of the pocket, which it leaves in the queue."""
    return spread(grid, state, length, 1)


@kernel
def _serve(grid: Grid, state: State, wanted: Int64s, stop: Flags) -> None:
    """Each round grows a forest from the positive balances, and sends all that fits along it.

    A round takes O(m). It serves every vertex that it reaches, or else fills an arc or uses up a
    source on its shortest path. So many vertices that hang on one source cost a single round.
    """
    cells, queue, balances, moved = state.cells, state.queue, len(grid.heads), True
    while moved and not stop[0]:
        roots, moved = 0, False
        for vertex in range(len(wanted)):
            wanted[vertex] = max(-cells[balances + vertex], 0)
            if cells[balances + vertex] > 0:
                queue[roots], roots = vertex, roots + 1
        length = spread(grid, state, roots, 0)
        for at in range(length - 1, roots - 1, -1):
            vertex, arc = queue[at], state.via[queue[at]]
            wanted[vertex] = min(wanted[vertex], cells[arc])
            wanted[grid.heads[arc ^ 1]] += wanted[vertex]
        for at in range(roots, length):
            vertex, arc = queue[at], state.via[queue[at]]
            parent = balances + grid.heads[arc ^ 1]
            amount = min(wanted[vertex], cells[parent])
            if amount > 0:
                cells[parent], cells[arc] = cells[parent] - amount, cells[arc] - amount
                cells[balances + vertex] += amount
                cells[arc ^ 1], moved = cells[arc ^ 1] + amount, True


@helper
def _add(state: State, cell: int, amount: int) -> None:
    if state.changed[cell] != state.now.outage:
        state.changed[cell], state.trail[state.now.logged] = state.now.outage, cell
        state.now.logged += 1
    state.cells[cell] += amount


@helper
def restore(served: Served, state: State) -> None:
    """Undoes the last outage, and begins the next."""
    for at in range(state.now.logged):
        state.cells[state.trail[at]] = served.cells[state.trail[at]]
    state.now.logged, state.now.outage = 0, state.now.outage + 1


@helper
def take_down(grid: Grid, state: State, element: int) -> None:
    """The flow of its edges goes back into the balances of their ends. A vertex feeds nothing."""
    cells, balances, edges, vertices = state.cells, len(grid.heads), grid.edges_of, grid.vertices_of
    for edge in edges.items[edges.offsets[element] : edges.offsets[element + 1]]:
        if cells[2 * edge] or cells[2 * edge + 1]:  # else it is down already
            flow = grid.empty[2 * edge] - cells[2 * edge]
            for arc in range(2 * edge, 2 * edge + 2):
                _add(state, arc, -cells[arc])
                _add(state, balances + grid.heads[arc], flow if arc & 1 else -flow)
    for vertex in vertices.items[vertices.offsets[element] : vertices.offsets[element + 1]]:
        _add(state, balances + vertex, -grid.demands[vertex] - cells[balances + vertex])


@helper
def repair(served: Served, state: State) -> int:
    """After `take_down`, makes the flow the best again. It returns how much the shortfall rose.

    No flow can enter the pocket of `served`. So first, whatever has become spare in there goes
    to what lacks in there. Then each vertex outside it that now lacks draws from wherever it can.
    """
    balances, ends, rise = len(served.grid.heads), state.now.logged, 0
    for backward in range(2):
        for at in range(ends):
            vertex = state.trail[at] - balances
            while vertex >= 0 and served.in_pocket[vertex] != backward:
                if not _move(served, state, vertex, backward):
                    break
    for cell in state.trail[: state.now.logged]:
        if cell >= balances:
            rise += min(served.cells[cell], 0) - min(state.cells[cell], 0)
    return rise


@helper
def _move(served: Served, state: State, start: int, backward: int) -> bool:
    """One breadth-first search for balances of the other sign. Returns whether any flow moved.

    It goes on after a path for as long as it took to get there, since many small sources or loads
    would otherwise each cost a search.
    """
    grid, cells, seen, queue = served.grid, state.cells, state.seen, state.queue
    balances, sign = len(grid.heads), 1 - 2 * backward
    state.now.search += 1
    search, done, length, enough, moved = state.now.search, 0, 1, len(queue), False
    seen[start], queue[0] = search, start
    while done < min(length, enough) and sign * cells[balances + start] > 0:
        vertex, done = queue[done], done + 1
        if sign * cells[balances + vertex] < 0:
            if _push(grid, state, start, vertex, backward):
                moved, enough = True, 2 * done + 4
            elif moved:  # an earlier path has filled an arc on the way here
                continue
        for arc in grid.arcs[grid.first[vertex] : grid.first[vertex + 1]]:
            other = grid.heads[arc]
            is_open = seen[other] != search and cells[arc ^ backward] > 0
            if is_open and (backward or served.in_pocket[other]):
                seen[other], state.via[other] = search, arc
                queue[length], length = other, length + 1
    return moved


@helper
def _push(grid: Grid, state: State, start: int, end: int, backward: int) -> bool:
    """Moves what fits along the search's path between the two."""
    cells, balances, sign = state.cells, len(grid.heads), 1 - 2 * backward
    amount, vertex = min(sign * cells[balances + start], -sign * cells[balances + end]), end
    while vertex != start and amount:
        arc = state.via[vertex]
        amount, vertex = min(amount, cells[arc ^ backward]), grid.heads[arc ^ 1]
    if not amount:
        return False
    _add(state, balances + start, -sign * amount)
    _add(state, balances + end, sign * amount)
    while end != start:
        arc = state.via[end]
        _add(state, arc ^ backward, -amount)
        _add(state, arc ^ backward ^ 1, amount)
        end = grid.heads[arc ^ 1]
    return True


@kernel
def fail_together(served: Served, state: State, elements: Int64s) -> int:
    """How much these failures add to the shortfall. The state is left with them down."""
    restore(served, state)
    for element in elements:
        take_down(served.grid, state, element)
    return repair(served, state)
