"""Biconnected blocks (Hopcroft and Tarjan, 1973). A minimal cut lies within one. O(n + m)."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.network import Network, from_edges
from cutstore.model.arrays import Int32s
from cutstore.runtime.jit import kernel

_UNSEEN = -1


class DepthFirst(NamedTuple):
    """A depth-first search from node 0, with arrays by node. v's subtree is order[v] : ends[v]."""

    order: Int32s
    ends: Int32s
    parent: Int32s
    home: Int32s  # the block of the edge to its parent; -1 for node 0


def find_blocks(network: Network) -> tuple[int, DepthFirst]:
    """The number of blocks of a connected network, and the depth-first search that found them."""
    search = DepthFirst(*np.full((4, network.size), _UNSEEN, np.int32))
    scratch = tuple(np.zeros((3, network.size), np.int32))
    return _find_blocks(network.first, network.neighbours, scratch, search), search


def split_blocks(network: Network) -> tuple[Network, Int32s]:
    """The same edges with the blocks pulled apart, and each node's block.

    A node stays in the block of the edge by which a depth-first search reached it. Each block has
    one more node, the one that it hangs from, and gets its own copy of that.
    """
    size = network.size
    count, (order, _, _, home) = find_blocks(network)
    if count == 1:
        return network, np.zeros(size, np.int32)
    tails, heads = network.tails, network.heads
    block = np.where(order[tails] > order[heads], home[tails], home[heads])
    tails, heads = (
        np.where(home[end] == block, end, block + np.int32(size)) for end in (tails, heads)
    )
    blocks = np.concatenate((home, np.arange(count, dtype=np.int32)))
    return from_edges(size + count, tails, heads, network.weights), blocks


@kernel
def _find_blocks(
    first: Int32s, neighbours: Int32s, scratch: tuple[Int32s, ...], search: DepthFirst
) -> int:
    """Fills in `search`, and returns the number of blocks."""
    order, ends, parent, home = search
    size = len(order)
    visited, lowest, scanned = scratch
    order[0] = 0
    node, clock = 0, 1
    while node != _UNSEEN:
        if first[node] + scanned[node] == first[node + 1]:
            if node:
                lowest[parent[node]] = min(lowest[parent[node]], lowest[node])
            ends[node] = clock
            node = parent[node]
            continue
        other = neighbours[first[node] + scanned[node]]
        scanned[node] += 1
        if order[other] == _UNSEEN:
            order[other] = lowest[other] = clock
            visited[clock], parent[other] = other, node
            node, clock = other, clock + 1
        else:
            lowest[node] = min(lowest[node], order[other])
    count = 0
    for step in range(1, size):
        node = visited[step]
        if lowest[node] >= order[parent[node]]:  # nothing below reaches above its parent
            home[node] = count
            count += 1
        else:
            home[node] = home[parent[node]]
    return count
