"""Risk on a large grid, on a network where failures are rare, and beside an exact tool."""

import math

import graphs
import networkx as nx
from ratios import compare, ratios_heading
from supply import DEEP, asking, grid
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
    fed = building(grid(), "fed", supply="auto", **DEEP)
    fed()
    ask = asking("fed", lambda store: store.risk(0.001))
    assert ask().precise
    compare("`risk(0.001)`, 78,484 buses", *best(ask), "Its build", *best(fed))
    rare = cutstore.build(graphs.backbone("sndlib/germany50"), max_value=4, minimal=True).risk(1e-4)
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
            found.append(cutstore.build(graph, max_value=6, minimal=True).risk(0.01).split.value)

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
