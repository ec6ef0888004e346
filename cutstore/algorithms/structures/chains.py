"""All the minimum cuts that one maximum flow proves, as a chain of growing sides.

A side is a minimum cut between the source and the sinks exactly if no arc with residual capacity
leaves it (Picard and Queyranne, 1980). So the strong components of the residual graph that reach no
sink can be added one at a time, and each step gives such a side.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.flow.state import Ranked
from cutstore.algorithms.structures.flows import LocalFlow
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, records

_WAITING, _REACHES_A_SINK = -1, -2  # in place of a node's step


class Counters:
    """The variables of the chain in hand."""

    steps: int
    length: int  # the number of nodes in all its steps
    visits: int  # the number of visits to nodes, over all chains
    earlier_visits: int  # those that were made for earlier chains
    waiting: int  # the number of visited nodes whose component is not complete yet


class Chain(NamedTuple):
    """A chain, and the memory of Tarjan's search for strong components that finds it."""

    now: Counters
    nodes: Int32s  # step by step
    starts: Int32s  # the nodes of step i are nodes[starts[i] : starts[i + 1]]
    steps: Int32s  # by visited node
    visits: Int64s  # by node: the number of its latest visit
    lows: Int64s  # by node: the earliest visit among the waiting nodes that it reaches
    arcs: Int32s  # by node: the next arc to follow
    path: Int32s  # from the start of the search to the present node
    waiting: Int32s


def new_chain(size: int) -> Chain:
    """Memory for the chains of a network with this many nodes."""
    nodes, starts, steps, arcs, path, waiting = np.zeros((6, size + 1), np.int32)
    visits, lows = np.zeros((2, size), np.int64)
    return Chain(records(Counters, 1)[0], nodes, starts, steps, visits, lows, arcs, path, waiting)


@helper
def find_chain(network: Ranked, flow: LocalFlow, source: int, slack: int, chain: Chain) -> None:
    """Fills in the chain of a maximum flow. An arc with no more room than `slack` counts as full.

    The first step is the smallest side. Each side is connected, so the search for the others need
    only start from the neighbours of the chain. It is linear in the arcs that it meets.
    """
    now, (first, heads, _) = chain.now, network.links
    now.steps, now.length, now.earlier_visits = 0, 0, now.visits
    _search_from(network, flow, source, slack, chain)
    done = 0
    while done < now.length:
        node = chain.nodes[done]
        done += 1
        for other in heads[first[node] : first[node + 1]]:
            if network.ranks[other] > flow.now.rank and chain.visits[other] <= now.earlier_visits:
                _search_from(network, flow, other, slack, chain)


@helper
def weight_between(network: Ranked, chain: Chain, step: int, low: int, high: int) -> int:
    """The weight of the arcs from the nodes of one step to those of the steps `low` to `high`."""
    (first, heads, _), weight = network.links, 0
    for node in chain.nodes[chain.starts[step] : chain.starts[step + 1]]:
        for arc in range(first[node], first[node + 1]):
            other = heads[arc]
            if chain.visits[other] > chain.now.earlier_visits and low <= chain.steps[other] <= high:
                weight += network.capacities[arc]
    return weight


@helper
def _search_from(network: Ranked, flow: LocalFlow, start: int, slack: int, chain: Chain) -> None:
    """Tarjan's search, which ends at the first sink. Every waiting node reaches that sink too."""
    now, (first, heads, _), lows = chain.now, network.links, chain.lows
    _visit(network, chain, start, 0)
    depth = 0
    while depth >= 0:
        node = chain.path[depth]
        arc = chain.arcs[node]
        chain.arcs[node] += 1
        if arc == first[node + 1]:
            depth -= 1
            if lows[node] == chain.visits[node]:
                _add_step(chain, node)
            else:
                lows[chain.path[depth]] = min(lows[chain.path[depth]], lows[node])
        elif flow.residual[arc] > slack:
            other = heads[arc]
            is_new = chain.visits[other] <= now.earlier_visits
            if is_new and network.ranks[other] > flow.now.rank:
                depth += 1
                _visit(network, chain, other, depth)
            elif is_new or chain.steps[other] == _REACHES_A_SINK:
                for each in chain.waiting[: now.waiting]:
                    chain.steps[each] = _REACHES_A_SINK
                now.waiting = 0
                return
            elif chain.steps[other] == _WAITING:
                lows[node] = min(lows[node], chain.visits[other])


@helper
def _visit(network: Ranked, chain: Chain, node: int, depth: int) -> None:
    now = chain.now
    now.visits += 1
    chain.visits[node] = chain.lows[node] = now.visits
    chain.steps[node], chain.arcs[node] = _WAITING, network.links.first[node]
    chain.path[depth] = chain.waiting[now.waiting] = node
    now.waiting += 1


@helper
def _add_step(chain: Chain, earliest: int) -> None:
    """Moves a complete component from the waiting nodes to the chain."""
    now = chain.now
    while chain.steps[earliest] == _WAITING:
        now.waiting -= 1
        node = chain.waiting[now.waiting]
        chain.steps[node], chain.nodes[now.length] = now.steps, node
        now.length += 1
    now.steps += 1
    chain.starts[now.steps] = now.length
