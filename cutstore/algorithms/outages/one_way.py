"""What loses supply where some links carry it one way only."""

import numpy as np

from cutstore.algorithms.regions import Links
from cutstore.model.arrays import Flags, Int32s, Int64s, prefix_sums
from cutstore.model.graph import BACKWARD, FORWARD, Graph, demand_units
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import check_stop


def directed_effects(stop: Flags, graph: Graph, outages: tuple[Ragged, Ragged]) -> Int64s:
    """The task: for each outage, the surviving vertices that lose supply, and their demand.

    An outage is given as its edges' rows and its vertices. Each takes one search, in O(n + m). A
    vertex that has no supply even when nothing fails does not count.
    """
    assert graph.one_way is not None
    assert graph.supply is not None
    ahead = np.flatnonzero(graph.live & (graph.one_way != BACKWARD))
    back = np.flatnonzero(graph.live & (graph.one_way != FORWARD))
    tails = np.append(graph.sources[ahead], graph.targets[back])
    order = np.argsort(tails, kind="stable")
    links = Links(
        prefix_sums(np.bincount(tails, minlength=graph.vertex_count)).astype(np.int32),
        np.append(graph.targets[ahead], graph.sources[back])[order],
        np.append(ahead, back)[order].astype(np.int32),
    )
    edges, vertices = (Ragged(each.offsets, each.items.astype(np.int32)) for each in outages)
    supply, demand = np.flatnonzero(graph.supply), demand_units(graph)
    totals = np.zeros((len(edges.offsets) - 1, 2), np.int64)
    _effects(links, supply, demand, graph.edge_count, edges, vertices, stop, totals)
    check_stop(stop)
    return totals


@kernel
def _effects(
    links: Links,
    supply: Int64s,
    demand: Int64s,
    edge_count: int,
    edges: Ragged,
    vertices: Ragged,
    stop: Flags,
    totals: Int64s,
) -> None:
    """Round 0 has no failure, and shows what is served at all."""
    down, seen = np.full(edge_count, -1), np.full(len(demand), -1)
    queue: Int32s = np.empty(len(demand), np.int32)
    served, all_count, all_demand = np.zeros(len(demand), np.bool_), 0, 0
    for state in range(len(totals) + 1):
        if stop[0]:
            return
        count = kept = length = 0
        if state:
            for at in range(edges.offsets[state - 1], edges.offsets[state]):
                down[edges.items[at]] = state
            for at in range(vertices.offsets[state - 1], vertices.offsets[state]):
                node = vertices.items[at]
                seen[node], count = state, count + served[node]
                kept += demand[node] * served[node]
        for node in supply:
            if seen[node] != state:
                seen[node], queue[length] = state, node
                length += 1
        done = 0
        while done < length:
            node, done = queue[done], done + 1
            served[node], kept = True, kept + demand[node]
            for arc in range(links.first[node], links.first[node + 1]):
                if down[links.edges[arc]] != state and seen[links.heads[arc]] != state:
                    seen[links.heads[arc]], queue[length] = state, links.heads[arc]
                    length += 1
        if state:
            totals[state - 1, 0] = all_count - count - length
            totals[state - 1, 1] = all_demand - kept
        else:
            all_count, all_demand = length, kept
