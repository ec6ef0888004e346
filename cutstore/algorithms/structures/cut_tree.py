"""A Gomory-Hu tree without contraction (Gusfield, 1990), from flows that stay local.

Gusfield's method needs a minimum cut between each node and its present parent. A flow to all the
better-ranked nodes at once is far shorter, and gives such a cut of value f if every sink that it
uses has connectivity f or more to that parent: no smaller cut can then part those from the parent.
If some sink has not, a second flow goes only to the sinks that have.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.flow.state import Ranked
from cutstore.algorithms.network import Network, from_edges
from cutstore.algorithms.packing.trees import Tree, rooted
from cutstore.algorithms.structures.flows import (
    LocalFlow,
    clear,
    maximum_flow,
    new_flow,
    ranked_at_random,
    task_ends,
    top_at,
)
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel
from cutstore.runtime.workers import Progress, Workers, check_stop


class _Growing(NamedTuple):
    """The tree so far. A node that has had no turn yet hangs on the one whose side it shares."""

    by_rank: Int32s
    degrees: Int64s
    parents: Int32s
    values: Int64s  # by node: of the edge to its parent


def cut_tree(network: Network, progress: Progress | None) -> tuple[Tree, Int64s]:
    """The tree rooted at node 0, and by position the value of the edge above. The root has 0.

    The network may be disconnected. It takes at most two maximum flows for each node.
    """
    nodes, by_rank = ranked_at_random(network)
    parents, values = np.full(network.size, by_rank[0]), np.zeros(network.size, np.int64)
    shared = nodes, new_flow(nodes), _Growing(by_rank, network.degrees, parents, values)
    shared[1].now.done = 1
    with (
        Workers(1, progress=progress) as workers,
        workers.run("Building the cut tree", _grow, shared, task_ends(network.size)) as tasks,
    ):
        list(tasks)
    children = by_rank[1:]
    skeleton = from_edges(network.size, children, parents[children], values[children])
    tree = rooted(skeleton, np.arange(len(children), dtype=np.int32))
    return tree, np.append(0, skeleton.weights[tree.edges[1:]])


def lightest_above(tree: Tree, values: Int64s) -> Int32s:
    """By position: that of the lightest edge on its way to the root, and of several the nearest."""
    lightest = np.zeros(len(values), np.int32)
    _find_lightest(tree.parents, values, lightest)
    return lightest


def _grow(stop: Flags, shared: tuple[Ranked, LocalFlow, _Growing], end: int) -> None:
    _add_nodes(*shared, end, stop)
    check_stop(stop)


@kernel
def _add_nodes(network: Ranked, flow: LocalFlow, tree: _Growing, end: int, stop: Flags) -> None:
    """Gives a turn to each node that has not had one, up to the rank `end`."""
    now = flow.now
    while now.done < end and not stop[0]:
        node = tree.by_rank[now.done]
        parent = tree.parents[node]
        size = _cut_between(network, flow, node, parent, tree.degrees[node])
        flow.partners[node], flow.connectivities[node] = parent, now.value
        for other in flow.queue[1:size]:
            if tree.parents[other] == parent:
                tree.parents[other] = node
        tree.values[node], grandparent = now.value, tree.parents[parent]
        if flow.seen[grandparent] == now.search:  # so the node comes between the two
            tree.parents[node], tree.parents[parent] = grandparent, node
            tree.values[node], tree.values[parent] = tree.values[parent], now.value
        now.done += 1


@helper
def _cut_between(network: Ranked, flow: LocalFlow, node: int, parent: int, degree: int) -> int:
    """A minimum cut between the two, as `maximum_flow` leaves it. The flow itself is cleared."""
    now, limit = flow.now, degree
    now.level = 0
    while True:
        size = maximum_flow(network, flow, node, limit)
        is_proved = now.level > 0 or now.value == 0 or _sinks_hold(network, flow, parent)
        clear(network, flow)
        if is_proved:
            return size
        limit = now.level = now.value
        now.top = top_at(flow, parent, limit)


@helper
def _sinks_hold(network: Ranked, flow: LocalFlow, parent: int) -> bool:
    """Whether every sink that has taken flow has at least the flow's connectivity to the parent."""
    now = flow.now
    top = top_at(flow, parent, now.value)
    for arc in flow.trail[: now.logged]:
        head = network.links.heads[arc]
        if network.ranks[head] < now.rank and top_at(flow, head, now.value) != top:
            return False
    return True


@kernel
def _find_lightest(parents: Int32s, values: Int64s, lightest: Int32s) -> None:
    """In preorder a parent comes before its children, so one pass does it."""
    for position in range(1, len(parents)):
        above = lightest[parents[position]]
        lightest[position] = above if above and values[above] < values[position] else position
