"""Minimal outages as splits of the system's tree.

A part changes only where a failed tree edge starts or ends a subtree. So an outage of k edges has
at most 2k + 2 ranges, whatever the size of its islands.
"""

from typing import NamedTuple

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
from cutstore.failures.reinforce.splits import DOWN, FIRST_ISLAND, SUPPLIED, Splits
from cutstore.model.arrays import Flags, Int32s, Int64s, prefix_sums
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import check_stop


class Divided(NamedTuple):
    """The splits of some outages, and by island less FIRST_ISLAND its outage and what it loses."""

    splits: Splits
    outages: Int64s
    losses: Int64s  # in units; 0 if a part of the outage cuts the island off already


class _Slots(NamedTuple):
    """Each outage has a slot for each edge that it may take, and one more. A slot holds a part."""

    first: Int64s  # by outage
    mainlands: Int64s  # by outage, as a slot
    losses: Int64s
    tops: Int32s  # the node below a failed tree edge that lies between two parts, or NONE
    inner: Int64s  # the slot of the part below that edge
    outer: Int64s  # and of the part above it


def as_splits(stop: Flags, system: System, given: tuple[Ragged, Ragged]) -> Divided:
    """The task. It is `given` the outages, and for each the nodes that are down in it."""
    (outages, down), nodes = given, len(system.amounts)
    first = prefix_sums(outages.sums(np.diff(system.edges_of.offsets)) + 1)
    losses, inner, outer = np.zeros((3, first[-1]), np.int64)
    mainlands, tops = np.zeros(len(first) - 1, np.int64), np.full(first[-1], NONE, np.int32)
    slots = _Slots(first, mainlands, losses, tops, inner, outer)
    _fill(system, new_parts(system), new_ties(system), *outages, slots, stop)
    check_stop(stop)
    owners = np.repeat(np.arange(len(mainlands)), np.diff(first))
    keys, held = _ranges(system, slots, owners)
    numbers = np.full(first[-1] + 1, DOWN)  # the last one serves the ranges that mark the ends
    numbers[held[held != NONE]] = FIRST_ISLAND
    numbers[mainlands] = SUPPLIED
    places = down.owners * (nodes + 1) + system.tree.enter[down.items]
    numbers[held[np.searchsorted(keys, places, "right") - 1]] = DOWN
    islands = np.flatnonzero(numbers == FIRST_ISLAND)
    numbers[islands] += np.arange(len(islands))
    starts = np.searchsorted(keys, np.arange(len(first)) * (nodes + 1))
    splits = Splits(starts, (keys % (nodes + 1)).astype(np.int32), numbers[held].astype(np.int32))
    return Divided(splits, owners[islands], losses[islands])


def _ranges(system: System, slots: _Slots, owners: Int64s) -> tuple[Int64s, Int64s]:
    """The rising keys outage × (nodes + 1) + position at which ranges start, and their slots.

    Several changes can fall on one position. The one that holds is the start of a subtree, or else
    the end of the highest one.
    """
    used, nodes = np.flatnonzero(slots.tops != NONE), len(system.amounts)
    enter, leave = (each[slots.tops[used]] for each in (system.tree.enter, system.tree.leave))
    bases, roots = owners[used] * (nodes + 1), np.arange(len(slots.mainlands)) * (nodes + 1)
    ending = np.argsort(enter)
    keys = np.concatenate((roots, roots + nodes, bases + enter, (bases + leave)[ending]))
    ends = np.full(len(roots), NONE)
    held = np.concatenate((slots.first[:-1], ends, slots.inner[used], slots.outer[used][ending]))
    keys, earliest = np.unique(keys, return_index=True)
    return keys, held[earliest]


@kernel
def _fill(
    system: System,
    parts: Parts,
    ties: Ties,
    offsets: Int64s,
    elements: Int32s,
    slots: _Slots,
    stop: Flags,
) -> None:
    """Finds the parts of each outage, at the cost of `find_islands`."""
    tree = system.tree
    for row in range(len(slots.mainlands)):
        if stop[0]:
            return
        failed, base = elements[offsets[row] : offsets[row + 1]], slots.first[row]
        take_down(system, parts, failed, len(failed))
        find_islands(system, parts, failed, len(failed))
        keep_new_islands(system, parts, ties, len(failed))
        slots.mainlands[row] = base + parts.now.mainland
        for part in range(parts.now.parts):
            slots.losses[base + part] = parts.totals[part, 1] if is_island(parts, part) else 0
        for at in range(parts.now.edges):
            top = tree.below[parts.edges[at]]
            if top != NONE and parts.part_of[top] != parts.part_of[tree.parents[top]]:
                slots.tops[base + at], slots.inner[base + at] = top, base + parts.part_of[top]
                slots.outer[base + at] = base + parts.part_of[tree.parents[top]]
