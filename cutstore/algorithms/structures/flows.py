"""A maximum flow from one node to many sinks, whose cost follows the region that it touches.

The sinks are the nodes that rank before the source. In a random ranking the node of rank r finds
one within about 1 / r of the network, so all the flows together scan O(m log n) arcs for each
augmenting path that a flow needs.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.flow.ranking import at_random, ranked
from cutstore.algorithms.flow.state import Ranked
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper, records

_SCALE = 4
_NODES_PER_TASK = 2**12


class Counters:
    """The variables of the flow in hand."""

    done: int  # the number of ranks that have been dealt with
    rank: int  # of the source
    value: int
    limit: int  # the flow stops once its value passes this
    level: int  # if above 0, a sink must also be known to have this connectivity to `top`
    top: int
    search: int  # the number of the latest search for paths
    logged: int  # the length of the trail


class LocalFlow(NamedTuple):
    """Memory for one flow at a time."""

    now: Counters
    residual: Int64s  # by arc: the capacity that is left
    trail: Int32s  # the arcs that have carried flow
    on_trail: Flags  # by arc
    seen: Int64s  # by node: the last search that reached it
    via: Int32s  # by node: the arc by which that search came
    queue: Int32s
    stems: Int32s  # by place in the queue: the first arc of the path to there
    # A tree of known connectivities. Each node's partner ranks before it.
    partners: Int32s
    connectivities: Int64s  # by node: to its partner, or -1 if it has none


def ranked_at_random(network: Network) -> tuple[Ranked, Int32s]:
    """The network with heavy nodes first and ties at random, and its nodes by rank.

    Each doubling of the random order is sorted by number, so that one flow after another reads
    memory that is near. The earlier half is still a random sample, which is what keeps flows short.
    """
    order = at_random(network, seed=0, attempt=0)
    for power in range(network.size.bit_length()):
        order[2**power : 2 ** (power + 1)].sort()
    nodes = ranked(network, np.zeros(network.size, np.int32), bound=0, order=order)
    by_rank = np.empty(network.size, np.int32)
    by_rank[nodes.ranks] = np.arange(network.size, dtype=np.int32)
    return nodes, by_rank


def new_flow(network: Ranked) -> LocalFlow:
    """No flow, and no known connectivity."""
    size, arcs = len(network.ranks), len(network.mates)
    via, queue, stems, partners = np.zeros((4, size), np.int32)
    return LocalFlow(
        now=records(Counters, 1)[0],
        residual=network.capacities.copy(),
        trail=np.empty(arcs, np.int32),
        on_trail=np.zeros(arcs, np.bool_),
        seen=np.zeros(size, np.int64),
        via=via,
        queue=queue,
        stems=stems,
        partners=partners,
        connectivities=np.full(size, -1, np.int64),
    )


def task_ends(size: int) -> list[int]:
    """Where each task stops. They run one after another, and give steady progress."""
    return [*range(_NODES_PER_TASK, size, _NODES_PER_TASK), size]


@helper
def top_at(flow: LocalFlow, node: int, level: int) -> int:
    """The best-ranked node that the partners show to have connectivity `level` to this one."""
    while flow.connectivities[node] >= level:
        node = flow.partners[node]
    return node


@helper
def maximum_flow(network: Ranked, flow: LocalFlow, source: int, limit: int) -> int:
    """Finds a maximum flow from the source to the sinks, unless it passes the limit.

    It returns 0 if it does. Otherwise it returns the size of the source's smallest side of a
    minimum cut, whose nodes are at the start of the queue and are `seen` in the latest search.

    Under uneven weights a long path mostly has a light arc. So after a first search of all arcs,
    the searches keep to those that can take a good share of what is missing (capacity scaling).
    """
    now, threshold, ceiling = flow.now, 1, limit
    now.rank, now.value, now.limit = network.ranks[source], 0, limit
    while now.value <= limit:
        reached = _search(network, flow, source, threshold)
        if reached and threshold == 1:
            return reached
        if reached:
            ceiling = threshold // _SCALE
        threshold = max(min((limit + 1 - now.value) // _SCALE, ceiling), 1)
    return 0


@helper
def clear(network: Ranked, flow: LocalFlow) -> None:
    """Removes the flow, in time for the arcs that it used."""
    for at in range(flow.now.logged):
        arc = flow.trail[at]
        flow.residual[arc] = flow.residual[network.mates[arc]] = network.capacities[arc]
        flow.on_trail[arc] = False
    flow.now.logged = 0


@helper
def _search(network: Ranked, flow: LocalFlow, source: int, threshold: int) -> int:
    """One breadth-first search along the arcs whose residual capacity reaches the threshold.

    It pushes flow to each sink that it meets, and after each path goes on until it has scanned
    twice as many nodes. It returns 0 if it pushed any, and otherwise the number of nodes that it
    reached.
    """
    now, residual, queue, (first, heads, _) = flow.now, flow.residual, flow.queue, network.links
    now.search += 1
    search, rank = now.search, now.rank
    queue[0], flow.via[source], flow.seen[source] = source, -1, search
    done, length, enough, pushed = 0, 1, len(queue), False
    while done < min(length, enough):
        node, stem = queue[done], flow.stems[done]
        done += 1
        for arc in range(first[node], first[node + 1]):
            if done > 1 and residual[stem] < threshold:  # every path through this node is blocked
                break
            other = heads[arc]
            if residual[arc] < threshold or flow.seen[other] == search:
                continue
            is_sink = network.ranks[other] < rank
            if is_sink and now.level:
                is_sink = top_at(flow, other, now.level) == now.top
            if not is_sink:
                flow.seen[other], flow.via[other] = search, arc
                queue[length], flow.stems[length] = other, arc if done == 1 else stem
                length += 1
            elif _push(network, flow, arc):
                pushed, enough = True, 2 * done + 4
                if now.value > now.limit:
                    return 0
    return 0 if pushed else length


@helper
def _push(network: Ranked, flow: LocalFlow, last: int) -> bool:
    """Pushes flow along the search's path that ends with the arc `last`, if any still fits."""
    now, heads, mates = flow.now, network.links.heads, network.mates
    amount, arc = now.limit + 1 - now.value, last
    while arc >= 0 and amount:
        amount, arc = min(amount, flow.residual[arc]), flow.via[heads[mates[arc]]]
    if not amount:
        return False
    now.value, arc = now.value + amount, last
    while arc >= 0:
        if not flow.on_trail[arc]:
            flow.on_trail[arc], flow.trail[now.logged] = True, arc
            now.logged += 1
        flow.residual[arc] -= amount
        flow.residual[mates[arc]] += amount
        arc = flow.via[heads[mates[arc]]]
    return True
