"""Cuts as records of tree edges, and the arithmetic on them that needs no graph edges.

A tree spans the contracted graph, and is numbered in preorder from node 0. So the subtree at
position p is the range p : ends[p]. A tree edge is named by the position of its lower end.
Position 0 has no edge above it, so 0 pads a short record, and ends[0] is 0 to make its range empty.
A node is *inside* a cut when it lies in an odd number of the record's subtrees.
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, Int64s, prefix_sums


class Forest(NamedTuple):
    """The trees that own records, one to a row."""

    positions: Array  # by node
    ends: Array  # by position

    def borders(self, tree: int, edges: Array) -> Int64s:
        """For each record of this tree: 0, the positions where its sides alternate, and the end."""
        limits = np.broadcast_to([0, self.ends.shape[1]], (len(edges), 2))
        return np.sort(np.hstack((edges, self.ends[tree][edges], limits), dtype=np.int64))


class Records(NamedTuple):
    """Cuts in bulk, one to a row."""

    trees: Array
    edges: Array  # rising positions, padded on the right with 0
    values: Array

    def take(self, rows: Array | slice) -> "Records":
        """The chosen rows."""
        quick = isinstance(rows, np.ndarray) and rows.dtype != bool  # far quicker than indexing
        edges = self.edges.take(rows, axis=0) if quick else self.edges[rows]  # type: ignore[arg-type]
        return Records(self.trees[rows], edges, self.values[rows])


def concatenate(parts: list[Records]) -> Records:
    """All the records of `parts`, padded to one width."""
    width = max((part.edges.shape[1] for part in parts), default=1)
    parts = [
        part._replace(edges=np.pad(part.edges, ((0, 0), (0, short))))
        if (short := width - part.edges.shape[1])
        else part
        for part in parts
    ]
    empty = Records(np.zeros(0, np.int32), np.zeros((0, width), np.int32), np.zeros(0, np.int64))
    return Records(*(np.concatenate(columns) for columns in zip(empty, *parts, strict=True)))


def without_unused_trees(forest: Forest, records: Records) -> tuple[Forest, Records]:
    """The trees that own a record, and the records with those renumbered."""
    owns = np.bincount(records.trees, minlength=len(forest.ends)) > 0
    if owns.all():
        return forest, records
    numbers = np.cumsum(owns, dtype=np.int32) - np.int32(1)
    renumbered = records._replace(trees=numbers[records.trees])
    return Forest(forest.positions[owns], forest.ends[owns]), renumbered


def by_position(forest: Forest, node_values: Array) -> Array:
    """The nodes' values in each tree's preorder."""
    arranged = np.empty(forest.positions.shape, node_values.dtype)
    np.put_along_axis(arranged, forest.positions, node_values[np.newaxis], axis=1)
    return arranged


def gather(table: Array, trees: Array, positions: Array) -> Array:
    """table[trees, positions], quickly."""
    flat: Array = table.ravel().take(trees * np.int64(table.shape[1]) + positions)
    return flat


def subtree_sums(forest: Forest, node_values: Array) -> Int64s:
    """The treefix sum of the nodes' values, by tree and position; 0 for the padding."""
    sums = prefix_sums(by_position(forest, node_values))
    subtrees: Int64s = np.take_along_axis(sums, forest.ends, axis=1) - sums[:, :-1]
    return subtrees


def inside_sums(forest: Forest, subtrees: Int64s, records: Records) -> Int64s:
    """The sum over the nodes inside each record, given the subtrees' sums. O(k²) a record.

    A subtree is added if an even number of the record's edges lie above it, and else subtracted.
    """
    totals = np.zeros(len(records.trees), np.int64)
    ends_so_far: list[Array] = []
    for edge in records.edges.T:
        negative = np.zeros(len(totals), bool)
        for end in ends_so_far:
            negative ^= edge < end
        subtree = gather(subtrees, records.trees, edge)
        totals += np.where(negative, -subtree, subtree)
        ends_so_far.append(gather(forest.ends, records.trees, edge))
    return totals


def separates(forest: Forest, records: Records, node: int, other: int) -> Flags:
    """Whether each record puts the two nodes on different sides. O(k) a record."""
    apart = np.zeros(len(records.trees), bool)
    places = [forest.positions[:, each][records.trees] for each in (node, other)]
    for edge in records.edges.T:
        end = gather(forest.ends, records.trees, edge)
        for place in places:
            apart ^= (edge <= place) & (place < end)
    return apart
