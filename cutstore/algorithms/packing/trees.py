"""Rooting a spanning tree and numbering it in preorder along heavy paths. O(n)."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.network import Network
from cutstore.model.arrays import Int32s
from cutstore.model.records import Forest
from cutstore.runtime.jit import kernel


class Tree(NamedTuple):
    """A tree rooted at node 0. A node's largest child comes right after it."""

    positions: Int32s  # by node; the other fields are by position
    nodes: Int32s
    parents: Int32s
    ends: Int32s  # the subtree at p is p : ends[p]
    edges: Int32s  # the network edge to the parent; meaningless at the root


def rooted(network: Network, edges: Int32s) -> Tree:
    """The spanning tree with these edges."""
    tree = Tree(*np.zeros((5, network.size), np.int32))
    state, peeled = np.zeros((network.size, 6), np.int32), np.empty(network.size, np.int32)
    _number(network.tails, network.heads, edges, state, peeled, tree)
    return tree


def as_forest(trees: list[Tree], size: int) -> Forest:
    """The trees in the form that records refer to."""
    positions = np.array([tree.positions for tree in trees], np.int32).reshape(-1, size)
    ends = np.array([tree.ends for tree in trees], np.int32).reshape(-1, size)
    ends[:, 0] = 0
    return Forest(positions, ends)


@kernel
def _number(
    tails: Int32s, heads: Int32s, edges: Int32s, state: Int32s, peeled: Int32s, tree: Tree
) -> None:
    """Removes leaves until only the root is left, then numbers the nodes in reverse order.

    A node keeps the XOR of its remaining edges and of their far ends, which for a leaf are the
    edge to its parent and that parent. So the tree needs no adjacency lists.
    """
    size = len(tree.nodes)
    # A node's variables share one row of `state`, so that visiting it costs one cache miss.
    degree, parent, link, weight, heavy, free = 0, 1, 2, 3, 4, 5
    for edge in edges:
        for near, far in ((tails[edge], heads[edge]), (heads[edge], tails[edge])):
            state[near, degree] += 1
            state[near, parent] ^= far
            state[near, link] ^= edge
    count = 0
    for scanned in range(1, size):
        node = scanned
        while 0 < node <= scanned and state[node, degree] == 1:  # a parent is still in the cache
            above = state[node, parent]
            state[node, weight] += 1
            state[above, weight] += state[node, weight]
            state[above, heavy] = max(state[above, heavy], state[node, weight])
            state[above, parent] ^= node
            state[above, link] ^= state[node, link]
            state[above, degree] -= 1
            peeled[count], node = node, above
            count += 1
    tree.ends[0], state[0, free] = size, 1 + state[0, heavy]
    for step in range(size - 2, -1, -1):
        node = peeled[step]
        above = state[node, parent]
        if state[node, weight] == state[above, heavy]:
            position, state[above, heavy] = tree.positions[above] + 1, 0
        else:
            position = state[above, free]
            state[above, free] += state[node, weight]
        state[node, free] = position + 1 + state[node, heavy]
        tree.positions[node], tree.nodes[position] = position, node
        tree.parents[position] = tree.positions[above]
        tree.ends[position] = position + state[node, weight]
        tree.edges[position] = state[node, link]
