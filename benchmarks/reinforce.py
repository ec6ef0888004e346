"""Choosing new links: beside networkx, and against the large grid's cuts."""

import warnings

import graphs
import networkx as nx
import numpy as np
from supply import DEEP, grid
from timing import heading, in_child, peak_bytes, row, seconds, shown

import cutstore


def _offers(graph, count):
    """Links between vertices a short random walk apart, with costs from 1 to 100."""
    rng, offers = np.random.default_rng(0), {}
    vertices, neighbours = list(graph), {vertex: list(graph[vertex]) for vertex in graph}
    while len(offers) < count:
        start = end = vertices[rng.integers(len(vertices))]
        for _ in range(8):
            end = neighbours[end][rng.integers(len(neighbours[end]))]
        if start != end and not graph.has_edge(start, end):
            offers[min(start, end), max(start, end)] = int(rng.integers(1, 101))
    return [(*ends, cost) for ends, cost in offers.items()]


def _timed(run):
    results = []
    return seconds(lambda: results.append(run())), results[0]


def _measured(store, offers, budget):
    time, links = _timed(lambda: store.reinforce(offers, budget=budget))
    gap = "proved best" if links.optimal else f"{links.gap:.2%}"
    return f"{len(links):,}", f"{links.cost:,}", gap, shown(time), f"{peak_bytes() / 1e9:.2f} GB"


def _large(budget, options):
    yield
    warnings.simplefilter("ignore")  # random candidates leave some cuts uncrossed
    store = cutstore.build(grid(), **DEEP, **options)
    offers = _offers(nx.Graph(edge[:2] for edge in grid().edges).subgraph(store.vertices), 100_000)
    yield _measured(store, offers, budget)


def _ring(budget, size, count):
    yield
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(0)
    offers = np.column_stack((rng.integers(size, size=(count, 2)), rng.integers(1, 1001, count)))
    yield _measured(cutstore.build(nx.cycle_graph(size)), offers, budget)


def reinforce():
    """The cheapest links that leave no bridge. Our time includes the build."""
    heading("Graph", "Bridges", "Candidates", "Our cost", "Time", "networkx's cost", "Time")
    for name, edges, count in (
        ("grid, 300 buses", graphs.power_grid("300_ieee"), 3000),
        ("grid, 1,354 buses", graphs.power_grid("1354_pegase"), 15_000),
        ("grid, 2,383 buses", graphs.power_grid("2383wp_k"), 25_000),
    ):
        graph = nx.Graph(edges[:, :2].tolist())
        offers, bridges = _offers(graph, count), len(list(nx.bridges(graph)))
        costs = {frozenset(offer[:2]): offer[2] for offer in offers}

        def ours(graph=graph, offers=offers):
            return cutstore.build(graph).reinforce(offers)

        def theirs(graph=graph, offers=offers):
            return list(nx.k_edge_augmentation(graph, 2, avail=offers))

        ours()
        (time, links), (their_time, their_links) = _timed(ours), _timed(theirs)
        assert links.optimal
        assert not nx.has_bridges(nx.Graph([*graph.edges, *(link[:2] for link in links)]))
        their_cost = sum(costs[frozenset(link)] for link in their_links)
        excess = f"{their_cost:,} ({their_cost / links.cost - 1:+.0%})"
        row(name, bridges, f"{count:,}", f"{links.cost:,}", shown(time), excess, shown(their_time))
    heading("Against", "Candidates", "Budget", "Links", "Cost", "Gap", "Time", "Peak memory")
    buses = {"unavailability": 1e-3, "vertex_unavailability": 1e-4}
    for name, options in (("The grid's cuts", {}), ("Its outages, with failing buses", buses)):
        for budget in (None, 1000):
            row(
                name,
                "100,000",
                f"{budget:,}" if budget else "none",
                *in_child(_large, budget, options),
            )
    for size, count, budget in ((100, 2000, None), (1415, 1415, None), (1415, 1415, 500)):
        name = f"A ring's {size * (size - 1) // 2:,} cuts"
        row(name, f"{count:,}", budget or "none", *in_child(_ring, budget, size, count))
