"""Random states, each with what it cuts off and with the listed outages that are down in it."""

from typing import NamedTuple

import numpy as np

from cutstore.failures.outages.kernels.system import System
from cutstore.failures.risk.kernels.damage import Damage, assess, new_damage
from cutstore.failures.risk.kernels.failures import Odds, draw, uniform
from cutstore.model.arrays import Flags, Floats, Hashes, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel, row_of
from cutstore.runtime.workers import check_stop

FORCED = -1
DRAW_WORK = 12  # a failure costs about as much to draw as this many arcs to scan


class Keyed(NamedTuple):
    """Outages as elements[offsets[i] : offsets[i + 1]], sorted by one element of each, its key."""

    offsets: Int64s
    elements: Int32s
    counts: Int64s  # what each adds to a sample's count of listed outages
    losses: Int64s
    first: Int64s  # by element: the first outage with that key or a later one
    running: Floats  # the running total of the weights by which an outage is picked


class Model(NamedTuple):
    """All that a sample needs."""

    system: System
    odds: Odds
    outages: Keyed


class Chunk(NamedTuple):
    """Some samples. Each has at least `least` failures, or for FORCED a listed outage."""

    samples: int
    least: int
    seed: int


def sample(stop: Flags, model: Model, chunk: Chunk) -> tuple[Floats, int]:
    """Rows of (split, demand cut off, listed outages down, their losses), and the work done."""
    elements, damage = len(model.system.names), new_damage(model.system)
    rows, state = np.zeros((chunk.samples, 4)), np.array([chunk.seed], np.uint64)
    failed, down = np.empty(elements, np.int32), np.full(elements, -1, np.int64)
    _sample(model, chunk.least, state, failed, down, damage, stop, rows)
    check_stop(stop)
    return rows, int(damage.parts.now.work + damage.regions.now.work)


@helper
def _picked(outages: Keyed, state: Hashes) -> int:
    """An outage, at random by weight."""
    level, low, high = uniform(state) * outages.running[-1], 0, len(outages.running) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (low, middle) if outages.running[middle] >= level else (middle + 1, high)
    return low


@helper
def draw_state(
    odds: Odds, outages: Keyed, least: int, state: Hashes, failed: Int32s, down: Int64s, index: int
) -> int:
    """Draws sample `index`: lists its failures, marks them in `down`, and counts them."""
    count = draw(odds, max(least, 0), state, failed)
    for at in range(count):
        down[failed[at]] = index
    if least == FORCED:
        forced = _picked(outages, state)
        for entry in range(outages.offsets[forced], outages.offsets[forced + 1]):
            if down[outages.elements[entry]] != index:
                failed[count], down[outages.elements[entry]] = outages.elements[entry], index
                count += 1
    return count


@helper
def is_down(outages: Keyed, outage: int, down: Int64s, index: int) -> bool:
    """Whether all the elements of a listed outage are down in sample `index`."""
    entry, end = outages.offsets[outage], outages.offsets[outage + 1]
    while entry < end and down[outages.elements[entry]] == index:
        entry += 1
    return bool(entry == end)


@helper
def count_outages(outages: Keyed, key: int, down: Int64s, index: int, row: Floats) -> int:
    """Adds to the row those with this key that are down in sample `index`, and returns the work."""
    first, stop = outages.first[key], outages.first[key + 1]
    for outage in range(first, stop):
        if is_down(outages, outage, down, index):
            row[2] += outages.counts[outage]
            row[3] += outages.losses[outage]
    return int(DRAW_WORK + stop - first)


@kernel
def _sample(
    model: Model,
    least: int,
    state: Hashes,
    failed: Int32s,
    down: Int64s,
    damage: Damage,
    stop: Flags,
    rows: Floats,
) -> None:
    """A plain sample counts only if no listed outage is down, so only then is it assessed."""
    outages, now = model.outages, damage.parts.now
    for index in range(len(rows)):
        if stop[0]:
            return
        row, count = (
            row_of(rows, index),
            draw_state(model.odds, outages, least, state, failed, down, index),
        )
        for at in range(count):
            now.work += count_outages(outages, failed[at], down, index, row)
        if least == FORCED or not row[2]:
            assess(model.system, damage, failed, count)
            row[0], row[1] = now.size > 0, now.lost
