"""What each of many outages cuts off."""

import numpy as np

from cutstore.failures.outages.kernels.minimality import Ties, keep_new_islands, new_ties
from cutstore.failures.outages.kernels.parts import (
    Parts,
    find_islands,
    is_island,
    new_parts,
    take_down,
)
from cutstore.failures.outages.kernels.system import NONE, System
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import check_stop

_UNUSED = np.zeros(0, np.int64)


def effects(
    stop: Flags,
    system: System,
    parts: Parts,
    outages: Ragged,
    only_new: bool,
    amounts: Int64s = _UNUSED,
    sums: Int64s = _UNUSED,
) -> Int64s:
    """Returns a row for each outage: the number of vertices on its islands, and their demand.

    With `only_new` the outages must be minimal, and the demand leaves out the islands that a subset
    of the outage already cuts off (see `keep_new_islands`). A third column is then 1 if no island
    was left out. `parts` is scratch space. Only `island_sums` passes `amounts` and `sums`.
    """
    totals = np.empty((len(outages.offsets) - 1, 3 if only_new else 2), np.int64)
    _assess(system, parts, new_ties(system), only_new, *outages, amounts, sums, stop, totals)
    check_stop(stop)
    return totals


def assessed(stop: Flags, system: System, outages: Ragged) -> Int64s:
    """A worker's task: the `effects` of any sets of failures, which need not be minimal."""
    return effects(stop, system, new_parts(system), outages, only_new=False)


def island_sums(stop: Flags, system: System, given: tuple[Ragged, Int64s, bool]) -> Int64s:
    """A worker's task: for each node, the total amount of the outages that leave it on an island.

    It is `given` the outages, an amount for each of them, and `only_new` as for `effects`.
    """
    outages, amounts, only_new = given
    sums = np.zeros(len(system.amounts), np.int64)
    effects(stop, system, new_parts(system), outages, only_new, amounts, sums)
    return sums


@kernel
def _assess(
    system: System,
    parts: Parts,
    ties: Ties,
    only_new: bool,
    offsets: Int64s,
    elements: Int32s,
    amounts: Int64s,
    sums: Int64s,
    stop: Flags,
    totals: Int64s,
) -> None:
    """Fills in `totals` as `effects` describes, and `sums`, unless empty, as `island_sums` does.

    Outage i is `elements[offsets[i] : offsets[i + 1]]`, and `sums` must start as zeros. A node's
    sum differs from its parent's only through outages that take the tree edge between them. So
    those differences are collected, and then added up from the top of the tree. It takes one
    `find_islands` for each outage, and O(n) once for the sums.
    """
    tree = system.tree
    for row in range(len(totals)):
        if stop[0]:
            return
        failed = elements[offsets[row] : offsets[row + 1]]
        take_down(system, parts, failed, len(failed))
        find_islands(system, parts, failed, len(failed))
        if only_new:
            totals[row, 2] = keep_new_islands(system, parts, ties, len(failed))
        totals[row, 0], totals[row, 1] = parts.now.size, parts.now.lost
        if len(sums):
            if is_island(parts, 0):
                sums[0] += amounts[row]
            for at in range(parts.now.edges):
                top = tree.below[parts.edges[at]]
                if top != NONE:
                    lower, upper = parts.part_of[top], parts.part_of[tree.parents[top]]
                    step = int(is_island(parts, lower)) - int(is_island(parts, upper))
                    sums[top] += amounts[row] * step
    for node in range(1, len(sums)):
        sums[node] += sums[tree.parents[node]]
