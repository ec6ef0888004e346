"""The groups of vertices that no stored cut separates."""

import numpy as np

from cutstore.model.arrays import groups
from cutstore.model.labels import Label, pick
from cutstore.model.records import gather
from cutstore.query.stored_graph import StoredGraph


def clusters(stored: StoredGraph) -> list[frozenset[Label]]:
    """The classes of vertices that no stored cut separates. O(cuts · k + n · trees).

    Each cut XORs 128 random bits into the ranges of its inside, so a class has one total.
    """
    forest, rng = stored.forest, np.random.default_rng(0)
    trees, nodes = forest.ends.shape
    steps = np.zeros((2, trees, nodes + 1), np.uint64)
    for batch in stored.table.batches():
        owners, edges, _ = batch.records
        marks = rng.integers(0, 2**64, (2, len(owners)), np.uint64)
        for edge in edges.T:
            for border in (edge, gather(forest.ends, owners, edge)):
                for half in range(2):
                    np.bitwise_xor.at(
                        steps[half].ravel(), owners * (nodes + 1) + border, marks[half]
                    )
    totals = np.take_along_axis(np.bitwise_xor.accumulate(steps, axis=2), forest.positions[None], 2)
    signatures = np.bitwise_xor.reduce(totals, axis=1)
    order = np.lexsort(signatures)
    class_of = np.empty(nodes, np.int64)
    class_of[order] = np.cumsum(np.diff(signatures[:, order], prepend=np.uint64(0)).any(axis=0))
    members = [vertices for _, vertices in groups(class_of[stored.node_of])]
    members.sort(key=lambda vertices: (-len(vertices), vertices[0]))
    return [frozenset(pick(stored.labels, vertices)) for vertices in members]
