"""The five functions that cutstore serves as a backend, beside networkx's own."""

from collections.abc import Iterator
from functools import partial

import graphs
import networkx as nx
from timing import best, heading, row, seconds, shown


def _call(name, graph, arguments, backend):
    result = getattr(nx, name)(graph, *arguments, backend=backend)
    return list(result) if isinstance(result, Iterator) else result


def backend():
    """Our times include reading the networkx graph."""
    grid = nx.Graph(graphs.power_grid("1354_pegase")[:, :2].tolist())
    torus = nx.Graph(graphs.torus(30)[:, :2].tolist())
    heading("Call", "Graph", "Ours", "networkx", "Ratio")
    for label, graph in (("grid, 1,354 buses", grid), ("30 × 30 torus", torus)):
        ends = sorted(graph, key=graph.degree)[-2:]
        for name, arguments, written in (
            ("stoer_wagner", (), "G"),
            ("edge_connectivity", (), "G"),
            ("edge_connectivity", ends, "G, s, t"),
            ("minimum_edge_cut", (), "G"),
            ("minimum_edge_cut", ends, "G, s, t"),
            ("is_k_edge_connected", (3,), "G, 3"),
            ("k_edge_components", (3,), "G, 3"),
        ):
            if name == "is_k_edge_connected" and graph is grid:
                continue  # a leaf settles it, and the backend leaves that to networkx
            call = partial(_call, name, graph, arguments)
            (ours,) = best(partial(call, "cutstore"))
            try:
                theirs = seconds(partial(call, "networkx"))
                figures = shown(theirs), f"1/{theirs / ours:,.1f}"
            except RecursionError:
                figures = "RecursionError", ""
            row(f"`{name}({written})`", label, shown(ours), *figures)
