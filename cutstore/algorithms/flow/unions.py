"""The cuts that are not minimal. Each is a union of minimal cuts that share no edge.

Such a cut splits into a minimal cut that holds its lowest-numbered edge, and a remainder that is a
cut with only higher-numbered edges. So every cut found is extended, in turn, by each minimal cut
that fits the bound and has an edge numbered below all of its own. A cut can still arise in several
ways, so a hash table removes the duplicates. Time O(pairs of cuts whose values fit the bound).
"""

import numpy as np

from cutstore.algorithms.edge_sets import SETS, CutBuffer, EdgeSets, add_set, collect, should_end
from cutstore.model.arrays import Flags, Int32s
from cutstore.runtime.jit import helper, kernel

_MULTIPLIER = 0x5851F42D4C957F2D


def unions_of(stop: Flags, bonds: EdgeSets, bound: int, limit: int) -> EdgeSets:
    """A worker's task: every union of two or more minimal cuts that is within the bound."""
    bonds = _in_order(bonds)
    scratch = np.empty(len(bonds.edges), np.int32)
    return collect(
        lambda buffer: _unite(bonds, bound, _table(buffer), scratch, buffer), limit, stop
    )


def products_of(stop: Flags, ones: EdgeSets, others: EdgeSets, bound: int, limit: int) -> EdgeSets:
    """Every union within the bound of one set from each list, where the two share no edge."""
    ones, others = _in_order(ones), _in_order(others)
    scratch = np.empty(len(ones.edges) + len(others.edges), np.int32)

    def fill(buffer: CutBuffer) -> None:
        _multiply(ones, others, bound, _table(buffer), scratch, buffer)

    return collect(fill, limit, stop)


def _in_order(sets: EdgeSets) -> EdgeSets:
    """The sets sorted by value, with the edges of each one sorted too."""
    sets = sets.take(np.argsort(sets.values))
    rows = np.repeat(np.arange(len(sets.values)), np.diff(sets.offsets))
    return sets._replace(edges=sets.edges[np.lexsort((sets.edges, rows))])


def _table(buffer: CutBuffer) -> Int32s:
    """An empty hash table for the buffer's sets. Its size is a power of two, at most 3/4 filled."""
    return np.zeros(1 << (len(buffer.sets.values) * 4 // 3).bit_length(), np.int32)


@helper
def _merge(one: Int32s, other: Int32s, merged: Int32s) -> bool:
    """Merges two sorted lists into `merged`. Stops and returns False if they share an entry."""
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
    """Looks up the sorted set `edges[:length]` in the hash table, by linear probing.

    Returns the slot that holds the set, or else the empty slot where it belongs. A slot holds 1 + a
    row of `sets`, or 0 if it is empty.
    """
    word = 0
    for at in range(length):
        word = int(np.int64((word ^ word >> 29 ^ (edges[at] + 1)) * _MULTIPLIER))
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


@helper
def _add_union(
    one: Int32s, other: Int32s, value: int, table: Int32s, merged: Int32s, buffer: CutBuffer
) -> bool:
    """Adds the union of two sorted sets to the buffer and the table, if it is disjoint and new.

    Returns False if the buffer was too full to take it, and True otherwise, even if nothing was
    added. `merged` is scratch space.
    """
    if _merge(one, other, merged):
        slot = _slot_of(table, buffer.sets, merged, len(one) + len(other))
        if not table[slot]:
            if not add_set(buffer, merged, len(one) + len(other), value):
                return False
            table[slot] = buffer.tally[SETS]
    return True


@kernel
def _unite(bonds: EdgeSets, bound: int, table: Int32s, merged: Int32s, buffer: CutBuffer) -> None:
    """Adds each disjoint union of two or more `bonds` within the bound, until the buffer is full.

    The buffer is also the work queue: first each bond is extended, and then each union that has
    been added. `bonds` must come from `_in_order`, and `table` from `_table`.
    """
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
            edges = bonds.edges[bonds.offsets[bond] : bonds.offsets[bond + 1]]
            if not _add_union(edges, rest, value, table, merged, buffer):
                return


@kernel
def _multiply(
    ones: EdgeSets, others: EdgeSets, bound: int, table: Int32s, merged: Int32s, buffer: CutBuffer
) -> None:
    """Adds each disjoint union of a set from each list within the bound, until the buffer is full.

    Both lists must come from `_in_order`, and `table` from `_table`. It tries only the pairs whose
    values fit the bound, each in O(its edges).
    """
    for row in range(len(ones.values)):
        one = ones.edges[ones.offsets[row] : ones.offsets[row + 1]]
        for at in range(len(others.values)):
            value = ones.values[row] + others.values[at]
            if value > bound or should_end(buffer):
                break
            other = others.edges[others.offsets[at] : others.offsets[at + 1]]
            if not _add_union(one, other, value, table, merged, buffer):
                return
