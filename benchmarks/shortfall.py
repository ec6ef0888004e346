"""Shortfalls beside one SciPy maximum flow for each failure."""

import graphs
import numpy as np
import scipy.sparse
from timing import best, heading, row, shown

import cutstore
from cutstore.store import stored_graph

SAMPLE = 20  # failures that SciPy is timed on


def with_scipy(graph, failed):
    """In hundredths of a MW, since SciPy takes integers of 32 bits."""
    size, ratings = graph.vertex_count, graph.ratings.copy()
    ratings[failed], every = 0, np.arange(size)
    demands = graph.demand_scale.amounts(graph.demand)
    tails = np.concatenate((graph.sources, graph.targets, np.full(size, size), every))
    heads = np.concatenate((graph.targets, graph.sources, every, np.full(size, size + 1)))
    rooms = np.concatenate((ratings, ratings, graph.supply_limits, demands))
    rooms = np.rint(100 * np.minimum(rooms, 1e6)).astype(np.int32)
    matrix = scipy.sparse.csr_array((rooms, (tails, heads)), (size + 2, size + 2))
    flow = scipy.sparse.csgraph.maximum_flow(matrix, size, size + 1).flow_value
    return (int(rooms[-size:].sum()) - flow) / 100


def shortfall():
    heading("Buses", "Branches", "Single failures", "SciPy", "With pairs", "Listed")
    for name in ("1354_pegase", "9241_pegase", "78484_epigrids"):
        store = cutstore.build(graphs.grid_file(name), supply="auto", largest_component=True)
        graph, worst = stored_graph(store).graph, store.shortfalls(up_to=2, limit=1)
        failed = np.flatnonzero(np.isin(graph.ids, [edge.id for edge in worst[0].edges]))
        assert abs(with_scipy(graph, failed) - worst[0].shortfall) < 1
        rows = np.linspace(0, graph.edge_count - 1, SAMPLE).astype(int)
        singles, pairs, theirs = best(
            lambda store=store: store.shortfalls(limit=100),
            lambda store=store: store.shortfalls(up_to=2, limit=100),
            lambda graph=graph, rows=rows: [with_scipy(graph, each) for each in rows],
            rounds=2,
        )
        theirs *= graph.edge_count / SAMPLE
        sizes = (f"{count:,}" for count in (graph.vertex_count, graph.edge_count))
        beside = f"{shown(theirs)} ({theirs / singles:,.0f}×)"
        row(*sizes, shown(singles), beside, shown(pairs), f"{worst.total:,}")
