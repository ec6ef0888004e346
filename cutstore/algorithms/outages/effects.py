"""What each of many outages cuts off."""

import numpy as np

from cutstore.algorithms.outages.parts import (
    Parts,
    add_up_islands,
    find_parts,
    is_island,
    take_down,
)
from cutstore.algorithms.outages.system import NONE, System
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import check_stop


def effects(stop: Flags, system: System, parts: Parts, outages: Ragged) -> Int64s:
    """For each outage, the number of vertices on its islands and their demand."""
    totals, unused = np.empty((len(outages.offsets) - 1, 2), np.int64), np.zeros(0, np.int64)
    _assess(system, parts, outages.offsets, outages.items, unused, unused, stop, totals)
    check_stop(stop)
    return totals


def island_sums(
    stop: Flags, system: System, parts: Parts, outages: Ragged, amounts: Int64s
) -> Int64s:
    """For each node, the sum of the amounts of the outages that leave it on an island."""
    totals, sums = np.empty((len(amounts), 2), np.int64), np.zeros(len(system.amounts), np.int64)
    _assess(system, parts, outages.offsets, outages.items, amounts, sums, stop, totals)
    check_stop(stop)
    return sums


@kernel
def _assess(
    system: System,
    parts: Parts,
    offsets: Int64s,
    elements: Int32s,
    amounts: Int64s,
    sums: Int64s,
    stop: Flags,
    totals: Int64s,
) -> None:
    """Fills `totals`, and `sums` unless it is empty.

    A node's sum differs from its parent's only through outages that take the edge between them. So
    those differences are collected, and then added up from the top of the tree.
    """
    tree = system.tree
    for row in range(len(totals)):
        if stop[0]:
            return
        failed = elements[offsets[row] : offsets[row + 1]]
        take_down(system, parts, failed, len(failed))
        find_parts(system, parts, failed, len(failed), 0)
        add_up_islands(system, parts)
        totals[row, 0], totals[row, 1] = parts.now.size, parts.now.lost
        if len(sums):
            sums[0] += amounts[row] * is_island(parts, 0)
            for at in range(parts.now.edges):
                top = tree.below[parts.edges[at]]
                if top != NONE:
                    lower, upper = parts.part_of[top], parts.part_of[tree.parents[top]]
                    step = int(is_island(parts, lower)) - int(is_island(parts, upper))
                    sums[top] += amounts[row] * step
    for node in range(1, len(sums)):
        sums[node] += sums[tree.parents[node]]
