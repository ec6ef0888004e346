"""Enumeration by treefix sums: scan every tree, and keep each cut under the first that finds it."""

import numpy as np

from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree, as_forest
from cutstore.algorithms.query import Query
from cutstore.algorithms.treefix.duplicates import SeenSet
from cutstore.algorithms.treefix.tasks import scan_jobs, scan_pieces
from cutstore.index import fingerprints
from cutstore.model.arrays import Int32s
from cutstore.model.records import Forest, Records, concatenate
from cutstore.runtime.stages import CutStage
from cutstore.runtime.workers import Workers


def enumerate_by_trees(
    network: Network, trees: list[Int32s], query: Query, seed: int, workers: Workers
) -> tuple[Forest, Records]:
    """The cuts within the bound that k-respect any of the trees, and the trees that own one."""
    keys = fingerprints.node_keys(network.size, seed) if len(trees) > 1 else None
    seen = SeenSet()
    owners: dict[int, Tree] = {}
    parts: list[Records] = []
    count = 0
    jobs = scan_jobs(network, trees, query, workers.count)
    with workers.run(CutStage.SCANNING, scan_pieces, (network, query), jobs) as results:
        for found in (each for batch in results for each in batch if len(each.values)):
            records = Records(np.zeros(len(found.values), np.int32), found.edges, found.values)
            if keys is not None:
                forest = as_forest([found.tree], network.size)
                highs, lows = fingerprints.wide_fingerprints(forest, keys, [records])
                records = records.take(seen.add(highs, lows))
            count += len(records.values)
            query.check(count, query.k)
            if len(records.values):
                owners.setdefault(found.number, found.tree)
                records.trees.fill(len(owners) - 1)
                parts.append(records)
    return as_forest(list(owners.values()), network.size), concatenate(parts)
