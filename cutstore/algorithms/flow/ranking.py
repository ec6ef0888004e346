"""Ranking the nodes of each block, which gives every cut one root to be found from.

Rank 0 is the best. The root of a cut is the best-ranked node that the cut separates from rank 0, so
in the search of a root all better-ranked nodes are *far*, that is, on the other side. The roots can
be searched in any order, and any ranking gives the same cuts.

In a random ranking the root of rank r searches about 1 / r of the block, which is O(m log n) in
all. In a breadth-first one every root borders on far nodes, so a mesh takes O(m), but on a ring
each root walks the long way round. So the first attempt ranks breadth first, and if that proves
slow the later ones rank at random.

In a long, narrow graph with uneven weights, the narrowest place between a root and the far nodes is
usually distant. Each step of the search then scans the whole way there, so a root's time is
quadratic in its distance from the far nodes. Every random ranking has roots for which that distance
is long. So one late attempt puts the √n best-ranked nodes *in line*: it sorts them into
breadth-first order. In such a graph, each of them is then about √n from the one before it.
"""

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import singletons
from cutstore.algorithms.connectivity.regions import Links
from cutstore.algorithms.flow.state import Ranked
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Array, Flags, Int32s

LARGE_BLOCK = 1024  # nodes. A smaller block is quick in any ranking
_LARGEST_CORE = 32
_STREAM = 3  # of random numbers. The others are used by the packing and the cycle marks
_HUB = 16  # a node with this many times the mean number of arcs is a hub
_MOST_ARCS_READ = 1024  # of one node in a core, so that dense graphs cost no long loop


def at_random(network: Network, seed: int, attempt: int) -> Array:
    """Returns a random permutation of the nodes, which is different for each attempt.

    Ranked so, a root is likely to have far nodes nearby, whatever the graph's shape. The random
    stream is not that of the bare seed. Graphs are often shuffled with that one, and the same
    permutation here would undo the shuffle.
    """
    return np.random.default_rng([seed, _STREAM, attempt]).permutation(network.size)


def line_lengths(sizes: Array) -> Array:
    """For blocks of these sizes, how many of the best-ranked nodes are put in line."""
    return np.sqrt(sizes).astype(int)


def ranked(
    network: Network, blocks: Int32s, bound: int, order: Array, line: Array | None = None
) -> Ranked:
    """Returns the network with the nodes of each block ranked. `blocks` gives each node's block.

    Nodes of high weighted degree rank first, which keeps the roots' sides small, and the
    permutation `order` breaks the ties. Degrees count only by their power of two, or a corridor
    that narrows would be ranked along its length. Among equals a hub comes last, since as an early
    root its many light arcs would need long augmenting paths. In a large block, the nodes of
    `_core` are then moved to the front.

    To put nodes in line, pass each node's position in a breadth-first order as `line`.
    """
    magnitudes = np.frexp(network.degrees)[1].astype(np.uint8)
    # The outer complement reverses the order: larger magnitudes sort first, and then non-hubs.
    classes = ~(2 * magnitudes + ~_is_hub(network, np.diff(network.first)))
    order = order[np.argsort(classes[order], kind="stable")]
    sizes, ranks = np.bincount(blocks), np.empty(network.size, np.int32)
    if len(sizes) > 1:
        order = order[np.argsort(blocks[order], kind="stable")]
    starts = np.cumsum(sizes) - sizes
    for block in np.flatnonzero(sizes >= LARGE_BLOCK):
        members = order[starts[block] : starts[block] + sizes[block]]
        if line is not None:
            best = members[: line_lengths(sizes[block])]
            best[:] = best[np.argsort(line[best])]
        core = _core(network, int(members[0]), bound)
        members[:] = np.concatenate((core, members[~np.isin(members, core)]))
    ranks[order] = np.arange(network.size) - np.repeat(starts, sizes)
    return _with_ranks(network, ranks)


def ranked_pair(network: Network, target: int) -> Ranked:
    """Node 0 has rank 0 and the target rank 1. No other node will be a root."""
    ranks = np.full(network.size, 2, np.int32)
    ranks[[0, target]] = 0, 1
    return _with_ranks(network, ranks)


def _is_hub(network: Network, arcs: Array) -> Flags:
    """Whether nodes with these numbers of arcs have over _HUB times the mean number."""
    return arcs > _HUB * len(network.neighbours) / max(network.size, 1)


def _with_ranks(network: Network, ranks: Int32s) -> Ranked:
    """Returns the network with these ranks, and with each arc's opposite arc worked out."""
    # The XOR of an edge's two arcs with one of them is the other.
    arcs, both = singletons(len(network.neighbours)), np.zeros(len(network.weights), np.int32)
    np.bitwise_xor.at(both, network.arc_edges, arcs)
    arcs ^= both[network.arc_edges]
    links = Links(network.first, network.neighbours, network.arc_edges)
    return Ranked(links, arcs, network.arc_weights, ranks)


def _core(network: Network, first: int, bound: int) -> list[int]:
    """Returns the best-ranked node `first`, followed by the nodes around it that are to rank next.

    They are far for every other root. If the flow that can reach them were within the bound, a
    distant root would search the whole block. So a breadth-first ball grows around `first` until
    the edges that leave it weigh more than the bound, and then to about twice that many nodes. It
    leaves out hubs, and never has more than _LARGEST_CORE nodes.
    """
    queue, count, border = [first], 0, 0
    while count < min(len(queue), _LARGEST_CORE // 2) and border <= bound:
        node = queue[count]
        for arc in range(network.first[node], network.first[node + 1])[:_MOST_ARCS_READ]:
            other, weight = int(network.neighbours[arc]), int(network.arc_weights[arc])
            border += -weight if other in queue[:count] else weight
            is_hub = _is_hub(network, network.first[other + 1] - network.first[other])
            if len(queue) < _LARGEST_CORE and other not in queue and not is_hub:
                queue.append(other)
        count += 1
    return queue[: 2 * count - 1]
