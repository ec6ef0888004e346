"""Graphs in memory. No library is imported for them: whoever has its objects has loaded it."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.draft import Draft
from cutstore.formats.objects.igraph import read_igraph
from cutstore.formats.objects.networkx import read_networkx
from cutstore.formats.objects.numpy import read_array
from cutstore.formats.objects.pandas import read_frame
from cutstore.formats.objects.rows import read_rows
from cutstore.formats.objects.scipy import read_sparse
from cutstore.formats.options import ReadOptions


def read_object(graph: Any, options: ReadOptions) -> Draft:
    """The draft of any supported object."""
    if _is_a(graph, "networkx", "Graph"):
        return read_networkx(graph, options)
    if _is_a(graph, "igraph", "Graph"):
        return read_igraph(graph, options)
    if any(
        _is_a(graph, "networkx.classes.reportviews", f"{kind}EdgeView") for kind in ("", "Multi")
    ):
        graph = graph.data()
    if _is_a(graph, "pandas", "DataFrame"):
        draft = read_frame(graph, options)
    elif _is_a(graph, "scipy.sparse", "sparray") or _is_a(graph, "scipy.sparse", "spmatrix"):
        draft = read_sparse(graph, options)
    elif isinstance(graph, np.ndarray):
        draft = read_array(np.asarray(graph), options)
    elif isinstance(graph, Iterable) and not isinstance(graph, Mapping | bytes):
        draft = read_rows(list(graph), options)
    else:
        raise InputError(
            f"A {type(graph).__name__} is not a graph that cutstore reads. Give a path, a networkx "
            "or igraph graph, a DataFrame, a sparse matrix, an array, or (u, v[, weight]) rows."
        )
    draft.first_row = 0
    return draft


def _is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))
