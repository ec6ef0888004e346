"""A network with everything in it that can fail."""

from typing import NamedTuple

from cutstore.algorithms.connectivity.regions import Links
from cutstore.model.arrays import Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel

NONE = -1


class BreadthFirstTree(NamedTuple):
    """The breadth-first tree from node 0. The subtree of v is enter[v] : leave[v] in preorder."""

    parents: Int32s
    below: Int32s  # by edge: its lower end, or NONE if it is not in the tree
    enter: Int32s
    leave: Int32s
    sums: Int64s  # by node: the sums of both columns of `System.amounts` over its subtree


class System(NamedTuple):
    """A connected network, whose nodes are numbered breadth first from node 0.

    Its elements are numbered in one sequence: the edges, then the nodes, then the groups.
    """

    links: Links
    tails: Int32s
    heads: Int32s
    groups_of: Ragged  # by edge: its groups, as elements
    edges_of: Ragged  # by element: the edges that fail with it
    marks: Int64s  # by edge; see `cycle_marks`
    tree: BreadthFirstTree
    amounts: Int64s  # by node: (1 if it counts towards an island's size or else 0, its demand)
    anchored: bool  # if so, node 0's component is served. Otherwise the largest component is
    names: Int32s  # by element: its number among the graph's `Elements`, or NONE

    @property
    def nodes(self) -> slice:
        """Where the nodes lie among the elements. Kernels use `element_of` and `node_of`."""
        return slice(len(self.tails), len(self.tails) + len(self.amounts))


@helper
def element_of(system: System, node: int) -> int:
    """A node's number as an element."""
    return len(system.tails) + node


@helper
def node_of(system: System, element: int) -> int:
    """The node that an element is, or NONE if it is an edge or a group."""
    node = element - len(system.tails)
    return node if 0 <= node < len(system.amounts) else NONE


@kernel
def grow_tree(links: Links, tree: BreadthFirstTree) -> None:
    """Fills in the tree, in which a node's parent is its lowest-numbered neighbour. O(n + m).

    The nodes must be numbered breadth first, so that a parent comes before its children. On entry,
    `tree.below` must be all NONE, and `tree.sums` must hold each node's own amounts.
    """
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
