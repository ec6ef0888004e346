"""What each vertex or edge cuts off by itself, from one depth-first search. O(n + m).

A subtree falls away with its parent if it heads a block, and with an edge if that is all its block.
The search starts at a node that is tied to all the anchors, so nothing that falls away has one.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.blocks import find_blocks
from cutstore.algorithms.network import from_edges
from cutstore.model.arrays import Int64s, prefix_sums
from cutstore.model.graph import Graph, anchors, demand_units


class _Subtrees(NamedTuple):
    """The subtrees that head a block, in the order of the blocks."""

    parents: Int64s  # -1 for the node above the anchors
    totals: Int64s  # the number of its vertices, and their demand
    starts: Int64s  # in `vertices`
    vertices: Int64s  # in the order of the search
    bridges: Int64s  # the row of its block's only edge, or -1 if the block has several


def single_effects(graph: Graph, kind: str) -> Int64s:
    """For each edge or for each vertex: the number of vertices on its islands, and their demand."""
    subtrees, demand = _subtrees(graph), demand_units(graph)
    if kind == "edge":
        causes, own = subtrees.bridges, np.zeros((graph.edge_count, 2), np.int64)
    else:
        causes, own = subtrees.parents, np.column_stack((np.ones_like(demand), demand))
    surviving = np.array([graph.vertex_count, demand.sum()]) - own
    falling = np.flatnonzero(causes >= 0)
    totals = np.zeros(own.shape, np.int64)
    for column in range(2):
        np.add.at(totals[:, column], causes[falling], subtrees.totals[falling, column])
    if anchors(graph) is None:
        mainlands = _largest_parts(subtrees, causes, surviving[:, 0] - totals[:, 0])
        totals[causes[mainlands]] = surviving[causes[mainlands]] - subtrees.totals[mainlands]
    return totals


def _subtrees(graph: Graph) -> _Subtrees:
    """The subtrees of a depth-first tree that one failure detaches, in linear time.

    The tree starts at an extra node that is joined to every source. Each 2-connected block hangs
    from one vertex, whose failure detaches all below it. A block of one edge is a bridge.
    """
    live = np.flatnonzero(graph.live)
    served = anchors(graph)
    roots = np.zeros(1, np.int64) if served is None else np.flatnonzero(served)
    tails = np.concatenate((graph.sources[live] + 1, np.zeros_like(roots))).astype(np.int32)
    heads = np.concatenate((graph.targets[live] + 1, roots + 1)).astype(np.int32)
    network = from_edges(graph.vertex_count + 1, tails, heads, np.ones(len(tails), np.int64))
    _, (order, ends, parent, home) = find_blocks(network)
    nodes = np.argsort(order)
    tops = nodes[1:][home[nodes[1:]] != home[parent[nodes[1:]]]]
    sums = prefix_sums(demand_units(graph)[nodes[1:] - 1])
    starts, stops = order[tops].astype(np.int64) - 1, ends[tops].astype(np.int64) - 1
    totals = np.column_stack((stops - starts, sums[stops] - sums[starts]))
    blocks = home[np.where(order[tails] > order[heads], tails, heads)][: len(live)]
    alone = np.bincount(blocks)[blocks] == 1
    parents, bridges = parent[tops].astype(np.int64) - 1, np.full(len(tops), -1)
    bridges[blocks[alone]] = live[alone]
    bridges[parents < 0] = -1  # such a block also has the extra edges to the anchors
    return _Subtrees(parents, totals, starts, nodes[1:] - 1, bridges)


def _largest_parts(subtrees: _Subtrees, causes: Int64s, rest: Int64s) -> Int64s:
    """With no supply, the largest part keeps its service. These subtrees are that part.

    `causes` has the element whose failure detaches each subtree, or -1 if none does. `rest` is, by
    cause, the size of the part with vertex 0, which wins a tie. Tied subtrees are scanned for their
    lowest vertex. Each is at most half of any around it, so that is O(n log n).
    """
    sizes, most = subtrees.totals[:, 0], np.zeros(len(rest) + 1, np.int64)
    np.maximum.at(most, causes, sizes)
    chosen = np.flatnonzero((causes >= 0) & (sizes == most[causes]) & (sizes > rest[causes]))
    firsts = np.zeros(len(chosen), np.int64)
    for at in np.flatnonzero(np.bincount(causes[chosen])[causes[chosen]] > 1):
        start = subtrees.starts[chosen[at]]
        firsts[at] = subtrees.vertices[start : start + sizes[chosen[at]]].min()
    chosen = chosen[np.argsort(firsts, kind="stable")]
    largest: Int64s = chosen[np.unique(causes[chosen], return_index=True)[1]]
    return largest
