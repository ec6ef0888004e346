"""Turning a cut's edges into a record: the edges of one spanning tree that cross it.

The cut belongs to the first of the packed trees that crosses it at most k times. `treefix` uses the
same rule, so both methods give the same records. The trees' certificate promises every cut within
the bound such a tree, and a cut that has none is marked UNOWNED for the caller to deal with.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.edge_sets import EdgeSets
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree
from cutstore.model.arrays import Int32s
from cutstore.model.records import Records
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import Workers

UNOWNED = -1
_EDGE, _POSITION = 0, 1


class Owners(NamedTuple):
    """What is needed of the trees to tell whether an edge is in one, and at which position."""

    tails: Int32s
    heads: Int32s
    above: Int32s  # by tree and node: the _EDGE to its parent, and its _POSITION
    k: int


def owners(network: Network, trees: list[Tree], k: int, workers: Workers) -> Owners:
    """Prepares the trees. A cut will belong to the first one that crosses it at most k times."""
    above = np.empty((len(trees), network.size, 2), np.int32)

    def fill(at: int) -> None:
        above[at, :, _EDGE] = trees[at].edges[trees[at].positions]
        above[at, :, _POSITION] = trees[at].positions

    workers.map(fill, range(len(trees)))
    above[:, 0, _EDGE] = -1
    return Owners(network.tails, network.heads, above, k)


def to_records(cuts: EdgeSets, trees: Owners) -> Records:
    """The cuts as records. A cut that crosses every tree more than k times is UNOWNED."""
    count = len(cuts.values)
    width = min(trees.k, int(np.diff(cuts.offsets).max(initial=1)))
    records = Records(
        np.empty(count, np.int32), np.zeros((count, width), np.int32), cuts.values.copy()
    )
    _claim(cuts, trees, records.trees, records.edges)
    return records


@kernel
def _claim(cuts: EdgeSets, trees: Owners, owner: Int32s, positions: Int32s) -> None:
    """Finds each cut's tree and its sorted positions there. O(edges) for each tree tried."""
    for row in range(len(owner)):
        owner[row] = UNOWNED
        for tree in range(len(trees.above)):
            count = 0
            for entry in range(cuts.offsets[row], cuts.offsets[row + 1]):
                edge = cuts.edges[entry]
                node = trees.tails[edge]
                if trees.above[tree, node, _EDGE] != edge:
                    node = trees.heads[edge]
                if trees.above[tree, node, _EDGE] != edge:
                    continue
                at, count = count, count + 1
                if count > trees.k:
                    break
                position = trees.above[tree, node, _POSITION]
                while at and positions[row, at - 1] > position:
                    positions[row, at] = positions[row, at - 1]
                    at -= 1
                positions[row, at] = position
            if count <= trees.k:
                owner[row] = tree
                for at in range(count, positions.shape[1]):
                    positions[row, at] = 0
                break
