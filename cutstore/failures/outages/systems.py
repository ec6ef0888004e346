"""From a graph's `Elements` to the `System` that the kernels work on."""

import numpy as np

from cutstore.algorithms.connectivity.cycle_marks import breadth_first, cycle_marks
from cutstore.algorithms.connectivity.disjoint_sets import components
from cutstore.algorithms.connectivity.regions import Links
from cutstore.algorithms.network import from_edges
from cutstore.errors import InputError, quote
from cutstore.failures.outages.kernels.system import NONE, BreadthFirstTree, System, grow_tree
from cutstore.model.arrays import Array, Flags, Int32s, Int64s
from cutstore.model.graph import anchors, demand_units
from cutstore.model.labels import pick
from cutstore.model.ragged import Ragged
from cutstore.query.elements import Elements


def system_of(elements: Elements, pair: tuple[int, int] | None = None) -> System:
    """If the graph has anchors, node 0 is an extra node that is tied to them by extra edges.

    With a `pair`, node 0 is its first vertex, and only its second one counts, with a demand of 1.
    Whatever node 0 cannot reach is left out. O(n + m), and a sort of the edges.
    """
    graph = elements.graph
    rows, count = np.flatnonzero(graph.live), graph.vertex_count
    tails, heads = graph.sources[rows], graph.targets[rows]
    amounts = np.column_stack((np.ones(count, np.int64), demand_units(graph)))
    anchor, served = 0, anchors(graph)
    if pair is not None:
        anchor, amounts = pair[0], np.zeros_like(amounts)
        amounts[pair[1]] = 1
    elif served is not None:
        fed = np.flatnonzero(served)
        anchor, amounts = count, np.vstack((amounts, [0, 0]))
        tails, heads = np.append(tails, np.full(len(fed), anchor)), np.append(heads, fed)
        rows = np.append(rows, np.full(len(fed), NONE))
    vertices = _breadth_first_from(anchor, len(amounts), tails, heads)
    node_of = places(vertices, len(amounts))
    if pair is not None and node_of[pair[1]] == NONE:
        one, other = map(quote, pick(graph.labels, np.array(pair)))
        raise InputError(f"No path joins {one} and {other} even when nothing fails. Choose others.")
    kept = np.flatnonzero(node_of[tails] != NONE)
    kept = kept[np.argsort(np.maximum(node_of[tails], node_of[heads])[kept], kind="stable")]
    tails, heads, rows = node_of[tails[kept]], node_of[heads[kept]], rows[kept]
    network = from_edges(len(vertices), tails, heads, np.ones(len(rows), np.int64))
    links = Links(network.first, network.neighbours, network.arc_edges)
    own = amounts[vertices]
    parents, enter, leave = np.full((3, len(own)), NONE, np.int32)
    tree = BreadthFirstTree(parents, np.full(len(rows), NONE, np.int32), enter, leave, own.copy())
    grow_tree(links, tree)
    nodes = np.where(vertices < count, elements.spans["vertex"].start + vertices, NONE)
    groups = np.flatnonzero(elements.of_kinds(["group"]))
    names = np.concatenate((rows, nodes, groups), dtype=np.int32)
    members = elements.group_edges.renumbered(places(rows, graph.edge_count))
    at_nodes = Ragged(links.first.astype(np.int64), links.edges)  # with the ties to the anchor
    members = members.with_those_of(elements.group_vertices.renumbered(node_of), at_nodes)
    groups_of = Ragged.grouped(len(rows), members.items, members.owners + len(rows) + len(nodes))
    edges_of = Ragged.joined(Ragged.singles(np.arange(len(rows))), at_nodes, members)
    marks, anchored = cycle_marks(network, 0)[0], pair is not None or served is not None
    return System(links, tails, heads, groups_of, edges_of, marks, tree, own, anchored, names)


def places(numbers: Array, count: int) -> Int32s:
    """For each number below `count`, its place in `numbers`, or NONE if it is not there."""
    found = np.full(count, NONE, np.int32)
    found[numbers[numbers != NONE]] = np.flatnonzero(numbers != NONE)
    return found


def of_elements(system: System, values: Array) -> Array:
    """Values by the graph's elements as values by the system's, with 0 for its extra ones."""
    own: Array = np.where(system.names == NONE, np.zeros(1, values.dtype), values[system.names])
    return own


def can_be_cut_off(system: System, fails: Flags) -> Flags:
    """By node: False only if the node, while it is up, is cut off in no state at all."""
    edges, nodes = len(system.tails), len(system.amounts)
    in_a_group = np.bincount(system.groups_of.owners, fails[system.groups_of.items], edges) > 0
    sure_edge, sure_node = ~fails[:edges] & ~in_a_group, ~fails[system.nodes]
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
