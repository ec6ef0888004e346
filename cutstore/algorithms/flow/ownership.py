"""Turning a cut's edges into a record: the edges of one spanning tree that cross it.

The cut belongs to the first of the packed trees that crosses it at most k times, which is its
*owner*. `treefix` uses the same rule, so both methods give the same records. A record names a tree
edge by its *position*, which is the preorder number of its lower end.

A certified packing has an owner for every cut within the bound. A cut that has none is marked
UNOWNED for the caller to deal with.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.edge_sets import EdgeSets
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import rooted
from cutstore.errors import CutstoreError
from cutstore.model.arrays import Int32s
from cutstore.model.records import Forest, Records
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import Workers

UNOWNED = -1


class Owners(NamedTuple):
    """What is needed of the trees to tell whether an edge is in one."""

    tails: Int32s
    heads: Int32s
    above: Int32s  # by tree and node: the edge to its parent, or -1
    k: int


def owners(network: Network, trees: list[Int32s], k: int, workers: Workers) -> Owners:
    """Prepares the trees, given their edges. It reorders those in place, to keep just one copy."""
    above = np.empty((len(trees), network.size), np.int32)

    def fill(at: int) -> None:
        tree = rooted(network, trees[at])
        above[at, tree.nodes] = tree.edges
        trees[at] = above[at, 1:]

    workers.map(fill, range(len(trees)))
    above[:, 0] = -1
    return Owners(network.tails, network.heads, above, k)


def with_positions(
    network: Network, trees: Owners, records: Records, workers: Workers
) -> tuple[Forest, Records]:
    """The trees that own a cut, and the finished records. Only those trees are numbered.

    Raises CutstoreError if a cut has no owner, which can happen only with sampled trees.
    """
    if (records.trees == UNOWNED).any():
        raise CutstoreError(
            "The sampled trees miss a cut that the flows found. Build again with another seed, or "
            "with a smaller failure probability."
        )
    owns = np.bincount(records.trees, minlength=len(trees.above)) > 0
    kept, numbers = np.flatnonzero(owns), np.cumsum(owns, dtype=np.int32) - np.int32(1)
    forest = Forest(*np.empty((2, len(kept), network.size), np.int32))

    def fill(at: int) -> None:
        tree = rooted(network, trees.above[kept[at], 1:])
        forest.positions[at], forest.ends[at], forest.ends[at, 0] = tree.positions, tree.ends, 0

    workers.map(fill, range(len(kept)))
    records = records._replace(trees=numbers[records.trees])
    _to_positions(forest.positions, records.trees, records.edges)
    return forest, records


def to_records(cuts: EdgeSets, trees: Owners) -> Records:
    """The cuts as records that name each tree edge by its lower node, until `with_positions`."""
    count = len(cuts.values)
    width = min(trees.k, int(np.diff(cuts.offsets).max(initial=1)))
    records = Records(
        np.empty(count, np.int32), np.zeros((count, width), np.int32), cuts.values.copy()
    )
    _claim(cuts, trees, records.trees, records.edges)
    return records


@kernel
def _claim(cuts: EdgeSets, trees: Owners, owner: Int32s, nodes: Int32s) -> None:
    """Fills in each cut's `owner`, and its row of `nodes` with the tree edges that cross it.

    An edge is in a tree if it joins one of its ends to that end's parent. The rows are padded with
    0. O(the cut's edges) for each tree tried.
    """
    for row in range(len(owner)):
        owner[row] = UNOWNED
        for tree in range(len(trees.above)):
            count = 0
            for edge in cuts.edges[cuts.offsets[row] : cuts.offsets[row + 1]]:
                node = trees.tails[edge]
                if trees.above[tree, node] != edge:
                    node = trees.heads[edge]
                if trees.above[tree, node] == edge:
                    count += 1
                    if count > trees.k:
                        break
                    nodes[row, count - 1] = node
            if count <= trees.k:
                owner[row] = tree
                for at in range(count, nodes.shape[1]):
                    nodes[row, at] = 0
                break


@kernel
def _to_positions(positions: Int32s, owner: Int32s, edges: Int32s) -> None:
    """Replaces the nodes in each row by their rising positions, by insertion sort. O(k²) a row."""
    for row in range(len(owner)):
        for column in range(edges.shape[1]):
            position, at = positions[owner[row], edges[row, column]], column
            while at and 0 < position < edges[row, at - 1]:
                edges[row, at] = edges[row, at - 1]
                at -= 1
            edges[row, at] = position
