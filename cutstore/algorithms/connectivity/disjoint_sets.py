"""Union-find with path halving, and connected components. O(log n) amortised an operation."""

import numpy as np

from cutstore.model.arrays import Int32s
from cutstore.runtime.jit import helper, kernel


@helper
def find(leader: Int32s, item: int) -> int:
    """The representative of the item's set."""
    while leader[item] != item:
        leader[item] = leader[leader[item]]
        item = leader[item]
    return item


@helper
def unite(leader: Int32s, item: int, other: int) -> bool:
    """Joins two sets under the smaller representative, and says whether they were apart."""
    item, other = find(leader, item), find(leader, other)
    if item < other:
        leader[other] = item
    else:
        leader[item] = other
    return item != other


@kernel
def number_sets(leader: Int32s) -> int:
    """Overwrites sets made by `unite` with numbers from 0, and returns their count. O(n)."""
    count = 0
    for item in range(len(leader)):
        if leader[item] == item:
            leader[item] = count
            count += 1
        else:
            leader[item] = leader[leader[item]]  # a leader is smaller, so it is numbered already
    return count


@kernel
def unite_until_connected(leader: Int32s, tails: Int32s, heads: Int32s) -> int:
    """Joins the ends of each edge in turn. Returns the edge that connects everything, or -1."""
    sets = len(leader)
    for edge in range(len(tails)):
        if unite(leader, tails[edge], heads[edge]):
            sets -= 1
            if sets == 1:
                return edge
    return -1


def singletons(count: int) -> Int32s:
    """`count` sets of one item each."""
    return np.arange(count, dtype=np.int32)


def components(count: int, tails: Int32s, heads: Int32s) -> tuple[int, Int32s]:
    """The number of connected components, and the component of each vertex."""
    leader = singletons(count)
    unite_until_connected(leader, tails, heads)
    return number_sets(leader), leader
