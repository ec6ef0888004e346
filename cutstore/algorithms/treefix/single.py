"""The cuts that cross a tree once, by two treefix sums. O(m) union-find operations."""

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import find, singletons
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import kernel


def subtree_values(network: Network, tree: Tree) -> Int64s:
    """The value of the cut around each subtree, by position; 0 at the root."""
    values = np.zeros(network.size, np.int64)
    _subtree_values(network, tree, singletons(network.size), values)
    return values


@kernel
def _subtree_values(network: Network, tree: Tree, leader: Int32s, values: Int64s) -> None:
    """Sums the degrees in a subtree, less twice the edges whose common ancestor lies in it.

    Ancestors come from Tarjan's offline method: a finished subtree is joined to its parent, so an
    earlier position leads to its lowest ancestor that is still open.
    """
    _, _, _, degrees, first, neighbours, arc_weights, _ = network
    positions, nodes, parents, _, _ = tree
    for position in range(len(nodes)):
        finished = position - 1
        while finished > parents[position]:
            leader[finished] = parents[finished]
            finished = parents[finished]
        node = nodes[position]
        values[position] = degrees[node]
        for arc in range(first[node], first[node + 1]):
            other = positions[neighbours[arc]]
            if other < position:
                values[find(leader, other)] -= 2 * arc_weights[arc]
    for position in range(len(nodes) - 1, 0, -1):
        values[parents[position]] += values[position]
