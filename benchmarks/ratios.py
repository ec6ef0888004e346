"""Costs measured against a yardstick in the same run."""

import os
import random
import sqlite3
import subprocess
import sys
from contextlib import closing
from functools import partial

import graphs
import networkx as nx
from timing import (
    SCRATCH,
    best,
    building,
    heading,
    in_child,
    peak_bytes,
    row,
    seconds,
    shown,
)

import cutstore


def compare(what, ours, yardstick, theirs):
    ratio = f"{ours / theirs:.2f}×" if 3 * ours > theirs else f"1/{theirs / ours:.1f}"
    row(what, shown(ours), yardstick, shown(theirs), ratio)


def ratios_heading():
    heading("What", "Time", "Yardstick", "Time", "Ratio")


def cycle_store(n):
    path = SCRATCH / f"cycle{n}.cutstore"
    if not path.exists():
        cutstore.build(graphs.cycle(n), path).close()
    return path


def _memory(make, size):
    yield
    building(make(size))()
    yield peak_bytes()


def scaling():
    """Size, threads and sampling."""
    ratios_heading()
    large, small = best(building(graphs.torus(1000)), building(graphs.torus(316)))
    compare("1000 × 1000 torus", large, "316 × 316", small)
    for name, edges, options in (
        ("treefix", graphs.clique(170), {"alpha": 2}),
        ("flow", graphs.regular(16, 3000), {"alpha": 2.7, "minimal": True}),
    ):
        two, one = best(*(building(edges, method=name, threads=n, **options) for n in (2, 1)))
        compare(f"One thread, {name}", one, "Two threads", two)
    clique = graphs.clique(2000)
    runs = building(clique, "sampled", failure_probability=1e-9), building(clique, "certified")
    sampled, certified = best(*runs)
    compare("2,000-clique, certified", certified, "Sampled at 1e-9", sampled)
    sides = []
    for name in ("sampled", "certified"):
        with cutstore.open(SCRATCH / f"{name}.cutstore") as store:
            sides.append({cut.side for cut in store.cuts()})
    assert sides[0] == sides[1]
    heading("Build", "Peak memory")
    row("1000 × 1000 torus", f"{in_child(_memory, graphs.torus, 1000) / 1e9:.2f} GB")
    row("2,000-cycle", f"{in_child(_memory, graphs.cycle, 2000) / 1e9:.2f} GB")
    print(
        f"\nThe 2,000-cycle takes {cycle_store(2000).stat().st_size / 1_999_000:.1f} bytes a cut."
    )


def _arcs(n, count):
    rng = random.Random(0)
    starts = [rng.randrange(n) for _ in range(count)]
    return [[(start + step) % n for step in range(rng.randint(1, 10))] for start in starts]


def lookups():
    """In a warm process, and as a whole command."""
    ratios_heading()
    count, path = 20_000, cycle_store(2000)
    ids = [(random.randint(1, 1_999_000),) for _ in range(count)]
    many, few = _arcs(2000, count), _arcs(142, count)
    with (
        cutstore.open(path) as large,
        cutstore.open(cycle_store(142)) as small,
        closing(sqlite3.connect(path)) as raw,
    ):
        assert all(large.lookup_many(many))
        times = best(
            lambda: [large.lookup(side).value for side in many],
            lambda: [small.lookup(side).value for side in few],
            lambda: [raw.execute("SELECT * FROM cuts WHERE id = ?", key).fetchone() for key in ids],
        )
    in_large, in_small, in_sql = (time / count for time in times)
    compare("Look-up of 1 to 10 vertices, 2 million cuts", in_large, "sqlite3 key read", in_sql)
    compare("The same", in_large, "With 10,011 cuts", in_small)
    graph = nx.Graph()
    graph.add_weighted_edges_from(graphs.social().tolist())
    half = random.Random(0).sample(list(graph), len(graph) // 2)
    with cutstore.build(graphs.social(), SCRATCH / "social.cutstore", overwrite=True) as store:
        ours, theirs = best(
            lambda: store.lookup_many([half] * 20),
            lambda: [nx.cut_size(graph, half, weight="weight") for _ in range(20)],
        )
    compare("Look-up of half the social core", ours / 20, "`networkx.cut_size`", theirs / 20)
    ours, theirs = best(
        lambda: command("query", path, 5, 6, 7),
        lambda: subprocess.run(
            [sys.executable, "-c", "import numpy, sqlalchemy, typer"], check=True
        ),
        rounds=7,
    )
    compare("`cutstore query`, 2 million cuts", ours, "`import numpy, sqlalchemy, typer`", theirs)


def command(*arguments, **environment):
    words = [sys.executable, "-m", "cutstore", *map(str, arguments)]
    subprocess.run(words, check=True, capture_output=True, env=os.environ | environment)


def first_build():
    """With an empty kernel cache, beside the same command with everything compiled first."""
    ratios_heading()
    jobs = [
        ("A 6 × 6 torus at α = 2", graphs.torus(6), 2),
        ("A 300 × 300 torus", graphs.torus(300), 1),
    ]
    for name, edges, alpha in jobs:
        path = SCRATCH / f"{name}.txt"
        path.write_text("".join(f"{u:.0f} {v:.0f} {w!r}\n" for u, v, w in edges.tolist()))
        words = "build-index", path, "--alpha", alpha, "--force"
        first, forced = (
            seconds(
                partial(command, *words, NUMBA_CACHE_DIR=f"{path}.{form}", CUTSTORE_KERNELS=form)
            )
            for form in ("auto", "compiled")
        )
        compare(name, first, "Compiling first", forced)
