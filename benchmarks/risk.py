"""Risk on a large grid, on a network where failures are rare, and beside an exact tool."""

import math

import graphs
import networkx as nx
from ratios import compare, ratios_heading
from supply import asking, grid
from timing import best, building, heading, in_child, row, seconds, shown

import cutstore

PATIENCE = 15  # seconds for Graphillion


def _exact_split(side, p):
    from graphillion import GraphSet

    graph, found = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)), []
    yield math.inf
    GraphSet.set_universe(list(graph.edges))
    up = dict.fromkeys(graph.edges, 1 - p)
    yield seconds(lambda: found.append(1 - GraphSet.reliability(up, list(graph)))), found[0]


def risk():
    """Each to 1%. Beside Graphillion, our time includes the build."""
    ratios_heading()
    building(grid(), "fed", supply="auto", largest_component=True)()
    alone = asking("fed", lambda store: store.risk(0.001))
    buses = asking("fed", lambda store: store.risk(0.001, vertices=0.0001))
    assert alone().precise
    assert buses().precise
    times = best(buses, alone)
    compare("78,484 buses that fail at 0.0001, edges at 0.001", times[0], "Edges alone", times[1])
    rare = cutstore.build(graphs.backbone("sndlib/germany50")).risk(1e-4)
    plain = 2.576**2 * (1 - rare.split.value) / (0.01**2 * rare.split.value)
    heading("germany50 at p = 0.0001", "Samples", "Plain Monte Carlo would need", "Ratio")
    row(
        f"split = {rare.split.value:.4g}",
        f"{rare.samples:,}",
        f"{plain:.2g}",
        f"1/{plain / rare.samples:.2g}",
    )
    heading("Grid, p = 0.01", "Ours", "Graphillion", "Our error")
    exact = None
    for side in (6, 10, 12, 14):
        graph, found = nx.grid_2d_graph(side, side), []

        def run(graph=graph, found=found):
            found.append(cutstore.build(graph).risk(0.01).split.value)

        exact = (
            exact
            if exact == math.inf
            else in_child(_exact_split, side, 0.01, patience=PATIENCE) or math.inf
        )
        ours = shown(*best(run, rounds=2))
        theirs = (
            (f"> {PATIENCE} s", "")
            if exact == math.inf
            else (shown(exact[0]), f"{found[0] / exact[1] - 1:+.2%}")
        )
        row(f"{side} × {side}", ours, *theirs)
