"""Outages of several elements, and cuts between two places, beside networkx and igraph."""

import math

import graphs
import igraph
import networkx as nx
import numpy as np
from ratios import compare, ratios_heading
from timing import best, building, heading, in_child, peak_bytes, row, seconds, shown

import cutstore

PATIENCE = 10  # seconds for a peer
KINDS = ["edge", "vertex", "group"]


def _peer_separators(edges, peer):
    pairs, found = edges[:, :2].tolist(), []
    graph = nx.Graph(pairs) if peer == "networkx" else igraph.Graph(pairs)
    ask = nx.all_node_cuts if peer == "networkx" else igraph.Graph.minimum_size_separators
    yield math.inf
    yield seconds(lambda: found.extend(ask(graph))), len(found)


def _beside(ours, count, theirs):
    """A peer's time, and its multiple of ours. The peer must have found as many."""
    if theirs in (None, math.inf):
        return f"> {PATIENCE} s"
    assert theirs[1] == count
    return f"{shown(theirs[0])} ({theirs[0] / ours:.1f}×)"


def _largest_block(edges):
    graph = nx.Graph(edges[:, :2].tolist())
    return graphs.from_networkx(graph.subgraph(max(nx.biconnected_components(graph), key=len)))


def with_ducts(edges, sources):
    """A store with random supply. At a fifth of the vertices, two edges share a duct."""
    rng, pairs = np.random.default_rng(0), np.repeat(edges[:, :2], edges[:, 2], axis=0)
    graph = nx.MultiGraph()
    graph.add_edges_from((u, v, {"ducts": []}) for u, v in pairs.tolist())
    for vertex in rng.choice(len(graph), len(graph) // 5, replace=False).tolist():
        for *_, ducts in list(graph.edges(vertex, data="ducts"))[:2]:
            ducts.append(f"D{vertex}")
    supply = rng.choice(len(graph), sources, replace=False).tolist()
    return cutstore.build(graph, group="ducts", supply=supply, unweighted=True)


def _listing(store):
    return lambda: store.outages(KINDS, up_to=3, limit=100).total


def _memory_of_listing():
    yield
    _listing(with_ducts(graphs.power_grid("78484_epigrids"), 3000))()
    yield peak_bytes()


def several():
    """The peers list only the smallest sets of vertices, so each graph is a largest block."""
    heading("Graph", "Vertices", "Set size", "Sets", "Ours", "networkx", "igraph")
    for name, edges, size in (
        ("germany50", graphs.backbone("sndlib/germany50"), 2),
        ("grid, 300 buses", graphs.power_grid("300_ieee"), 2),
        ("grid, 2,383 buses", graphs.power_grid("2383wp_k"), 2),
        ("12 × 12 torus", graphs.torus(12), 4),
    ):
        block = _largest_block(edges)

        def run(block=block, size=size):
            return len(cutstore.build(block).outages("vertex", up_to=size))

        count, (ours,) = run(), best(run)
        peers = (
            _beside(ours, count, in_child(_peer_separators, block, peer, patience=PATIENCE))
            for peer in ("networkx", "igraph")
        )
        row(name, f"{block[:, :2].max() + 1:,}", size, f"{count:,}", shown(ours), *peers)
    ratios_heading()
    for name, large, small, sources in (
        ("grid, 78,484 buses", *map(graphs.power_grid, ("78484_epigrids", "8387_pegase")), 3000),
        ("mesh of 200,000 vertices", graphs.mesh(200_000), graphs.mesh(20_000), 1000),
    ):
        runs = _listing(with_ducts(large, sources)), _listing(with_ducts(small, sources // 10))
        counts, times = [run() for run in runs], best(*runs)
        tenth = f"{small[:, :2].max() + 1:,} vertices, {counts[1]:,} outages"
        compare(f"{counts[0]:,} outages, {name}", times[0], tenth, times[1])
    heading("Process that lists the large grid's outages", "Peak memory")
    row("With its build", f"{in_child(_memory_of_listing) / 1e9:.2f} GB")


def _peer_between(edges, pair):
    arcs = igraph.Graph(np.vstack((edges[:, :2], edges[:, 1::-1])).tolist(), directed=True)
    capacities, found = np.tile(edges[:, 2], 2).tolist(), []
    yield math.inf
    yield seconds(lambda: found.extend(arcs.all_st_mincuts(*pair, capacities))), len(found)


def separating():
    """Between the two vertices of highest degree, or across the cycle. igraph has only α = 1."""
    heading("Graph", "λ", "Minimum cuts", "Ours", "igraph", "Minimal cuts to λ + 1", "Ours")
    for name, edges in (
        ("grid, 78,484 buses", graphs.power_grid("78484_epigrids")),
        ("grid, 9,241 buses", graphs.power_grid("9241_pegase")),
        ("world backbone", graphs.backbone("backbone/world")),
        ("social core", graphs.social()),
        ("cycle of 300", graphs.cycle(300)),
    ):
        degrees = np.bincount(edges[:, :2].ravel())
        pair = (
            (0, 150) if "cycle" in name else tuple(np.argsort(degrees, kind="stable")[-2:].tolist())
        )
        least = cutstore.min_cut(edges, separating=pair).value
        runs = [
            building(edges, separating=pair, max_value=least + extra, minimal=True)
            for extra in (0, 1)
        ]
        counts, times = [run() for run in runs], best(*runs)
        theirs = in_child(_peer_between, edges, pair, patience=PATIENCE)
        exact = f"{counts[0]:,}", shown(times[0]), _beside(times[0], counts[0], theirs)
        row(name, least, *exact, f"{counts[1]:,}", shown(times[1]))
