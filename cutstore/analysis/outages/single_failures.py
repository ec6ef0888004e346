"""What each vertex or edge cuts off by itself, from one depth-first search. O(n + m).

A subtree falls away with its parent if it heads a block, and with an edge if that is all its block.
The search starts at a node that is tied to all the anchors, so nothing that falls away has one.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.blocks import find_blocks
from cutstore.algorithms.network import from_edges
from cutstore.model.arrays import Int64s, prefix_sums
from cutstore.model.graph import Graph, anchors, demand_units


class Failures(NamedTuple):
    """The vertices or edges that cut something off, by rising number."""

    failed: Int64s
    sizes: Int64s  # of the islands together
    lost: Int64s  # in units of demand


class _Subtrees(NamedTuple):
    """The subtrees that head a block, in the order of the blocks."""

    parents: Int64s  # -1 for the node above the anchors
    sizes: Int64s
    demands: Int64s
    starts: Int64s  # in `vertices`
    vertices: Int64s  # in the order of the search
    blocks: Int64s  # by edge; -1 for one that connects nothing


def vertex_failures(graph: Graph) -> Failures:
    """A failed vertex loses its own demand too."""
    count, demand, subtrees = graph.vertex_count, demand_units(graph), _subtrees(graph)
    real = subtrees.parents >= 0
    sizes, lost = (
        np.bincount(subtrees.parents[real], each[real], count).astype(np.int64)
        for each in (subtrees.sizes, subtrees.demands)
    )
    lost += demand
    if anchors(graph) is None:  # the mainland is the largest part, which may be one of the subtrees
        largest = _largest_below(subtrees, count - 1 - sizes)
        parents = subtrees.parents[largest]
        sizes[parents] = count - 1 - subtrees.sizes[largest]
        lost[parents] = demand.sum() - subtrees.demands[largest]
    failed = np.flatnonzero(sizes)
    return Failures(failed, sizes[failed], lost[failed])


def edge_failures(graph: Graph) -> Failures:
    """These are the bridges."""
    subtrees = _subtrees(graph)
    live = np.flatnonzero(subtrees.blocks >= 0)
    blocks = subtrees.blocks[live]
    alone = (np.bincount(blocks)[blocks] == 1) & (subtrees.parents[blocks] >= 0)
    sizes, lost = subtrees.sizes[blocks[alone]], subtrees.demands[blocks[alone]]
    outer = (2 * sizes > graph.vertex_count) & (anchors(graph) is None)
    sizes[outer], lost[outer] = (
        graph.vertex_count - sizes[outer],
        demand_units(graph).sum() - lost[outer],
    )
    return Failures(live[alone], sizes, lost)


def _subtrees(graph: Graph) -> _Subtrees:
    live = np.flatnonzero(graph.live)
    served = anchors(graph)
    roots = np.zeros(1, np.int64) if served is None else np.flatnonzero(served)
    tails = np.concatenate((graph.sources[live] + 1, 0 * roots)).astype(np.int32)
    heads = np.concatenate((graph.targets[live] + 1, roots + 1)).astype(np.int32)
    network = from_edges(graph.vertex_count + 1, tails, heads, np.ones(len(tails), np.int64))
    _, (order, ends, parent, home) = find_blocks(network)
    nodes = np.argsort(order)
    tops = nodes[1:][home[nodes[1:]] != home[parent[nodes[1:]]]]
    sums = prefix_sums(demand_units(graph)[nodes[1:] - 1])
    starts, stops = order[tops].astype(np.int64) - 1, ends[tops].astype(np.int64) - 1
    blocks = np.full(graph.edge_count, -1)
    blocks[live] = home[np.where(order[tails] > order[heads], tails, heads)][: len(live)]
    parents = parent[tops].astype(np.int64) - 1
    return _Subtrees(
        parents, stops - starts, sums[stops] - sums[starts], starts, nodes[1:] - 1, blocks
    )


def _largest_below(subtrees: _Subtrees, rest: Int64s) -> Int64s:
    """Under each vertex the largest subtree, if it outgrows the rest, which has vertex 0.

    Of equals it is the one with the first vertex. Ties nest only by halves, so they cost little.
    """
    parents, sizes = subtrees.parents, subtrees.sizes
    most = np.zeros(len(rest) + 1, np.int64)
    np.maximum.at(most, parents, sizes)
    chosen = np.flatnonzero((parents >= 0) & (sizes == most[parents]) & (sizes > rest[parents]))
    firsts = np.zeros(len(chosen), np.int64)
    for at in np.flatnonzero(np.bincount(parents[chosen])[parents[chosen]] > 1):
        start = subtrees.starts[chosen[at]]
        firsts[at] = subtrees.vertices[start : start + sizes[chosen[at]]].min()
    chosen = chosen[np.argsort(firsts, kind="stable")]
    largest: Int64s = chosen[np.unique(parents[chosen], return_index=True)[1]]
    return largest
