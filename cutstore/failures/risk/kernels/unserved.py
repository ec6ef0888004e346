"""Random states, each with what it adds to the shortfall. Each repairs the one intact flow."""

from typing import NamedTuple

import numpy as np

from cutstore.failures.risk.kernels.failures import Odds
from cutstore.failures.risk.kernels.sampling import (
    FORCED,
    Chunk,
    Keyed,
    count_outages,
    draw_state,
)
from cutstore.failures.shortfall.balances import Served, State, repair, restore, take_down
from cutstore.model.arrays import Flags, Floats, Hashes, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel, row_of
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import check_stop


class Flows(NamedTuple):
    """The intact flow, and memory in which to repair it."""

    served: Served
    states: Pool[State]


def sample(stop: Flags, given: tuple[Flows, Odds, Keyed], chunk: Chunk) -> tuple[Floats, int]:
    """As `sampling.sample`, with the rise of the shortfall in place of the demand cut off."""
    (served, states), odds, outages = given
    elements = len(outages.first)
    rows, seed = np.zeros((chunk.samples, 4)), np.array([chunk.seed], np.uint64)
    failed, down = np.empty(elements, np.int32), np.full(elements, -1, np.int64)
    with states.borrowed() as state:
        state.now.work = 0
        _sample(served, odds, outages, chunk.least, seed, failed, down, state, stop, rows)
        check_stop(stop)
        return rows, int(state.now.work)


def assessed(stop: Flags, flows: Flows, states: Ragged) -> Int64s:
    """The task that finds the rise of each of these states."""
    rises = np.zeros(len(states.offsets) - 1, np.int64)
    with flows.states.borrowed() as state:
        _assess_each(flows.served, state, states.offsets, states.items, stop, rises)
    check_stop(stop)
    return rises


@helper
def _rise(served: Served, state: State, failed: Int32s) -> int:
    restore(served, state)
    for element in failed:
        take_down(served.network, state, element)
    return repair(served, state)


@kernel
def _assess_each(
    served: Served, state: State, offsets: Int64s, elements: Int32s, stop: Flags, rises: Int64s
) -> None:
    """Each state costs one repair."""
    for row in range(len(rises)):
        if stop[0]:
            return
        rises[row] = _rise(served, state, elements[offsets[row] : offsets[row + 1]])


@kernel
def _sample(
    served: Served,
    odds: Odds,
    outages: Keyed,
    least: int,
    seed: Hashes,
    failed: Int32s,
    down: Int64s,
    state: State,
    stop: Flags,
    rows: Floats,
) -> None:
    """A plain sample counts only if no listed outage is down, so only then is it repaired."""
    for index in range(len(rows)):
        if stop[0]:
            return
        row, count = (
            row_of(rows, index),
            draw_state(odds, outages, least, seed, failed, down, index),
        )
        for element in failed[:count]:
            state.now.work += count_outages(outages, element, down, index, row)
        if least == FORCED or not row[2]:
            row[1] = _rise(served, state, failed[:count])
            row[0] = row[1] > 0
