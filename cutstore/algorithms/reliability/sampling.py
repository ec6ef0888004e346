"""Random states, each with what it cuts off and with the stored cuts that are down in it."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.reliability.damage import (
    COUNTERS,
    LOST,
    SAMPLE,
    SIZE,
    WORK,
    Marks,
    Served,
    assess,
)
from cutstore.algorithms.reliability.failures import Odds, draw, uniform
from cutstore.model.arrays import Flags, Floats, Hashes, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel
from cutstore.runtime.workers import check_stop

_DRAW_WORK = 12  # a failure costs about as much to draw as this many arcs to scan


class Cuts(NamedTuple):
    """Minimal cuts as edges[offsets[i] : offsets[i + 1]], sorted by one edge of each, its key."""

    offsets: Int64s
    edges: Int32s
    losses: Int64s
    keyed: Int64s  # by edge: the first cut with that key or a later one
    running: Floats  # the running total of the weights by which a cut is picked


class Model(NamedTuple):
    """All that a sample needs."""

    served: Served
    odds: Odds
    cuts: Cuts


class Chunk(NamedTuple):
    """Some samples. Each has a stored cut forced down if `least` is -1, else that many failures."""

    samples: int
    least: int
    seed: int


def sample(stop: Flags, model: Model, chunk: Chunk) -> tuple[Floats, int]:
    """The task: the work, and rows of (split, demand lost, stored cuts down, their losses)."""
    nodes, edges = model.served.network.size, len(model.served.network.tails)
    marks = Marks(
        np.zeros(COUNTERS, np.int64),
        np.zeros(edges, np.int64),
        np.zeros(nodes, np.int64),
        np.zeros(nodes, np.int64),
        np.empty((2, nodes), np.int32),
        np.empty((2, 3), np.int64),
    )
    rows, state = np.zeros((chunk.samples, 4)), np.array([chunk.seed], np.uint64)
    _sample(model, chunk.least, state, np.empty(2 * edges, np.int32), marks, stop, rows)
    check_stop(stop)
    return rows, int(marks.now[WORK])


@helper
def _force_a_cut(cuts: Cuts, state: Hashes, failed: Int32s, count: int, marks: Marks) -> int:
    """Adds the edges of a cut picked by weight to those that are down, and returns their number."""
    level, low, high = uniform(state) * cuts.running[-1], 0, len(cuts.running) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (low, middle) if cuts.running[middle] >= level else (middle + 1, high)
    drawn = -1 - marks.now[SAMPLE]  # a mark that no sample has
    for at in range(count):
        marks.down[failed[at]] = drawn
    for entry in range(cuts.offsets[low], cuts.offsets[low + 1]):
        if marks.down[cuts.edges[entry]] != drawn:
            failed[count] = cuts.edges[entry]
            count += 1
    return count


@helper
def _count_cuts(cuts: Cuts, failed: Int32s, count: int, marks: Marks, row: Floats) -> None:
    for at in range(count):
        first, stop = cuts.keyed[failed[at]], cuts.keyed[failed[at] + 1]
        marks.now[WORK] += _DRAW_WORK + stop - first
        for cut in range(first, stop):
            entry = cuts.offsets[cut]
            while (
                entry < cuts.offsets[cut + 1] and marks.down[cuts.edges[entry]] == marks.now[SAMPLE]
            ):
                entry += 1
            if entry == cuts.offsets[cut + 1]:
                row[2], row[3] = row[2] + 1, row[3] + cuts.losses[cut]


@kernel
def _sample(
    model: Model, least: int, state: Hashes, failed: Int32s, marks: Marks, stop: Flags, rows: Floats
) -> None:
    """A plain sample counts only where no stored cut is down, so the others skip their islands."""
    for index in range(len(rows)):
        if stop[0]:
            return
        row, count = rows[index], draw(model.odds, max(least, 0), state, failed)
        if least < 0:
            count = _force_a_cut(model.cuts, state, failed, count, marks)
        marks.now[SAMPLE] += 1
        for at in range(count):
            marks.down[failed[at]] = marks.now[SAMPLE]
        _count_cuts(model.cuts, failed, count, marks, row)
        if least < 0 or not row[2]:
            assess(model.served, failed, count, marks)
            row[0], row[1] = marks.now[SIZE] > 0, marks.now[LOST]
