"""Roots whose only cut is the *star* of their own edges, as most are where degrees are high.

The search would prove that with a flow for each neighbour, in O(degree²) a root. Instead, take a
set H of the best-ranked nodes, which are on the other side of every cut of a later root. With w for
the total weight of the edges between nodes, a node v can send H a flow of at least

    sent(v) = w(v, H) + Σ min(w(v, y), w(y, H) / 2)    over its neighbours y outside H

Each y offers only half of its capacity into H, so that any two nodes can send this at once, apart
from the edge between them. So a side that holds neighbours u and v has a cut of at least
sent(u) + sent(v) − 2 w(u, v). If that passes the bound for every neighbour v that ranks after u,
the root u has only its star. Each size of H takes O(m).
"""

import numpy as np

from cutstore.algorithms.edge_sets import EdgeSets
from cutstore.algorithms.network import Network, simplified
from cutstore.model.arrays import Flags, Int32s

_LEAST_MEAN_DEGREE = 12
_SHRINK = 3  # of H, from one round to the next


def lone_roots(network: Network, ranks: Int32s, bound: int) -> Flags:
    """By node: whether it is proved to be alone on its side in all its cuts within the bound.

    False proves nothing, and sparse networks are not tested at all. H starts as the best third of
    the ranks. It shrinks each round so that better-ranked roots are tested too, until a round
    proves none of the roots that it is the first to test.
    """
    lone = np.zeros(network.size, bool)
    if not network.size or len(network.neighbours) < _LEAST_MEAN_DEGREE * network.size:
        return lone
    simple = simplified(network.size, network.tails, network.heads, network.weights)
    starts, weights, heads = simple.first[:-1], simple.arc_weights, simple.neighbours
    tails = np.repeat(np.arange(network.size, dtype=np.int32), np.diff(simple.first))
    later, tested_from = ranks[heads] > ranks[tails], int(ranks.max()) + 1
    while h_size := tested_from // _SHRINK:
        into_h = ranks[heads] < h_size
        halves = np.add.reduceat(weights * into_h, starts) // 2
        sent = np.add.reduceat(
            np.where(into_h, weights, np.minimum(weights, halves[heads])), starts
        )
        doubtful = later & (sent[tails] + sent[heads] - 2 * weights <= bound)
        proved = (ranks >= h_size) & ~np.logical_or.reduceat(doubtful, starts)
        lone |= proved
        if not proved[ranks < tested_from].any():
            break
        tested_from = h_size
    return lone


def stars(network: Network, nodes: Flags, bound: int) -> EdgeSets:
    """The stars of the flagged nodes that are within the bound. In a block they are minimal."""
    chosen = np.flatnonzero(nodes & (network.degrees <= bound))
    return EdgeSets(network.first.astype(np.int64), network.arc_edges, network.degrees).take(chosen)
