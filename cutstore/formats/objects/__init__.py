"""Graphs in memory. No library is imported for them: whoever has its objects has loaded it."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cutstore.errors import WARNING, InputError, quote
from cutstore.formats.attributes import from_attributes
from cutstore.formats.draft import (
    Draft,
    Pairs,
    from_counted,
    from_integers,
    from_labels,
    item_number,
)
from cutstore.formats.numbers import parse_number
from cutstore.formats.objects.pandas import read_frame
from cutstore.formats.options import ReadOptions, refuse
from cutstore.model.arrays import Array
from cutstore.model.graph import Edge
from cutstore.model.labels import compact


def read_object(graph: Any, options: ReadOptions) -> Draft:
    """The draft of any supported object."""
    if _is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph, options)
    if _is_a(graph, "igraph", "Graph"):
        return _from_igraph(graph, options)
    if any(
        _is_a(graph, "networkx.classes.reportviews", f"{kind}EdgeView") for kind in ("", "Multi")
    ):
        graph = graph.data()
    if _is_a(graph, "pandas", "DataFrame"):
        draft = read_frame(graph, options)
    elif _is_a(graph, "scipy.sparse", "sparray") or _is_a(graph, "scipy.sparse", "spmatrix"):
        draft = _from_sparse(graph, options)
    elif isinstance(graph, np.ndarray):
        draft = _from_array(np.asarray(graph), options)
    elif isinstance(graph, Iterable) and not isinstance(graph, Mapping | bytes):
        draft = _from_rows(list(graph), options)
    else:
        raise InputError(
            f"A {type(graph).__name__} is not a graph that cutstore reads. Give a path, a networkx "
            "or igraph graph, a DataFrame, a sparse matrix, an array, or (u, v[, weight]) rows."
        )
    draft.first_row = 0
    return draft


def _is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _from_networkx(graph: Any, options: ReadOptions) -> Draft:
    vertices = dict(graph.nodes(data=True))
    draft = from_attributes(vertices, list(graph.edges(data=True)), options, in_memory=True)
    draft.where = lambda row: f"Edge {quote(list(graph.edges)[row])}"
    if graph.is_multigraph() and "id" not in options:
        draft.ids = compact(key for _, _, key in graph.edges(keys=True))
    draft.directed = graph.is_directed()
    return draft


def _from_igraph(graph: Any, options: ReadOptions) -> Draft:
    vertices = {vertex.index: vertex.attributes() for vertex in graph.vs}
    links = [(edge.source, edge.target, edge.attributes()) for edge in graph.es]
    draft = from_attributes(vertices, links, options, in_memory=True)
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        if None in names or len(set(map(repr, names))) < len(names):
            draft.notes.append("Some names are missing or repeated, so vertices go by number.")
        else:
            draft.labels = compact(names)
    draft.directed = graph.is_directed()
    return draft


def _from_sparse(matrix: Any, options: ReadOptions) -> Draft:
    refuse(options, "a matrix", "source", "target", "weight", "id")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"The matrix has shape {matrix.shape}. Give a square adjacency matrix.")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    ends = np.column_stack((entries.row, entries.col))
    draft = from_counted(matrix.shape[0], ends, 0, lambda at: f"Entry {tuple(ends[at].tolist())}")
    draft.weights, draft.weight_name, draft.pairs = entries.data, "entries", Pairs.MIRRORED
    return draft


def _from_array(array: Array, options: ReadOptions) -> Draft:
    refuse(options, "an array", "source", "target", "weight", "id")
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InputError(
            f"The array has shape {array.shape}. Give one row an edge, as (m, 2) or (m, 3), or "
            "wrap an adjacency matrix in scipy.sparse.csr_array."
        )
    ends = array[:, :2]
    if array.dtype.kind not in "iuf" or (array.dtype == np.uint64 and (ends >= 2**63).any()):
        return _from_rows(_typed_rows(array), options)
    if array.dtype.kind == "f":
        whole = ((ends == np.rint(ends)) & (np.abs(ends) <= 2**53)).all(axis=1)
        if not whole.all():
            row = int(whole.argmin())
            raise InputError(
                f"{item_number(row)} joins {ends[row].tolist()}. In a float array the first two "
                "columns must be whole vertex numbers: check the order of the columns."
            )
    draft = from_integers(ends.astype(np.int64, copy=False))
    if array.shape[1] == 3:
        draft.weights, draft.weight_name = array[:, 2], "column 3"
    if array.shape == (3, 3) and (array == array.T).all() and not array.diagonal().any():
        draft.notes.append(
            f"{WARNING}The array is read as three edges. If it is an adjacency matrix, wrap it in "
            "scipy.sparse.csr_array."
        )
    return draft


def _typed_rows(array: Array) -> list[Any]:
    """The rows, with weights turned back into numbers where NumPy made the whole array text."""
    rows: list[Any] = array.tolist()
    if array.dtype.kind == "U" and array.shape[1] == 3:
        return [(u, v, text if (w := parse_number(text)) is None else w) for u, v, text in rows]
    return rows


def _from_rows(rows: list[Any], options: ReadOptions) -> Draft:
    kinds = set(map(type, rows))
    if kinds == {Edge}:
        draft = _from_rows([row[:3] for row in rows], options)
        draft.ids = compact(row.id for row in rows)
        return draft
    if not kinds <= {tuple, list} or not set(map(len, rows)) <= {2, 3}:
        rows = [_checked_row(number, row) for number, row in enumerate(rows)]
    if rows and all(len(row) == 3 and isinstance(row[2], dict) for row in rows):
        return from_attributes({}, rows, options, in_memory=True)
    refuse(options, "a list of edges", "source", "target", "weight", "id")
    draft = from_labels([row[0] for row in rows], [row[1] for row in rows])
    if 3 in set(map(len, rows)):
        draft.weights = [row[2] if len(row) == 3 else None for row in rows]
        draft.weight_name = "item 3"
    return draft


def _checked_row(number: int, row: Any) -> tuple[Any, ...]:
    if isinstance(row, Iterable) and not isinstance(row, str | bytes | Mapping):
        items = tuple(row)
        if len(items) in (2, 3):
            return items
    raise InputError(f"{item_number(number)} is {quote(row)}. Give (u, v) or (u, v, weight).")
