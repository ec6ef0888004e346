"""Chains of degree-2 nodes within a block, where a flow search would waste most of its time.

A *chain* is a maximal path whose inner nodes have degree 2. A minimal cut is either two edges of
one chain, or takes at most one edge from each. So the search runs with every chain replaced by its
lightest edge, and the cuts that use its other edges are filled in afterwards.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import components, singletons
from cutstore.algorithms.edge_sets import CutBuffer, EdgeSets, add_set, should_end
from cutstore.algorithms.network import Network, from_edges
from cutstore.model.arrays import Int32s, Int64s, prefix_sums
from cutstore.runtime.jit import kernel


class Chains(NamedTuple):
    """Chain c is edges[first[c] : first[c + 1]], by rising weight. Most hold a single edge."""

    first: Int32s
    edges: Int32s
    weights: Int64s


def single_edges(network: Network) -> Chains:
    """Each edge as a chain of its own."""
    first = singletons(len(network.weights) + 1)
    return Chains(first, first[:-1], network.weights)


def shorten_chains(network: Network) -> tuple[Network, Int32s, Int32s, Chains]:
    """Replaces each chain by one edge with its least weight. O(n + m), plus sorting.

    The network must come from `split_blocks`, so that no two blocks share a node. Returns (the new
    network, the old number of each of its nodes, the chain of each of its edges, the chains). A
    block that is just a cycle is a chain without ends, and so gets no edge.
    """
    arc_counts = np.diff(network.first)
    if (arc_counts > 2).all():
        chains = single_edges(network)
        return network, singletons(network.size), chains.edges, chains
    # The two edges that meet at a node of degree 2 are in the same chain.
    inner = network.first[:-1][arc_counts == 2]
    meeting = network.arc_edges[inner], network.arc_edges[inner + 1]
    count, chain_of = components(len(network.weights), *meeting)
    order = np.arange(count) if count == len(chain_of) else np.lexsort((network.weights, chain_of))
    first = prefix_sums(np.bincount(chain_of, minlength=count)).astype(np.int32)
    chains = Chains(first, order.astype(np.int32), network.weights[order])
    # With the edges listed chain by chain, each two endpoints that remain are one chain's ends.
    is_end = (arc_counts != 2) & (arc_counts != 0)
    ends = np.column_stack((network.tails[order], network.heads[order])).ravel()
    at_end = np.flatnonzero(is_end[ends])
    renumbered = (np.cumsum(is_end, dtype=np.int32) - np.int32(1))[ends[at_end]]
    kept = chain_of[order[at_end[::2] // 2]]
    nodes = np.flatnonzero(is_end).astype(np.int32)
    weights = chains.weights[first[kept]]
    return (
        from_edges(len(nodes), renumbered[::2].copy(), renumbered[1::2].copy(), weights),
        nodes,
        kept,
        chains,
    )


@kernel
def pairs_within_chains(chains: Chains, bound: int, pair: Int32s, buffer: CutBuffer) -> None:
    """Adds each cut that is two edges of one chain and is within the bound. O(m + output).

    `pair` is scratch space for two edges.
    """
    first, edges, weights = chains
    for chain in range(len(first) - 1):
        for one in range(first[chain], first[chain + 1] - 1):
            if should_end(buffer):
                return
            for other in range(one + 1, first[chain + 1]):
                if weights[one] + weights[other] > bound:
                    break
                pair[0], pair[1] = edges[one], edges[other]
                add_set(buffer, pair, len(pair), weights[one] + weights[other])


@kernel
def expand_chains(
    cuts: EdgeSets, chains: Chains, bound: int, wheels: Int64s, chosen: Int32s, buffer: CutBuffer
) -> None:
    """Adds the cuts of the original network that these cuts of the shortened one stand for.

    Each given cut lists chains, and its value is that of their lightest edges, which must be within
    the bound. It stands for every choice of one edge from each chain that stays within the bound.
    The choices are counted off as on an odometer: a wheel moves on to its chain's next heavier
    edge, or if that does not fit, returns to the lightest and carries. O(output).

    `wheels` and `chosen` are scratch space, at least as long as the largest cut.
    """
    first, edges, weights = chains
    for row in range(len(cuts.values)):
        cut = cuts.edges[cuts.offsets[row] : cuts.offsets[row + 1]]
        for at in range(len(cut)):
            wheels[at], chosen[at] = first[cut[at]], edges[first[cut[at]]]
        value, at = cuts.values[row], 0
        while at < len(cut):
            if should_end(buffer):
                return
            add_set(buffer, chosen, len(cut), value)
            at = 0
            while at < len(cut):
                rest = value - weights[wheels[at]]
                turned = wheels[at] + 1
                fits = turned < first[cut[at] + 1] and rest + weights[turned] <= bound
                wheels[at] = turned if fits else first[cut[at]]
                chosen[at], value = edges[wheels[at]], rest + weights[wheels[at]]
                if fits:
                    break
                at += 1
