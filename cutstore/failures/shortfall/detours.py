"""The edges whose flow plainly has a way round, so that their failure needs no repair.

A repair costs its detour, which on a long ring is the whole ring for every edge. But if an edge's
ends stay joined by edges that all have room for its flow in both directions, its failure adds
nothing. One search for bridges tells that for all the edges with flows of a like size.
"""

import numpy as np

from cutstore.algorithms.connectivity.cycle_marks import cycle_marks
from cutstore.algorithms.connectivity.disjoint_sets import components
from cutstore.algorithms.network import from_edges
from cutstore.failures.shortfall.balances import Served
from cutstore.model.arrays import Flags, groups


def has_detour(served: Served) -> Flags:
    """By edge: True only if its failure adds nothing. O(m) for each power of four in the flows."""
    network, size = served.network, len(served.in_pocket)
    arcs = len(network.heads)
    flows, rooms = np.abs(network.empty - served.cells)[:arcs:2], served.cells[:arcs].reshape(-1, 2)
    rooms, (heads, tails) = rooms.min(axis=1), network.heads.reshape(-1, 2).T
    found = np.asarray(flows == 0)
    for magnitude, edges in groups((np.frexp(flows)[1] + 1) // 2):
        if not magnitude:
            continue
        roomy = np.flatnonzero(rooms >= flows[edges].max())
        part = components(size, tails[roomy], heads[roomy])[1]
        marks = cycle_marks(from_edges(size, tails[roomy], heads[roomy], rooms[roomy]), seed=0)[0]
        bridges = roomy[~marks.any(axis=1)]  # any other edge has the mark 0 only by rare chance
        found[edges] = (part[tails[edges]] == part[heads[edges]]) & ~np.isin(edges, bridges)
    return found
