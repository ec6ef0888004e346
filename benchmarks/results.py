"""Getting results out: the K smallest cuts, stores in memory, and work in bulk."""

import random

import graphs
import networkx as nx
import numpy as np
from ratios import command, compare, ratios_heading
from supply import DEEP, grid
from timing import SCRATCH, best, building, seconds

import cutstore


def _weighted(edges, whole=True):
    weights = np.random.default_rng(0).lognormal(4, 1, len(edges))
    return np.column_stack((edges[:, :2], np.ceil(weights) if whole else weights))


def smallest():
    """Beside a build that is told the bound that `smallest` found."""
    ratios_heading()
    world, pegase = graphs.backbone("backbone/world"), graphs.power_grid("9241_pegase")
    for name, edges, count, options in (
        ("weighted backbone", _weighted(world), 10, {}),
        ("weighted backbone", _weighted(world, whole=False), 10_000, {"minimal": True}),
        ("weighted grid, 9,241 buses", _weighted(pegase), 1000, {}),
        ("grid, 78,484 buses", grid(), 100_000, {"minimal": True, "supply": "auto"}),
        ("weighted mesh", _weighted(graphs.mesh(40_000)), 1000, {}),
        ("weighted torus", _weighted(graphs.torus(316)), 100_000, {"minimal": True}),
        ("ring of cliques", graphs.MINIMUM_CUTS["ring of cliques"](), 100, {}),
        ("torus", graphs.torus(120), 20_000, {}),
        ("weighted 300-clique", _weighted(graphs.clique(300)), 500, {}),
    ):
        options["largest_component"] = True
        bound = cutstore.build(edges, smallest=count, **options).max_value
        ours, told = best(
            building(edges, smallest=count, **options), building(edges, max_value=bound, **options)
        )
        compare(f"The {count:,} smallest, {name}", ours, "Told the bound", told)


def _counting(store):
    """A filter beside the loop that a user would write without it."""
    u, v = store.vertices[0], store.vertices[5000]
    for name, given, holds in (
        ("through", 7, lambda cut: any(edge.id == 7 for edge in cut.edges)),
        ("separating", (u, v), lambda cut: (u in cut.side) != (v in cut.side)),
    ):
        counts = set()
        (ours,) = best(lambda: counts.add(store.count(**{name: given})), rounds=5)  # noqa: B023
        loop = seconds(lambda: counts.add(sum(map(holds, store))))  # noqa: B023
        assert len(counts) == 1
        compare(f"Repeated `count({name}=)`", ours, "A loop over the cuts", loop)


def bulk():
    """In memory on the karate club, and otherwise on the largest grid's 210,269 minimal cuts."""
    ratios_heading()
    karate, path = nx.karate_club_graph(), SCRATCH / "plain.cutstore"
    ours, single = best(
        lambda: cutstore.build(karate, alpha=2), lambda: cutstore.min_cut(karate), rounds=200
    )
    compare("Karate club in memory, α = 2", ours, "`min_cut`", single)
    built, listed = best(
        building(grid(), "plain", **DEEP), lambda: command("list", path, "--format", "csv")
    )
    compare("`list --format csv`, whole command", listed, "The build", built)
    with cutstore.open(path) as store:
        _counting(store)
        small = [list(cut.side) for cut in store if cut.size <= 10]
        sets = random.Random(0).sample(small, 10_000)
        many, loop = best(
            lambda: store.lookup_many(sets), lambda: list(map(store.lookup, sets)), rounds=7
        )
        compare("`lookup_many` of 10,000 sets", many, "A loop of `lookup`", loop)
        for name, run in (
            ("`to_pandas()`", store.to_pandas),
            ("`incidence()`", store.incidence),
            ("`export` as CSV", lambda: store.export(SCRATCH / "cuts.csv", overwrite=True)),
            ("`export` as SQLite", lambda: store.export(SCRATCH / "cuts.sqlite", overwrite=True)),
        ):
            compare(name, *best(run, rounds=2), "The build", built)
