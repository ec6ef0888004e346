"""A network with everything in it that can fail."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.cycle_marks import breadth_first, cycle_marks
from cutstore.algorithms.disjoint_sets import components
from cutstore.algorithms.network import from_edges
from cutstore.algorithms.regions import Links
from cutstore.model.arrays import Array, Flags, Int32s, Int64s
from cutstore.model.graph import Graph, anchors, demand_units
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import kernel

NONE = -1


class Tree(NamedTuple):
    """The breadth-first tree from node 0. The subtree of v is enter[v] : leave[v] in preorder."""

    parents: Int32s
    below: Int32s  # by edge: its lower end, or NONE if it is not in the tree
    enter: Int32s
    leave: Int32s
    sums: Int64s  # by node: the number of vertices in its subtree that count, and their demand


class System(NamedTuple):
    """A connected network, whose nodes are numbered breadth first from node 0.

    Its elements are numbered in one sequence: the edges, then the nodes, then the groups.
    """

    links: Links
    tails: Int32s
    heads: Int32s
    groups_of: Ragged  # by edge: its groups, as elements
    members: Ragged  # by group: its edges
    marks: Int64s  # by edge; see `cycle_marks`
    tree: Tree
    amounts: Int64s  # by node: 1 if it counts as a vertex, and its demand
    anchored: bool  # what counts is reaching node 0. Otherwise it is being in the largest part
    names: Int32s  # by element: its number among the graph's edges, vertices and groups, or NONE


def system_of(graph: Graph, pair: tuple[int, int] | None = None) -> System:
    """If the graph has anchors, node 0 is an extra node that is tied to them by extra edges.

    With a `pair`, node 0 is its first vertex, and only its second one counts, with a demand of 1.
    Whatever node 0 cannot reach is left out. O(n + m), and a sort of the groups' edges.
    """
    count, edges = graph.vertex_count, graph.edge_count
    rows = np.flatnonzero(graph.live)
    tails, heads = graph.sources[rows], graph.targets[rows]
    amounts = np.column_stack((np.ones(count, np.int64), demand_units(graph)))
    anchor, served, groups = 0, anchors(graph), list(graph.group_rows.values())
    if pair is not None:
        anchor, amounts = pair[0], np.zeros_like(amounts)
        amounts[pair[1]] = 1
    elif served is not None:
        fed = np.flatnonzero(served)
        anchor, amounts = count, np.vstack((amounts, [0, 0]))
        tails, heads = np.append(tails, np.full(len(fed), anchor)), np.append(heads, fed)
        rows = np.append(rows, np.full(len(fed), NONE))
    vertices = _breadth_first_from(anchor, len(amounts), tails, heads)
    node_of = np.full(len(amounts), NONE, np.int32)
    node_of[vertices] = np.arange(len(vertices))
    kept = np.flatnonzero(node_of[tails] != NONE)
    kept = kept[np.argsort(np.maximum(node_of[tails], node_of[heads])[kept], kind="stable")]
    tails, heads, rows = node_of[tails[kept]], node_of[heads[kept]], rows[kept]
    network = from_edges(len(vertices), tails, heads, np.ones(len(rows), np.int64))
    links = Links(network.first, network.neighbours, network.arc_edges)
    own = amounts[vertices]
    parents, enter, leave = np.full((3, len(own)), NONE, np.int32)
    tree = Tree(parents, np.full(len(rows), NONE, np.int32), enter, leave, own.copy())
    _grow_tree(links, tree)
    members = _members(groups, rows, edges)
    owners = members.owners + len(rows) + len(vertices)
    names = np.concatenate(
        (
            rows,
            np.where(vertices < count, edges + vertices, NONE),
            edges + count + np.arange(len(groups)),
        )
    )
    return System(
        links,
        tails,
        heads,
        Ragged.grouped(len(rows), members.items, owners),
        members,
        cycle_marks(network, 0)[0],
        tree,
        own,
        pair is not None or served is not None,
        names.astype(np.int32),
    )


def of_elements(system: System, values: Array) -> Array:
    """Values by the graph's elements as values by the system's, with 0 for its extra ones."""
    own: Array = np.where(system.names == NONE, np.zeros(1, values.dtype), values[system.names])
    return own


def can_be_cut_off(system: System, fails: Flags) -> Flags:
    """By node. It is false only if no state cuts the node off while it is itself up."""
    edges, nodes = len(system.tails), len(system.amounts)
    in_a_group = np.bincount(system.groups_of.owners, fails[system.groups_of.items], edges) > 0
    sure_edge, sure_node = ~fails[:edges] & ~in_a_group, ~fails[edges : edges + nodes]
    inner = sure_edge & sure_node[system.tails] & sure_node[system.heads]
    part = components(nodes, system.tails[inner], system.heads[inner])[1]
    core = sure_node & (part == part[sure_node.argmax()])  # node 0's, if there is an anchor
    held = core.copy()
    for near, far in ((system.tails, system.heads), (system.heads, system.tails)):
        held[far[sure_edge & core[near]]] = True
    return ~held if system.anchored or held.all() else np.ones(nodes, bool)


def _breadth_first_from(anchor: int, count: int, tails: Array, heads: Array) -> Int64s:
    swap = np.arange(count, dtype=np.int32)
    swap[[0, anchor]] = anchor, 0
    tails, heads = swap[tails], swap[heads]
    order = breadth_first(from_edges(count, tails, heads, np.ones(len(tails), np.int64)))
    reached = np.count_nonzero(components(count, tails, heads)[1] == 0)
    return swap[order[:reached]].astype(np.int64)


def _members(groups: list[list[int]], rows: Array, edges: int) -> Ragged:
    edge_of = np.full(edges + 1, NONE)  # the last place takes the extra edges
    edge_of[rows] = np.arange(len(rows))
    owners = np.repeat(np.arange(len(groups)), list(map(len, groups)))
    members = edge_of[np.array([row for group in groups for row in group], np.int64)]
    return Ragged.grouped(len(groups), owners[members != NONE], members[members != NONE])


@kernel
def _grow_tree(links: Links, tree: Tree) -> None:
    """In breadth-first numbering a node's parent is its lowest neighbour. O(n + m)."""
    parents, below, enter, leave, sums = tree
    for node in range(len(parents) - 1, 0, -1):
        best = links.first[node]
        for arc in range(links.first[node], links.first[node + 1]):
            best = arc if links.heads[arc] < links.heads[best] else best
        parents[node], below[links.edges[best]] = links.heads[best], node
    for node in range(len(parents)):
        leave[node] = 1  # the size of its subtree, until its place is known
    for node in range(len(parents) - 1, 0, -1):
        leave[parents[node]] += leave[node]
        sums[parents[node], 0] += sums[node, 0]
        sums[parents[node], 1] += sums[node, 1]
    enter[0], leave[0] = 0, 1  # from here on, `leave` is the next free place in the subtree
    for node in range(1, len(parents)):
        size, enter[node] = leave[node], leave[parents[node]]
        leave[parents[node]] += size
        leave[node] = enter[node] + 1
