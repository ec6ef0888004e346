"""Every failure that adds to the shortfall, and every pair that adds more than its members do.

The repair of the flow after one failure *uses* some of certain cells (see `balances`): residual
capacity of arcs, spare supply, or unserved demand that it now serves. If two repairs together use
no more of any cell than it has, their sum is a feasible flow for the pair. The pair then adds at
most what its members do. So only the pairs that *compete* for a cell, by using more than it has,
are tried. What a failure adds to the shortfall is its *rise*.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.errors import TooManyError
from cutstore.failures.shortfall.balances import (
    Served,
    State,
    new_state,
    repair,
    restore,
    spread,
    take_down,
)
from cutstore.failures.shortfall.detours import has_detour
from cutstore.model.arrays import Flags, Int64s, prefix_sums
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import Workers, check_stop

_TASKS, _LEAST_PER_TASK = 128, 64
_SPARE_ROWS = 2**14  # in a buffer, beyond the most that one element can need


class _Uses(NamedTuple):
    """What the single repairs use. Elements go by their place in the list of those that fail."""

    elements: Int64s
    rises: Int64s  # by element: what its failure alone adds to the shortfall
    by_element: Ragged  # the cells that each element's repair uses
    amounts: Int64s  # by item of `by_element`: how much it uses
    by_cell: Ragged  # the elements that use each cell, with the largest use first
    cell_amounts: Int64s  # by item of `by_cell`: how much it uses


class _Bench(NamedTuple):
    """Memory in which one failure is held while the others are tried on top of it."""

    outer: State  # the flow after the first failure
    held: Served  # that flow as a starting point. It shares its cells with `outer`
    inner: State  # the flow after both failures
    tried: Int64s  # by element: the last one that it was tried with


class _Job(NamedTuple):
    served: Served
    benches: Pool[_Bench]
    elements: Int64s
    pairs: bool


def rising_shortfalls(
    served: Served,
    elements: Int64s,
    up_to: int,
    limit: int,
    workers: Workers,
    budget: float = math.inf,
) -> tuple[Ragged, Int64s, int]:
    """Returns (the sets of failures that add to the shortfall, how much each adds, the work done).

    `elements` are those that can fail, in ascending order. The single elements that add anything
    come first. If `up_to` is above 1, the pairs that add more than the sum of their members follow.
    Raises TooManyError if there are more than `limit` sets, or if pairs take more than the budget.
    """
    if up_to == 1:  # pairs need to know what every repair uses
        elements = np.setdiff1d(elements, np.flatnonzero(has_detour(served)), assume_unique=True)
    if not len(elements):
        return Ragged.singles(elements), np.zeros(0, np.int64), 0
    benches = Pool(partial(_new_bench, served, len(elements)))
    job = _Job(served, benches, elements, pairs=up_to > 1)
    step = max(len(elements) // _TASKS + 1, _LEAST_PER_TASK)
    tasks = [range(len(elements))[at : at + step] for at in range(0, len(elements), step)]
    with workers.run("Trying single failures", _singles, job, tasks) as results:
        rises, used, works = map(np.concatenate, zip(*results, strict=True))
    work = int(works.sum())
    found, count = [np.zeros((0, 3), np.int64)], np.count_nonzero(rises)
    if job.pairs:
        given = job, _index_uses(served, elements, rises, used)
        with workers.run("Trying pairs", _pairs, given, tasks) as results:
            for rows, more in results:
                found.append(rows)
                count, work = count + len(rows), work + more
                if count > limit or work > budget:
                    raise TooManyError
    if count > limit:
        raise TooManyError
    pairs, singles = np.concatenate(found), np.flatnonzero(rises > 0)
    sets = Ragged(2 * np.arange(len(pairs) + 1), elements[pairs[:, :2]].ravel())
    sets = Ragged.joined(Ragged.singles(elements[singles]), sets)
    return sets, np.append(rises[singles], pairs[:, 2]), work


def _new_bench(served: Served, count: int) -> _Bench:
    outer, inner = (new_state(served.cells, served.network) for _ in range(2))
    held = Served(served.network, outer.cells, served.in_pocket.copy())
    return _Bench(outer, held, inner, np.full(count, -1, np.int64))


def _index_uses(served: Served, elements: Int64s, rises: Int64s, used: Int64s) -> _Uses:
    """Indexes `used` by element and by cell. Its rows are (element, cell, amount), by element."""
    users, cells, amounts = np.array(used.T, order="C")
    order = np.argsort(-amounts, kind="stable")
    by_cell = Ragged.grouped(len(served.cells), cells[order], np.arange(len(order)))
    order = order[by_cell.items]
    by_element = Ragged(prefix_sums(np.bincount(users, minlength=len(elements))), cells)
    by_cell = by_cell._replace(items=users[order])
    return _Uses(elements, rises, by_element, amounts, by_cell, amounts[order])


def _singles(stop: Flags, job: _Job, task: range) -> tuple[Int64s, Int64s, Int64s]:
    """A worker's task: fails each element in this range of places by itself.

    Returns (the rise of each, rows of (element, cell, amount used) for their repairs, the work as
    an array of one). There are no rows unless the job asks for pairs.
    """
    rises, parts, at = np.zeros(task.stop, np.int64), [], task.start
    rows = np.empty((len(job.served.cells) + _SPARE_ROWS if job.pairs else 0, 3), np.int64)
    with job.benches.borrowed() as bench:
        bench.outer.now.work = 0
        while at < task.stop:
            at, count = _try_singles(job.served, bench.outer, job.elements, at, stop, rises, rows)
            check_stop(stop)
            parts.append(rows[:count].copy())
        return rises[task.start :].copy(), np.concatenate(parts), np.array([bench.outer.now.work])


def _pairs(stop: Flags, given: tuple[_Job, _Uses], task: range) -> tuple[Int64s, int]:
    """A worker's task: tries the pairs whose member with the longer repair is in this range.

    Returns rows of (element, element, rise) for the pairs that add more than their members do, and
    the work done.
    """
    (job, uses), parts, at = given, [], task.start
    rows = np.empty((len(job.elements) + _SPARE_ROWS, 3), np.int64)
    with job.benches.borrowed() as bench:
        bench.tried[:] = -1  # an executor may run a task twice
        bench.outer.now.work = bench.inner.now.work = 0
        while at < task.stop:
            at, count = _try_pairs(job.served, bench, uses, at, task.stop, stop, rows)
            check_stop(stop)
            parts.append(rows[:count].copy())
        return np.concatenate(parts), int(bench.outer.now.work + bench.inner.now.work)


@helper
def _use_of(served: Served, state: State, cell: int) -> int:
    """Returns how much of this cell the current outage uses. Zero or less means none.

    That is how far the cell has moved from its value in `served` towards zero, or beyond it. So a
    failed edge uses all its residual capacity. A cell that was zero has nothing to use.
    """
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
    """Fails each element from place `start` on by itself, and writes its rise to `rises`.

    Unless `rows` is empty, it also writes a row of (element, cell, amount) there for each cell that
    a repair uses. It goes on to the end of `rises`, or until `rows` may be too full for one more
    element. Returns (the place at which to resume, the number of rows filled). Each element costs
    one `repair`.
    """
    count = 0
    for at in range(start, len(rises)):
        if stop[0] or count > _SPARE_ROWS:
            return at, count
        restore(served, state)
        take_down(served.network, state, elements[at])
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
    """Tries each element in `start:end` together with those that `_list_rivals` gives for it.

    A pair that adds more than its members do gets a row of (rival, element, rise). The rows first
    hold the list of rivals, which the results overwrite from behind. Returns (the place at which to
    resume, the number of rows filled), early if `rows` may be too full for one more element.

    The element with the longer repair fails first, so that its repair is usually done only once.
    Each pair then costs one further `repair`.
    """
    count, held, inner = 0, bench.held, bench.inner
    for at in range(start, end):
        if count > _SPARE_ROWS:
            return at, count
        first, last = count, _list_rivals(served, uses, at, bench.tried, rows, count)
        if first == last:
            continue
        first_is_down, pocket_size = _fail_first(served, bench, uses.elements[at])
        for row in range(first, last):
            if stop[0]:
                return at, count
            other = rows[row, 0]
            take_down(served.network, inner, uses.elements[other])
            take_down(served.network, inner, uses.elements[at])  # no change if it is down already
            rise = repair(held, inner) + first_is_down * uses.rises[at]
            restore(held, inner)
            if rise > uses.rises[at] + uses.rises[other]:
                rows[count, 0], rows[count, 1], rows[count, 2] = other, at, rise
                count += 1
        _restore_first(served, bench, pocket_size)
    return end, count


@helper
def _list_rivals(
    served: Served, uses: _Uses, element: int, tried: Int64s, rows: Int64s, count: int
) -> int:
    """Lists the elements whose repairs compete with this one's for a cell, and are shorter.

    A repair is shorter if it uses fewer cells, and a tie goes to the earlier element, so each pair
    is listed for only one of its members. They go into column 0 of `rows` from row `count` on, and
    `tried` keeps out repeats. Returns the new number of rows. A cell's users are sorted by amount,
    so its scan stops at the first that fits beside this element.
    """
    (starts, cells), (firsts, users) = uses.by_element, uses.by_cell
    own_key = (starts[element + 1] - starts[element]) * len(tried) + element
    for use in range(starts[element], starts[element + 1]):
        unused = abs(served.cells[cells[use]]) - uses.amounts[use]
        for rival in range(firsts[cells[use]], firsts[cells[use] + 1]):
            other = users[rival]
            if uses.cell_amounts[rival] <= unused:
                break
            shorter = (starts[other + 1] - starts[other]) * len(tried) + other < own_key
            if shorter and tried[other] != element:
                tried[other], rows[count, 0] = element, other
                count += 1
    return count


@helper
def _fail_first(served: Served, bench: _Bench, element: int) -> tuple[bool, int]:
    """Fails the first element of many pairs, and repairs the flow once for all of them.

    `bench.held` then has that flow, and each second element is tried on top of it. An element that
    touches the intact network's pocket is not failed here, since that whole pocket would have to be
    found again. Each pair then fails both of its elements.

    Returns (whether the element was failed, how many vertices it marked as in the pocket). Those
    vertices stay at the start of `bench.outer.queue`, for `_restore_first`.
    """
    outer, balances, length = bench.outer, len(served.network.heads), 0
    restore(served, outer)
    restore(bench.held, bench.inner)
    take_down(served.network, outer, element)
    for cell in outer.trail[: outer.now.logged]:
        if cell >= balances and served.in_pocket[cell - balances]:
            restore(served, outer)
            return False, 0
    repair(served, outer)
    for cell in outer.trail[: outer.now.logged]:
        bench.inner.cells[cell] = outer.cells[cell]
        if outer.cells[cell] < 0:
            outer.queue[length], length = cell - balances, length + 1
    length = spread(served.network, outer, length, backward=1)
    for vertex in outer.queue[:length]:
        bench.held.in_pocket[vertex] = True
    return True, length


@helper
def _restore_first(served: Served, bench: _Bench, pocket_size: int) -> None:
    """Undoes `_fail_first` in the bench's pocket and inner cells."""
    for vertex in bench.outer.queue[:pocket_size]:
        bench.held.in_pocket[vertex] = served.in_pocket[vertex]
    for cell in bench.outer.trail[: bench.outer.now.logged]:
        bench.inner.cells[cell] = served.cells[cell]
