"""Drawing the elements that are down, given that at least some number of them are.

The next element to fail is found by a binary search in the logarithm of the chance that none fails
before it and enough fail after. The table takes O(m · least), and a draw O(log gap) a failure.
"""

import math
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Floats, Hashes, Int32s
from cutstore.runtime.jit import helper, row_of

_TABLE_CELLS = 2**24


class Odds(NamedTuple):
    """How the elements fail."""

    certain: Int32s  # the elements that are always down
    uncertain: Int32s
    tails: Floats  # [j, i]: log P(none of uncertain[:i] is down, and j or more of the rest are)

    def given(self, least: int) -> tuple[int, float]:
        """The row of `tails` that draws `least` failures or as near as it can, and their chance."""
        row = min(max(least - len(self.certain), 0), len(self.tails) - 1)
        return row, math.exp(self.tails[row, 0])


def failure_odds(chances: Floats, least: int) -> Odds:
    """The table for drawing states with at least j failures, for each j up to `least`."""
    uncertain = np.flatnonzero((chances > 0) & (chances < 1)).astype(np.int32)
    ups = np.log1p(-chances[uncertain])
    rows = min(least, len(uncertain) + 1, _TABLE_CELLS // (len(uncertain) + 1)) + 1
    tails = np.full((rows, len(uncertain) + 1), -np.inf)
    tails[0] = np.append(0, np.cumsum(ups))
    odds = np.log(chances[uncertain]) - ups
    for row in range(1, rows):
        tails[row, :-1] = np.logaddexp.accumulate((odds + tails[row - 1, 1:])[::-1])[::-1]
    return Odds(np.flatnonzero(chances == 1).astype(np.int32), uncertain, tails)


@helper
def uniform(state: Hashes) -> float:
    """A number in (0, 1], by SplitMix64 (Steele, Lea and Flood, 2014)."""
    word = state[0] = np.uint64(state[0] + np.uint64(0x9E3779B97F4A7C15))
    word = np.uint64((word ^ word >> 30) * np.uint64(0xBF58476D1CE4E5B9))
    word = np.uint64((word ^ word >> 27) * np.uint64(0x94D049BB133111EB))
    return (float((word ^ word >> 31) >> 11) + 1) / 2.0**53


@helper
def draw(odds: Odds, least: int, state: Hashes, failed: Int32s) -> int:
    """Writes the elements that are down, `least` uncertain ones or more, and counts them."""
    count, start = len(odds.certain), 0
    for at in range(count):
        failed[at] = odds.certain[at]
    while True:
        tails = row_of(odds.tails, max(least - (count - len(odds.certain)), 0))
        level, stop = tails[start] + math.log(uniform(state)), len(tails)
        if tails[stop - 1] >= level:
            return count
        step = 1  # doubling steps first, because the next failure is near if they are common
        while start + step < stop and tails[start + step] >= level:
            start, step = start + step, 2 * step
        stop = min(stop, start + step)
        while stop - start > 1:
            middle = (start + stop) >> 1
            if tails[middle] >= level:
                start = middle
            else:
                stop = middle
        failed[count] = odds.uncertain[start]
        count, start = count + 1, start + 1
