"""A set of 128-bit fingerprints, by open addressing. Expected O(1) an insertion."""

import numpy as np

from cutstore.model.arrays import Flags, Hashes
from cutstore.runtime.jit import kernel

_BATCH = 2**20  # growing by batches keeps a flood of duplicates from inflating the table


class SeenSet:
    """The fingerprints that have been seen so far."""

    def __init__(self) -> None:
        self._count = 0
        self._table: Hashes = np.empty((0, 2), np.uint64)
        self._used: Flags = np.zeros(0, bool)

    def add(self, highs: Hashes, lows: Hashes) -> Flags:
        """Adds the fingerprints with these halves, and marks those that are new."""
        fresh = np.zeros(len(highs), bool)
        for start in range(0, len(highs), _BATCH):
            batch = slice(start, start + _BATCH)
            self._reserve(self._count + len(fresh[batch]))
            self._count += _insert(self._table, self._used, highs[batch], lows[batch], fresh[batch])
        return fresh

    def _reserve(self, count: int) -> None:
        if 3 * count > 2 * len(self._used):
            highs, lows = (half[self._used] for half in self._table.T)
            size = 1 << (3 * count // 2).bit_length()
            self._table, self._used = np.empty((size, 2), np.uint64), np.zeros(size, bool)
            _insert(self._table, self._used, highs, lows, np.zeros(len(highs), bool))


@kernel
def _insert(table: Hashes, used: Flags, highs: Hashes, lows: Hashes, fresh: Flags) -> int:
    """Linear probing in a table with spare room whose length is a power of two."""
    mask = len(used) - 1
    added = 0
    for row in range(len(highs)):
        high, low = highs[row], lows[row]
        slot = np.int64(low) & mask
        while used[slot] and (table[slot, 0] != high or table[slot, 1] != low):
            slot = (slot + 1) & mask
        if not used[slot]:
            used[slot] = fresh[row] = True
            table[slot, 0], table[slot, 1] = high, low
            added += 1
    return added
