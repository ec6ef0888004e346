"""The graph as the algorithms see it: numbered nodes, positive integer weights, no loops."""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import kernel


class Network(NamedTuple):
    """A list of edges, and adjacency lists in which each edge is an arc from either end."""

    tails: Int32s
    heads: Int32s
    weights: Int64s
    degrees: Int64s  # weighted
    first: Int32s  # the arcs that leave node v are first[v] : first[v + 1]
    neighbours: Int32s  # by arc
    arc_weights: Int64s
    arc_edges: Int32s

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.degrees)


def from_edges(size: int, tails: Int32s, heads: Int32s, weights: Int64s) -> Network:
    """The network with exactly these edges, in this order. O(n + m)."""
    arcs = 2 * len(tails)
    network = Network(
        tails,
        heads,
        weights,
        degrees=np.zeros(size, np.int64),
        first=np.zeros(size + 1, np.int32),
        neighbours=np.empty(arcs, np.int32),
        arc_weights=np.empty(arcs, np.int64),
        arc_edges=np.empty(arcs, np.int32),
    )
    _link_arcs(network)
    return network


def simplified(size: int, tails: Int32s, heads: Int32s, weights: Int64s) -> Network:
    """The network with parallel edges added up, and loops and zero weights left out. O(n + m)."""
    merged = np.empty_like(tails), np.empty_like(heads), np.empty_like(weights)
    scratch = np.zeros(size + 1, np.int32), np.zeros(size, np.int32)
    count = _merge_parallel(tails, heads, weights, *scratch, merged)
    return from_edges(size, merged[0][:count], merged[1][:count], merged[2][:count])


def quotient(network: Network, node_of: Int32s, size: int) -> Network:
    """The network after contracting each node into `node_of[node]`."""
    return simplified(size, node_of[network.tails], node_of[network.heads], network.weights)


@kernel
def _link_arcs(network: Network) -> None:
    """Fills in the degrees and arcs by a counting sort."""
    tails, heads, weights, degrees, first, neighbours, arc_weights, arc_edges = network
    for edge in range(len(tails)):
        for end in (tails[edge], heads[edge]):
            first[end] += 1
            degrees[end] += weights[edge]
    for node in range(len(degrees)):
        first[node + 1] += first[node]
    for edge in range(len(tails) - 1, -1, -1):
        for near, far in ((tails[edge], heads[edge]), (heads[edge], tails[edge])):
            first[near] -= 1
            neighbours[first[near]] = far
            arc_weights[first[near]], arc_edges[first[near]] = weights[edge], edge


@kernel
def _merge_parallel(
    tails: Int32s,
    heads: Int32s,
    weights: Int64s,
    stops: Int32s,
    kept_before: Int32s,
    out: tuple[Int32s, Int32s, Int64s],
) -> int:
    """Adds up parallel edges into `out`, by bucketing on the lower end. Returns the new count."""
    lows, highs, sums = out
    size = len(kept_before)  # by node: one past the last kept edge with that upper end
    for edge in range(len(tails)):
        if tails[edge] != heads[edge] and weights[edge] > 0:
            stops[min(tails[edge], heads[edge]) + 1] += 1
    for node in range(size):
        stops[node + 1] += stops[node]
    for edge in range(len(tails)):
        if tails[edge] != heads[edge] and weights[edge] > 0:
            low = min(tails[edge], heads[edge])
            highs[stops[low]] = max(tails[edge], heads[edge])
            sums[stops[low]] = weights[edge]
            stops[low] += 1
    count = start = 0
    for node in range(size):
        group = count
        for index in range(start, stops[node]):
            high = highs[index]
            if kept_before[high] > group:
                sums[kept_before[high] - 1] += sums[index]
            else:
                lows[count], highs[count], sums[count] = node, high, sums[index]
                count += 1
                kept_before[high] = count
        start = stops[node]
    return count
