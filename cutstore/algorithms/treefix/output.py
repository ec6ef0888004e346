"""Where a tree scan puts the cuts that it finds."""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper

COUNT, BOUND = 0, 1


class Harvest(NamedTuple):
    """Cuts past the capacity are counted but not kept, so the caller can retry with the right size.

    With `tighten`, only the best cut is kept, and each find lowers the bound to just below it.
    """

    edges: Int32s
    values: Int64s
    tally: Int64s  # COUNT and BOUND
    limit: int  # the scan may give up once it has counted more cuts than this
    tighten: bool
    minimal: bool  # keep only the cuts whose sides are both connected
    stop: Flags  # another thread sets stop[0] to end the scan


def sized(harvest: Harvest, capacity: int, bound: int) -> Harvest:
    """An empty harvest with the same settings."""
    return harvest._replace(
        edges=np.zeros((capacity, harvest.edges.shape[1]), np.int32),
        values=np.empty(capacity, np.int64),
        tally=np.array([0, bound], np.int64),
    )


@helper
def keep(harvest: Harvest, chosen: Int32s, length: int, value: int) -> None:
    """Records the cut with the tree edges chosen[:length]."""
    if harvest.tighten:
        harvest.tally[COUNT], harvest.tally[BOUND] = 0, value - 1
    row = harvest.tally[COUNT]
    harvest.tally[COUNT] += 1
    if row < len(harvest.values):
        harvest.values[row] = value
        for column in range(harvest.edges.shape[1]):
            harvest.edges[row, column] = chosen[column] if column < length else 0


@helper
def should_end(harvest: Harvest) -> bool:
    """Whether the rest of the scan is unwanted."""
    return bool(harvest.stop[0] or harvest.tally[COUNT] > harvest.limit)
