"""Checking a whole store: its checksums, and that the data behind them is correct."""

from collections import Counter

import numpy as np

from cutstore.algorithms.connectivity.series import find_series
from cutstore.algorithms.crossings import crossing_edges, crossing_sums
from cutstore.index import fingerprints
from cutstore.model.records import separates
from cutstore.model.series import Series
from cutstore.model.sides import SideSums
from cutstore.model.weights import Number
from cutstore.query.lookup_many import candidates
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage import checksums
from cutstore.storage.contents import Contents
from cutstore.storage.graph_arrays import graph_digest, graph_to_arrays
from cutstore.storage.reader import META_ROWS, SYMPTOMS, StoreFile, read_meta

_SUM_ERROR = 1e-9  # relative, of adding floats


def verify(file: Contents) -> StoredGraph:
    """Raises DamagedStoreError unless everything is as it was written, and consistent.

    It reads the graph afresh, since an open store keeps what it has read, and returns that.
    """
    try:
        file.check_open()
        if isinstance(file, StoreFile):
            _check_tables(file)
        stored = StoredGraph(file)
        _check_shapes(stored)
        _check_records(stored)
    except SYMPTOMS as error:
        raise file.damaged(error) from None
    return stored


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def _check_tables(file: StoreFile) -> None:
    (verdict,), *_ = file.fetch("PRAGMA integrity_check(1)")
    _require(verdict == "ok", f"SQLite reports {verdict!r}")
    _require(checksums.schema_digest(file.fetch) == file.schema_digest, "its schema has changed")
    _require(
        read_meta(file.fetch(META_ROWS))["checksum"] == file.identity, "its metadata has changed"
    )
    chunks = sum(-(-len(file.array(name)) // checksums.CHUNK_ITEMS) for name in file.manifest)
    _require(file.fetch("SELECT count(*) FROM arrays") == [(chunks,)], "it has stray arrays")
    _require(
        file.fetch("SELECT count(*) FROM cuts") == [(file.facts["cuts"],)],
        "cuts were added or removed",
    )
    # The rows' checksums cover only the columns that the store's widest record uses.
    stray = (
        "SELECT id FROM cuts WHERE (? < 2 AND edge2 IS NOT 0) "
        "OR (more_edges IS NOT NULL AND (? < 3 OR NOT json_valid(more_edges))) LIMIT 1"
    )
    _require(not file.fetch(stray, (file.facts["record_width"],) * 2), "a cut has stray edges")


def _check_shapes(stored: StoredGraph) -> None:
    """Checks sizes and ranges. The kernels that run next check no index, and rely on this."""
    file, graph, node_of = stored.file, stored.graph, stored.node_of
    positions, ends = stored.forest
    nodes = positions.shape[1]
    _require(
        graph_digest(graph_to_arrays(graph)) == file.facts["graph_digest"], "its graph has changed"
    )
    _require(len(graph.weights) == len(graph.sources) == len(graph.targets), "its edges are ragged")
    _require(
        len(node_of) == graph.vertex_count and node_of.max() == nodes - 1, "its nodes are wrong"
    )
    _require(graph.supply is None or not node_of[graph.supply].any(), "a cut parts its supply")
    _require((np.sort(positions) == np.arange(nodes)).all(), "a tree does not span the nodes")
    _require(((ends >= 0) & (ends <= nodes)).all(), "a subtree ends outside its tree")
    if stored.families is None:
        _require(not np.bitwise_xor.reduce(file.array("keys")), "its keys do not cancel")
    else:
        _check_series(stored, stored.families.series)
    _require(file.length("hash_slots") == file.facts["cuts"], "its hash has the wrong size")
    last_slot = max(file.facts["cuts"] - 1, 0)
    _require(int(file.array("hash_remap").max()) <= last_slot, "its hash points past its end")


def _check_series(stored: StoredGraph, series: Series) -> None:
    """The classes must be the graph's own. Their numbers and the tree are the build's choice."""
    graph, positions, (tails, heads) = stored.graph, stored.forest.positions, stored.edge_nodes
    true = find_series(stored.node_count, tails, heads, graph.weights)[0].classes
    pairs = len(np.unique(true << 32 | series.classes))
    same = pairs == len(np.unique(true)) == len(np.unique(series.classes))
    _require(
        same and np.array_equal(true > 0, series.classes > 0), "its classes of edges are wrong"
    )
    for rows in (series.firsts, series.lasts):
        own = series.classes[rows[1:]] == np.arange(1, len(rows))
        _require(own.all(), "an end of a class is not in it")
    for tree in positions:
        lower = np.maximum(tree[tails], tree[heads])
        _require(
            ((series.positions == lower) | (series.positions == 0)).all(), "an edge is misplaced"
        )


def _check_records(stored: StoredGraph) -> None:
    file, graph, node_of, forest = stored.file, stored.graph, stored.node_of, stored.forest
    sides, table, ends = SideSums(graph, node_of, forest), stored.table, stored.edge_nodes
    keys, members = file.array("keys").astype(np.uint64), Counter[Number]()
    for batch in table.large_batches():
        ids, sizes, records = batch.ids, batch.sizes, batch.records
        _require(records.trees.min() >= 0 and records.edges.min() >= 0, "a record is negative")
        if isinstance(file, StoreFile):
            span = int(ids[0]), len(ids)
            column = file.fetch("SELECT value FROM cuts WHERE id >= ? LIMIT ?", span)
            _require(
                [row[0] for row in column] == records.values.tolist(), "a cut's value has changed"
            )
        if graph.pair is not None:
            apart = separates(forest, records, *node_of[list(graph.pair)])
            _require(apart.all(), "a cut does not part its two vertices")
        true_sizes, lost = sides.of(records)
        _require((sizes == true_sizes).all(), "a cut's size is wrong")
        _require(lost is None or (lost == table.lost_units(batch)).all(), "a cut's loss is wrong")
        sums, exact = crossing_sums(
            forest, records, *ends, graph.weights.astype(float), graph.weights
        )
        if graph.weights.dtype.kind == "i" and records.values.dtype.kind != "f":
            true = np.array_equal(exact, records.values.astype(np.int64))
        else:
            true = np.allclose(sums, records.values, rtol=_SUM_ERROR, atol=0)
        _require(true, "a cut's value is not the weight of its edges")
        if (families := stored.families) is None:
            subtree_keys = fingerprints.subtree_fingerprints(forest, keys)
            prints = fingerprints.record_fingerprints(subtree_keys, records)
        else:
            edges = crossing_edges(forest, records, *ends)
            prints = fingerprints.family_fingerprints(keys, families.series.classes_of(edges))
            for value, count in zip(
                table.as_numbers(batch.values), families.members(edges), strict=True
            ):
                members[value] += count
        _require((candidates(file, prints) == ids).all(), "its hash does not lead to every cut")
    _require(not members or members == table.counts(), "its counts of members are wrong")
