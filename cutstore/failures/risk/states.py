"""Every state with few failures, for exact sums. On a small network that is every state."""

import math
from typing import NamedTuple

import numpy as np

from cutstore.failures.risk.kernels.failures import failure_odds
from cutstore.model.arrays import Floats, concatenated_ranges, prefix_sums
from cutstore.model.ragged import Ragged

_MOST_STATES, _MOST_WORK = 2**15, 2**24


class States(NamedTuple):
    """All the states with up to `order` failures."""

    order: int
    failures: Ragged  # as elements of the system
    chances: Floats
    tail: float  # the probability of all the other states


def likeliest_states(chances: Floats, cost: int) -> States:
    """As many as are cheap to judge, if one takes about this much work."""
    certain, uncertain = np.flatnonzero(chances == 1), np.flatnonzero((chances > 0) & (chances < 1))
    room = min(_MOST_STATES, _MOST_WORK // (cost + len(certain) + 1)) - 1
    levels = [np.zeros((1, 0), np.int64)]  # level j has the rising j-tuples of uncertain elements
    while 0 < (count := math.comb(len(uncertain), len(levels))) <= room:
        room -= count
        starts = levels[-1].max(axis=1, initial=-1) + 1
        lengths = len(uncertain) - starts
        extended = np.repeat(levels[-1], lengths, axis=0), concatenated_ranges(starts, lengths)
        levels.append(np.column_stack(extended))
    ups = np.log1p(-chances[uncertain])
    odds = np.log(chances[uncertain]) - ups
    rows = [np.hstack((np.tile(certain, (len(each), 1)), uncertain[each])) for each in levels]
    offsets = prefix_sums(np.repeat([each.shape[1] for each in rows], list(map(len, rows))))
    items = np.concatenate([each.ravel() for each in rows]).astype(np.int32)
    logarithms = np.concatenate([odds[each].sum(axis=1) for each in levels]) + ups.sum()
    order = len(certain) + len(levels) - 1
    tail = failure_odds(chances, len(levels)).given(order + 1)[1]
    return States(order, Ragged(offsets, items), np.exp(logarithms), tail)
