"""Reading files, and the questions that users ask of a store."""

import random

import graphs
import networkx as nx
import numpy as np
from ratios import command, compare, cycle_store, ratios_heading
from timing import SCRATCH, best, heading, in_child, peak_bytes, row, seconds, shown

import cutstore


def _memory_of_reading(path):
    yield
    cutstore.read_graph(path)
    yield peak_bytes()


def reading():
    """Plain lists of 10 million edges."""
    ratios_heading()
    rng, path, peaks = np.random.default_rng(0), SCRATCH / "edges.txt", []
    ends = rng.integers(0, 2_000_000, (10_000_000, 2))
    for name, rows, form, dtype in (
        ("u v", ends, "%d %d", np.int64),
        (
            "u v weight",
            np.column_stack((ends, rng.integers(1, 100, len(ends)))),
            "%d %d %d",
            np.int64,
        ),
        ("u v 0.123", np.column_stack((ends, rng.random(len(ends)))), "%d %d %.3f", float),
        (
            "u v, v u",
            np.hstack((ends, ends[:, ::-1]))[: len(ends) // 2].reshape(-1, 2),
            "%d %d",
            np.int64,
        ),
    ):
        np.savetxt(path, rows, form)
        ours, theirs = best(
            lambda: cutstore.read_graph(path), lambda kind=dtype: np.loadtxt(path, kind)
        )
        compare(f"10 million lines of `{name}`", ours, "`numpy.loadtxt`", theirs)
        peaks.append(in_child(_memory_of_reading, path))
    print(f"\nPeak memory is at most {max(peaks) / 1e9:.2f} GB.")


def filters():
    """On the 2,000-cycle's 1,999,000 cuts, each from a freshly opened store."""
    heading("Question", "Time")
    path = cycle_store(2000)
    for name, ask in {
        "count(min_side=900)": lambda store: store.count(min_side=900),
        "count(separating=(0, 1000))": lambda store: store.count(separating=(0, 1000)),
        "list(cuts(through=7))": lambda store: list(store.cuts(through=7)),
        'list(cuts(order="balance", limit=10))': lambda store: list(
            store.cuts(order="balance", limit=10)
        ),
        'next(cuts(order="balance"))': lambda store: next(store.cuts(order="balance")),
        "next(cuts())": lambda store: next(store.cuts()),
        "critical_edges()": lambda store: store.critical_edges(),
        "clusters()": lambda store: store.clusters(),
        "verify()": lambda store: store.verify(),
    }.items():

        def run(ask=ask):
            with cutstore.open(path) as store:
                ask(store)

        row(f"`{name}`", shown(*best(run)))


def outages():
    """10,000 outages of one to four branches. networkx gets every tenth, and is scaled up."""
    ratios_heading()
    grid, rng = cutstore.read_graph(graphs.grid_file("9241_pegase")), random.Random(0)
    cutstore.build(grid, SCRATCH / "pegase.cutstore", overwrite=True).close()
    edges = [(edge.source, edge.target, edge.id) for edge in grid.edges]
    sets = [rng.sample(edges, rng.randint(1, 4)) for _ in range(10_000)]
    graph, ours, theirs = nx.MultiGraph(edges), [], []

    def screen():
        with cutstore.open(SCRATCH / "pegase.cutstore") as store:
            ours[:] = [store.outage([name for _, _, name in each]).splits for each in sets]

    def ask_networkx():
        theirs.clear()
        for each in sets[::10]:
            graph.remove_edges_from(each)
            theirs.append(not nx.is_connected(graph))
            graph.add_edges_from(each)

    times = best(screen, ask_networkx)
    assert ours[::10] == theirs
    compare("10,000 outages, 9,241 buses", times[0], "`networkx.is_connected`", 10 * times[1])


def report():
    """Of the largest grid, with every minimal cut of up to four branches."""
    store, page = SCRATCH / "grid.cutstore", SCRATCH / "report.html"
    options = {"max_value": 4, "minimal": True, "largest_component": True, "overwrite": True}
    cutstore.build(graphs.grid_file("78484_epigrids"), store, **options).close()
    time = seconds(lambda: command("report", store, "-o", page))
    heading("Report", "Time", "Size")
    row("78,484 buses", shown(time), f"{page.stat().st_size / 1e6:.2f} MB")
