"""Every failure that adds to the shortfall, and every pair that adds more than its members do.

Each single repair *uses* some of the room on arcs, and some of the balances. If two repairs
together use no more of any cell than it has, their sum is a flow for the pair. The pair then adds
at most what its members do. So only the pairs that compete for a cell are tried.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.shortfall.balances import (
    Served,
    State,
    new_state,
    repair,
    restore,
    spread,
    take_down,
)
from cutstore.model.arrays import Flags, Int64s, prefix_sums
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import TooManyError, Workers, check_stop

_TASKS, _LEAST_PER_TASK = 128, 64
_SPARE_ROWS = 2**14  # in a buffer, beyond the most that one element can need


class _Uses(NamedTuple):
    """What the single repairs use. Elements go by their place in the list of those that fail."""

    elements: Int64s
    rises: Int64s
    by_element: Ragged  # the cells
    amounts: Int64s
    by_cell: Ragged  # the elements, with the largest use first
    cell_amounts: Int64s


class _Bench(NamedTuple):
    """Memory in which one failure is held while the others are tried on top of it."""

    outer: State
    held: Served  # its cells are those of `outer`
    inner: State
    tried: Int64s  # by element: the last one that it was tried with


class _Job(NamedTuple):
    served: Served
    benches: Pool[_Bench]
    elements: Int64s
    pairs: bool


def rising_shortfalls(
    served: Served, elements: Int64s, up_to: int, limit: int, workers: Workers
) -> tuple[Ragged, Int64s]:
    """The sets of these rising elements that count, and what each adds to the shortfall."""
    job = _Job(served, Pool(partial(_new_bench, served, len(elements))), elements, up_to > 1)
    step = max(len(elements) // _TASKS + 1, _LEAST_PER_TASK)
    tasks = [range(len(elements))[at : at + step] for at in range(0, len(elements), step)]
    with workers.run("Trying single failures", _singles, job, tasks) as results:
        rises, used = map(np.concatenate, zip(*results, strict=True))
    found, count = [np.zeros((0, 3), np.int64)], np.count_nonzero(rises)
    if job.pairs:
        given = job, _competing(served, elements, rises, used)
        with workers.run("Trying pairs", _pairs, given, tasks) as results:
            for rows in results:
                found.append(rows)
                if (count := count + len(rows)) > limit:
                    break
    if count > limit:
        raise TooManyError
    pairs, singles = np.concatenate(found), np.flatnonzero(rises > 0)
    sets = Ragged(2 * np.arange(len(pairs) + 1), elements[pairs[:, :2]].ravel())
    sets = Ragged.joined(Ragged.singles(elements[singles]), sets)
    return sets, np.append(rises[singles], pairs[:, 2])


def _new_bench(served: Served, count: int) -> _Bench:
    outer, inner = (new_state(served.cells, served.grid) for _ in range(2))
    held = Served(served.grid, outer.cells, served.in_pocket.copy())
    return _Bench(outer, held, inner, np.full(count, -1, np.int64))


def _competing(served: Served, elements: Int64s, rises: Int64s, used: Int64s) -> _Uses:
    """From rows of (element, cell, amount) that rise by element."""
    users, cells, amounts = np.array(used.T, order="C")
    order = np.argsort(-amounts, kind="stable")
    by_cell = Ragged.grouped(len(served.cells), cells[order], np.arange(len(order)))
    order = order[by_cell.items]
    by_element = Ragged(prefix_sums(np.bincount(users, minlength=len(elements))), cells)
    by_cell = by_cell._replace(items=users[order])
    return _Uses(elements, rises, by_element, amounts, by_cell, amounts[order])


def _singles(stop: Flags, job: _Job, task: range) -> tuple[Int64s, Int64s]:
    """A task: what each element adds, and for pairs, rows of (element, cell, amount used)."""
    rises, parts, at = np.zeros(task.stop, np.int64), [], task.start
    rows = np.empty((len(job.served.cells) + _SPARE_ROWS if job.pairs else 0, 3), np.int64)
    with job.benches.borrowed() as bench:
        while at < task.stop:
            at, count = _try_singles(job.served, bench.outer, job.elements, at, stop, rises, rows)
            check_stop(stop)
            parts.append(rows[:count].copy())
    return rises[task.start :].copy(), np.concatenate(parts)


def _pairs(stop: Flags, given: tuple[_Job, _Uses], task: range) -> Int64s:
    """A task: rows of (element, element, what they add) for the pairs that count."""
    (job, uses), parts, at = given, [], task.start
    rows = np.empty((len(job.elements) + _SPARE_ROWS, 3), np.int64)
    with job.benches.borrowed() as bench:
        bench.tried[:] = -1  # an executor may run a task twice
        while at < task.stop:
            at, count = _try_pairs(job.served, bench, uses, at, task.stop, stop, rows)
            check_stop(stop)
            parts.append(rows[:count].copy())
    return np.concatenate(parts)


@helper
def _use_of(served: Served, state: State, cell: int) -> int:
    """A failed edge uses all its room. A balance is used by any change towards the other sign."""
    before, after = int(served.cells[cell]), int(state.cells[cell])
    return after - before if before < 0 else (before - after) * (before > 0)


@kernel
def _try_singles(
    served: Served,
    state: State,
    elements: Int64s,
    start: int,
    stop: Flags,
    rises: Int64s,
    rows: Int64s,
) -> tuple[int, int]:
    """Goes to the end of `rises`, or until `rows` is full. Returns where, and the rows filled."""
    count = 0
    for at in range(start, len(rises)):
        if stop[0] or count > _SPARE_ROWS:
            return at, count
        restore(served, state)
        take_down(served.grid, state, elements[at])
        rises[at] = repair(served, state)
        for cell in state.trail[: state.now.logged if len(rows) else 0]:
            amount = _use_of(served, state, cell)
            if amount > 0:
                rows[count, 0], rows[count, 1], rows[count, 2] = at, cell, amount
                count += 1
    return len(rises), count


@kernel
def _try_pairs(
    served: Served, bench: _Bench, uses: _Uses, start: int, end: int, stop: Flags, rows: Int64s
) -> tuple[int, int]:
    """Tries the pairs whose repairs compete, and returns as `_try_singles` does.

    The element with the longer repair fails first, so that its repair is done only once.
    """
    count, held, inner = 0, bench.held, bench.inner
    for at in range(start, end):
        if count > _SPARE_ROWS:
            return at, count
        first, last = count, _list_rivals(served, uses, at, bench.tried, rows, count)
        if first == last:
            continue
        is_held, pocket_size = _hold(served, bench, uses.elements[at])
        for row in range(first, last):
            if stop[0]:
                return at, count
            other = rows[row, 0]
            take_down(served.grid, inner, uses.elements[other])
            take_down(served.grid, inner, uses.elements[at])
            rise = repair(held, inner) + is_held * uses.rises[at]
            restore(held, inner)
            if rise > uses.rises[at] + uses.rises[other]:
                rows[count, 0], rows[count, 1], rows[count, 2] = other, at, rise
                count += 1
        _release(served, bench, pocket_size)
    return end, count


@helper
def _list_rivals(
    served: Served, uses: _Uses, element: int, tried: Int64s, rows: Int64s, count: int
) -> int:
    """Appends to `rows` those with a shorter repair that compete with it. Returns the new count."""
    (starts, cells), (firsts, users) = uses.by_element, uses.by_cell
    rank = (starts[element + 1] - starts[element]) * len(tried) + element
    for use in range(starts[element], starts[element + 1]):
        left = abs(served.cells[cells[use]]) - uses.amounts[use]
        for rival in range(firsts[cells[use]], firsts[cells[use] + 1]):
            other = users[rival]
            if uses.cell_amounts[rival] <= left:
                break
            shorter = (starts[other + 1] - starts[other]) * len(tried) + other < rank
            if shorter and tried[other] != element:
                tried[other], rows[count, 0] = element, other
                count += 1
    return count


@helper
def _hold(served: Served, bench: _Bench, element: int) -> tuple[bool, int]:
    """Makes `bench.held` the network without the element, and returns the size of its new pocket.

    A failure in the intact network's pocket is not held, as that whole pocket would have to be
    found again. The first result says whether it is.
    """
    outer, balances, length = bench.outer, len(served.grid.heads), 0
    restore(served, outer)
    restore(bench.held, bench.inner)
    take_down(served.grid, outer, element)
    for cell in outer.trail[: outer.now.logged]:
        if cell >= balances and served.in_pocket[cell - balances]:
            restore(served, outer)
            return False, 0
    repair(served, outer)
    for cell in outer.trail[: outer.now.logged]:
        bench.inner.cells[cell] = outer.cells[cell]
        if outer.cells[cell] < 0:
            outer.queue[length], length = cell - balances, length + 1
    length = spread(served.grid, outer, length, 1)
    for vertex in outer.queue[:length]:
        bench.held.in_pocket[vertex] = True
    return True, length


@helper
def _release(served: Served, bench: _Bench, pocket_size: int) -> None:
    for vertex in bench.outer.queue[:pocket_size]:
        bench.held.in_pocket[vertex] = served.in_pocket[vertex]
    for cell in bench.outer.trail[: bench.outer.now.logged]:
        bench.inner.cells[cell] = served.cells[cell]
