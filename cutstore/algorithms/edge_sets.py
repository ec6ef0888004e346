"""Cuts as sets of edges, packed end to end, and the buffer in which kernels collect them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutstore.errors import TooManyError
from cutstore.model.arrays import Array, Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper
from cutstore.runtime.workers import check_stop

SETS, ENTRIES = 0, 1
_FIRST_CAPACITY = 2**20, 2**22  # untouched pages cost nothing


class EdgeSets(NamedTuple):
    """Set i is edges[offsets[i] : offsets[i + 1]]."""

    offsets: Int64s
    edges: Int32s
    values: Int64s

    def take(self, rows: Array) -> "EdgeSets":
        """The chosen sets."""
        return EdgeSets(*Ragged(self.offsets, self.edges).take(rows), self.values[rows])


class CutBuffer(NamedTuple):
    """Where a kernel puts sets. Those that do not fit are counted, so `collect` can retry."""

    sets: EdgeSets
    tally: Int64s  # SETS and ENTRIES
    limit: int  # the kernel may give up once it has counted more sets than this
    stop: Flags  # another thread sets stop[0] to end the kernel

    def filled(self) -> EdgeSets:
        """The sets that were added. All of them must have fitted."""
        (count, length), sets = self.tally.tolist(), self.sets
        return EdgeSets(sets.offsets[: count + 1], sets.edges[:length], sets.values[:count])


def new_buffer(sets: int, entries: int, limit: int, stop: Flags) -> CutBuffer:
    """An empty buffer for up to `sets` sets, with up to `entries` edges in total."""
    room = EdgeSets(
        np.empty(sets + 1, np.int64), np.empty(entries, np.int32), np.empty(sets, np.int64)
    )
    room.offsets[0] = 0  # np.zeros would clear all of it, which is slower than a small task
    return CutBuffer(room, np.zeros(2, np.int64), limit, stop)


def joined(parts: list[EdgeSets]) -> EdgeSets:
    """The sets of all the parts together. There must be at least one part."""
    sets = Ragged.joined(*(Ragged(part.offsets, part.edges) for part in parts))
    return EdgeSets(*sets, np.concatenate([part.values for part in parts]))


def collect(fill: Callable[[CutBuffer], object], limit: int, stop: Flags) -> EdgeSets:
    """Runs `fill` on a buffer, and again on a larger one until everything fits."""
    sets, entries = _FIRST_CAPACITY
    while True:
        buffer = new_buffer(sets, entries, limit, stop)
        fill(buffer)
        check_stop(stop)
        count, length = buffer.tally.tolist()
        if count > limit:
            raise TooManyError
        if count <= sets and length <= entries:
            return buffer.filled()
        sets, entries = max(sets, 3 * count), max(entries, 3 * length)


@helper
def add_set(buffer: CutBuffer, edges: Int32s, length: int, value: int) -> bool:
    """Adds edges[:length], and says whether there was room."""
    sets, tally = buffer.sets, buffer.tally
    row, start = tally[SETS], tally[ENTRIES]
    tally[SETS], tally[ENTRIES] = row + 1, start + length
    if row >= len(sets.values) or start + length > len(sets.edges):
        return False
    sets.values[row], sets.offsets[row + 1] = value, start + length
    for index in range(length):
        sets.edges[start + index] = edges[index]
    return True


@helper
def should_end(buffer: CutBuffer) -> bool:
    """Whether the kernel should return, since it was told to stop or has passed its limit."""
    return bool(buffer.stop[0] or buffer.tally[SETS] > buffer.limit)
