"""Roots whose only cut is the *star* of their own edges. Most are, where degrees are high.

The search would prove that with a flow for each neighbour, in O(degree²) a root. Instead, take the
best-ranked nodes H, which are far for every later root. A node v can send H at least

    sent(v) = w(v, H) + Σ min(w(v, y), w(y, H) / 2)    over its neighbours y outside H

Each y offers only half of its link to H, so that any two nodes can send this at once, apart from
the edge between them. So a side that holds neighbours u and v has a cut of at least
sent(u) + sent(v) − 2 w(u, v). If that passes the bound for every v, the root u has only its star.
Each size of H takes O(m).
"""

import numpy as np

from cutstore.algorithms.edge_sets import EdgeSets
from cutstore.algorithms.network import Network, simplified
from cutstore.model.arrays import Flags, Int32s

_LEAST_MEAN_DEGREE = 12
_SHRINK = 3  # of H, from one round to the next


def lone_roots(network: Network, ranks: Int32s, bound: int) -> Flags:
    """The roots that are alone on their side in all their cuts within the bound."""
    lone = np.zeros(network.size, bool)
    if not network.size or len(network.neighbours) < _LEAST_MEAN_DEGREE * network.size:
        return lone
    simple = simplified(network.size, network.tails, network.heads, network.weights)
    starts, weights, heads = simple.first[:-1], simple.arc_weights, simple.neighbours
    tails = np.repeat(np.arange(network.size, dtype=np.int32), np.diff(simple.first))
    later, most = ranks[heads] > ranks[tails], int(ranks.max()) + 1
    while count := most // _SHRINK:
        into = ranks[heads] < count
        halves = np.add.reduceat(weights * into, starts) // 2
        sent = np.add.reduceat(np.where(into, weights, np.minimum(weights, halves[heads])), starts)
        doubtful = later & (sent[tails] + sent[heads] - 2 * weights <= bound)
        proved = (ranks >= count) & ~np.logical_or.reduceat(doubtful, starts)
        lone |= proved
        if not proved[ranks < most].any():
            break
        most = count
    return lone


def stars(network: Network, nodes: Flags, bound: int) -> EdgeSets:
    """The cuts around these nodes that are within the bound. Within a block they are minimal."""
    chosen = np.flatnonzero(nodes & (network.degrees <= bound))
    return EdgeSets(network.first.astype(np.int64), network.arc_edges, network.degrees).take(chosen)
