"""The cuts that are not minimal. Each is a union of minimal cuts that share no edge.

Such a cut splits into the minimal cut that holds its lowest edge, and a remainder that is a cut
with only higher edges. So extend every cut found, in turn, by each minimal cut that fits the bound
and has a lower edge. A cut can still arise in several ways, so unions are compared, edge by edge,
in a hash table. Time O(pairs of cuts whose values fit the bound).
"""

import numpy as np

from cutstore.algorithms.edge_sets import SETS, CutBuffer, EdgeSets, add_set, collect, should_end
from cutstore.model.arrays import Flags, Int32s
from cutstore.runtime.jit import helper, kernel

_MULTIPLIER = 0x5851F42D4C957F2D


def unions_of(stop: Flags, bonds: EdgeSets, bound: int, limit: int) -> EdgeSets:
    """The task: every union of two or more of the minimal cuts that stays within the bound."""
    bonds = bonds.take(np.argsort(bonds.values))
    rows = np.repeat(np.arange(len(bonds.values)), np.diff(bonds.offsets))
    bonds = bonds._replace(edges=bonds.edges[np.lexsort((bonds.edges, rows))])
    scratch = np.empty(len(bonds.edges), np.int32)

    def fill(buffer: CutBuffer) -> None:
        table = np.zeros(1 << (len(buffer.sets.values) * 4 // 3).bit_length(), np.int32)
        _unite(bonds, bound, table, scratch, buffer)

    return collect(fill, limit, stop)


@helper
def _merge(one: Int32s, other: Int32s, merged: Int32s) -> bool:
    """Merges two rising lists, unless they share an entry."""
    left = right = 0
    while left < len(one) or right < len(other):
        if right == len(other) or (left < len(one) and one[left] < other[right]):
            merged[left + right] = one[left]
            left += 1
        elif left < len(one) and one[left] == other[right]:
            return False
        else:
            merged[left + right] = other[right]
            right += 1
    return True


@helper
def _slot_of(table: Int32s, sets: EdgeSets, edges: Int32s, length: int) -> int:
    """The slot that holds 1 + the row of this set, or the empty one where it belongs."""
    word = 0
    for at in range(length):
        word = (word ^ word >> 29 ^ (edges[at] + 1)) * _MULTIPLIER
    slot = word >> 24 & (len(table) - 1)
    while table[slot]:
        start = sets.offsets[table[slot] - 1]
        same = sets.offsets[table[slot]] - start == length
        for at in range(length):
            same = same and sets.edges[start + at] == edges[at]
        if same:
            break
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def _unite(bonds: EdgeSets, bound: int, table: Int32s, merged: Int32s, buffer: CutBuffer) -> None:
    """`bonds` rise in value, each with rising edges. This stops as soon as the buffer is full."""
    done = 0
    while done < len(bonds.values) + buffer.tally[SETS] and not should_end(buffer):
        is_bond = done < len(bonds.values)
        sets, row = (bonds, done) if is_bond else (buffer.sets, done - len(bonds.values))
        rest = sets.edges[sets.offsets[row] : sets.offsets[row + 1]]
        done += 1
        for bond in range(len(bonds.values)):
            value = sets.values[row] + bonds.values[bond]
            if value > bound:
                break
            if bonds.edges[bonds.offsets[bond]] >= rest[0]:
                continue
            start, length = bonds.offsets[bond], bonds.offsets[bond + 1] - bonds.offsets[bond]
            if _merge(bonds.edges[start : start + length], rest, merged):
                slot = _slot_of(table, buffer.sets, merged, length + len(rest))
                if not table[slot]:
                    if not add_set(buffer, merged, length + len(rest), value):
                        return
                    table[slot] = buffer.tally[SETS]
