"""Picking out the minimal ones among cuts that are given by their edges."""

import numpy as np

from cutstore.algorithms.cycle_marks import MORE, WIDEST, cycle_marks, eliminate, verdict
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import kernel


def are_minimal(network: Network, cuts: Ragged) -> Flags:
    """O(edges²) a cut. One of over WIDEST edges passes, unless its first ones hold a cut."""
    return _judge(
        cycle_marks(network, 0)[0], cuts.offsets, cuts.items, np.empty((WIDEST, 4), np.int64)
    )


@kernel
def _judge(marks: Int64s, offsets: Int64s, edges: Int32s, basis: Int64s) -> Flags:
    minimal = np.zeros(len(offsets) - 1, np.bool_)
    for row in range(len(minimal)):
        cut = edges[offsets[row] : offsets[row + 1]]
        independent = eliminate(marks, cut, len(cut), basis, offsets[0])
        minimal[row] = verdict(marks, cut, len(cut), independent) != MORE
    return minimal
