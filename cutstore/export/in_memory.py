"""Cuts as a DataFrame or a sparse matrix."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from cutstore.errors import InputError, optional, quote
from cutstore.export.pieces import pieces
from cutstore.model.arrays import prefix_sums
from cutstore.model.graph import edges_at
from cutstore.model.labels import pick
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch


def frame(stored: StoredGraph, batches: Iterable[Batch], sides: bool) -> Any:
    """A row a cut, with the values of its attributes."""
    pandas, graph = optional("pandas", "to_pandas"), stored.graph
    names = ["id", "value", "size", "lost", *["side"] * sides, "edges"]
    columns: dict[str, list[Any]] = {name: [] for name in names}
    for batch, lost, edges, vertices in pieces(stored, batches, sides):
        columns["id"] += batch.ids.tolist()
        columns["value"] += stored.table.as_numbers(batch.values)
        columns["size"] += batch.sizes.tolist()
        columns["lost"] += lost.tolist()
        columns["edges"] += edges.mapped(lambda rows: list(edges_at(graph, rows)))
        if vertices is not None:
            columns["side"] += map(frozenset, vertices.mapped(partial(pick, graph.labels)))
    return pandas.DataFrame(columns)


def incidence(stored: StoredGraph, batches: Iterable[Batch], kind: str) -> Any:
    """A row a cut, with a 1 for each of its edges, or for each vertex of its side."""
    if kind not in ("edges", "vertices"):
        raise InputError(f"The kind is {quote(kind)}. Give one of: edges, vertices.")
    sparse = optional("scipy.sparse", "incidence")
    lengths, columns = [np.zeros(0, np.int64)], [np.zeros(0, np.int32)]
    for piece in pieces(stored, batches, sides=kind == "vertices"):
        offsets, items = piece.sides or piece.edges
        lengths.append(np.diff(offsets))
        columns.append(items.astype(np.int32))
    offsets, indices = prefix_sums(np.concatenate(lengths)), np.concatenate(columns)
    if offsets[-1] < 2**31:  # some solvers take nothing wider
        offsets = offsets.astype(np.int32)
    shape = len(offsets) - 1, stored.graph.edge_count if kind == "edges" else stored.vertex_count
    return sparse.csr_array((np.ones(len(indices), np.int32), indices, offsets), shape)
