"""Enumerating a store's cuts again, by the other method, and comparing."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from cutstore.build_options import BuildOptions
from cutstore.errors import TooManyCutsError
from cutstore.index import fingerprints
from cutstore.model.arrays import Array, Hashes
from cutstore.model.records import Forest, Records
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers
from cutstore.solver.enumeration import OutOfReachError
from cutstore.solver.options import check_options, thread_count
from cutstore.solver.solve import solve


def recheck(verified: StoredGraph) -> None:
    """Raises DamagedStoreError unless a certified rebuild has the same cuts.

    Cuts are compared as sets of vertices, so the store may come from any version, seed or sample.
    Families are compared by the members that stand for them, which depend on the graph alone.
    """
    file, facts, graph = verified.file, verified.file.facts, verified.graph
    other = "treefix" if facts["method"] == "flow" else "flow"
    given = BuildOptions(
        alpha=facts["request"].get("alpha"),
        max_value=facts["request"].get("max_value"),
        seed=facts["seed"],
        max_cuts=facts["cuts"],
        method=other,
        minimal=facts["minimal"],
        families=facts["families"],
    )
    options = check_options(given)
    with Workers(thread_count(None)) as workers:
        try:
            try:
                found = solve(graph, options, workers).found
            except OutOfReachError:  # another seed at least gives other trees and other ranks
                options = replace(options, method="flow", seed=options.seed + 1)
                found = solve(graph, options, workers).found
        except TooManyCutsError:
            raise file.damaged("a rebuild finds more cuts than it holds") from None
    keys = fingerprints.node_keys(graph.vertex_count, options.seed)
    stored = (batch.records for batch in verified.table.large_batches())
    ours = _prints(keys, verified.node_of, verified.forest, stored)
    if not np.array_equal(ours, _prints(keys, found.node_of, found.forest, [found.records])):
        raise file.damaged(f"a rebuild by {options.method} finds other cuts")


def _prints(keys: Hashes, node_of: Array, forest: Forest, batches: Iterable[Records]) -> Hashes:
    """The sorted 128-bit fingerprints of the records, under keys by vertex."""
    node_keys = np.zeros((2, forest.ends.shape[1]), np.uint64)
    for half in range(2):
        np.bitwise_xor.at(node_keys[half], node_of, keys[half])
    prints = fingerprints.wide_fingerprints(forest, node_keys, batches)
    return prints[:, np.argsort(prints[0])]
