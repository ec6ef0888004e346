"""What a scan looks for, and where it puts what it finds."""

from typing import NamedTuple

from cutstore.algorithms.edge_sets import ENTRIES, SETS, CutBuffer, add_set
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper


class ScanOutput(NamedTuple):
    """Each cut goes into the buffer as k positions, padded with 0."""

    buffer: CutBuffer
    k: int
    bound: Int64s  # one entry
    tighten: bool  # keep only the best cut, and lower the bound to just below each find
    minimal: bool  # keep only the cuts whose sides are both connected


@helper
def keep(output: ScanOutput, chosen: Int32s, length: int, value: int) -> None:
    """Records the cut with the tree edges chosen[:length], and clears the rest of `chosen`."""
    if output.tighten:
        output.buffer.tally[SETS] = output.buffer.tally[ENTRIES] = 0
        output.bound[0] = value - 1
    for column in range(length, len(chosen)):
        chosen[column] = 0
    add_set(output.buffer, chosen, len(chosen), value)
