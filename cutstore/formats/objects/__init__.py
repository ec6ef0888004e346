"""Reading graphs in memory. It imports no library: a caller who has its objects has done so."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.objects.igraph import read_igraph
from cutstore.formats.objects.mappings import read_mapping
from cutstore.formats.objects.networkx import read_networkx
from cutstore.formats.objects.numpy import read_array, read_sequence
from cutstore.formats.objects.pandapower import read_pandapower
from cutstore.formats.objects.pandas import read_dataframe
from cutstore.formats.objects.pypsa import read_pypsa
from cutstore.formats.objects.scipy import read_sparse
from cutstore.formats.objects.wntr import read_wntr
from cutstore.formats.options import ReadOptions, refuse


def read_object(graph: Any, options: ReadOptions) -> Draft:
    """The draft of any supported object."""
    refuse(options, "an object in memory", "sheet")
    if is_a(graph, "pandapower.auxiliary", "pandapowerNet"):
        return read_pandapower(graph, options)
    if is_a(graph, "pypsa", "Network"):
        return read_pypsa(graph, options)
    if is_a(graph, "pypsa", "NetworkCollection"):
        raise InputError("This is a collection of PyPSA networks. Pass one of its networks.")
    if is_a(graph, "wntr.network", "WaterNetworkModel"):
        return read_wntr(graph, options)
    if is_a(graph, "networkx", "Graph"):
        return read_networkx(graph, options)
    if is_a(graph, "igraph", "Graph"):
        return read_igraph(graph, options)
    if any(
        is_a(graph, "networkx.classes.reportviews", f"{kind}EdgeView") for kind in ("", "Multi")
    ):
        graph = graph.data()
    if is_a(graph, "pandas", "Series") and graph.index.nlevels > 1:  # such as a groupby's sums
        graph = graph.to_frame("weight" if graph.name is None else graph.name)
    if is_a(graph, "pandas", "DataFrame"):
        draft = read_dataframe(graph, options)
    elif is_a(graph, "scipy.sparse", "sparray") or is_a(graph, "scipy.sparse", "spmatrix"):
        draft = read_sparse(graph, options)
    elif isinstance(graph, np.ndarray):
        draft = read_array(graph, options)
    elif isinstance(graph, Mapping):
        draft = read_mapping(graph, options)
    elif isinstance(graph, Iterable) and not isinstance(graph, bytes):
        draft = read_sequence(list(graph), options)
    else:
        raise InputError(
            f"A {type(graph).__name__} is not a graph that cutstore reads. Give a path, a networkx "
            "or igraph graph, a DataFrame, a matrix, a dict of neighbours, or (u, v, weight) rows."
        )
    draft.first_row = 0
    return draft


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` for a class of a library that may not be imported, or even installed."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))
