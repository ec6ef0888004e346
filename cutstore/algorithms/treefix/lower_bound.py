"""A quick lower bound on the number of cuts, so that a hopeless build stops at once."""

import math

import numpy as np

from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import rooted
from cutstore.algorithms.treefix.single import subtree_values
from cutstore.model.arrays import Int32s


def surely_exceeds(network: Network, tree: Int32s, bound: int, limit: int) -> bool:
    """Whether one tree already proves that more than `limit` cuts lie within the bound. O(m).

    Any j tree edges give a cut of their own, no heavier than their j subtrees' cuts together.
    """
    values = np.sort(subtree_values(network, rooted(network, tree))[1:])
    count = 0
    for edges in range(1, network.size):
        cheap = int(np.searchsorted(values, bound // edges, side="right"))
        count += math.comb(cheap, edges)
        if count > limit or cheap < edges:
            break
    return count > limit
