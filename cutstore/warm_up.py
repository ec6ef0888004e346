"""Compiling every kernel at once, by running small jobs of each kind."""

import itertools
import math
import tempfile
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cutstore.builder import build, min_cut
from cutstore.errors import CutstoreWarning
from cutstore.formats.read import read_graph
from cutstore.runtime.jit import forced_form
from cutstore.structures import cactus


def _torus(side: int, weight: float) -> list[tuple[int, int, float]]:
    places = list(itertools.product(range(side), repeat=2))
    across = [(side * x + y, side * x + (y + 1) % side, weight) for x, y in places]
    return across + [(side * x + y, side * ((x + 1) % side) + y, weight) for x, y in places]


def compile_everything(report: Callable[[str], None]) -> None:
    """Names each kind of job before it runs. Kernels that are in the cache are only loaded."""
    with tempfile.TemporaryDirectory() as folder, forced_form("compiled"):
        for name in _jobs(Path(folder)):
            report(name)


def _jobs(folder: Path) -> Iterator[str]:
    yield "minimum cuts"
    ring = [(v, (v + 1) % 9, 1) for v in range(9)]
    min_cut([(u, v, 1 + u * v % 7) for u, v in itertools.combinations(range(120), 2)])
    min_cut(ring, separating=(0, 4))
    yield "scans of trees"
    build([*ring, (0, 9, 1)], method="treefix")
    for side, alpha in ((3, 2), (50, 1)):
        build(_torus(side, 1), alpha=alpha, method="treefix")
    yield "flows"
    build(_torus(3, math.pi), alpha=2.1, method="flow")
    build([*ring, (0, 9, 1)], separating=(0, 4), max_value=4)
    yield "structures"
    build(ring).connectivity()
    cactus(ring)
    yield "questions"
    options: dict[str, Any] = {"supply": [0], "max_value": 2, "unavailability": 0.01}
    for store in (build(ring, **options), build(ring, folder / "ring.cutstore", **options)):
        with store:
            store.verify(deep=True)
            store.critical_edges()
            store.count(distinct=True)
            store.outages(["edge", "vertex"], up_to=2)
            store.outages("edge", up_to=2, separating=(0, 4))
            store.risk()
    build(_torus(5, 1), supply=[0]).risk(0.3, precision=1).vertices()
    yield "new links"
    store = build(ring, vertex_unavailability=0.01, **options)
    store.reinforce([(0, v) for v in range(1, 9)], time_limit=0)
    build([(v, v + 1) for v in range(99)], supply=[0]).count(distinct=True)
    yield "shortfalls"
    build(ring, supply=[0], rating=5).shortfalls(up_to=2, distinct=True)
    _ = build(_torus(3, 1), supply=[0], rating=3).risk(0.2, precision=0.001).shortfall
    yield "one-way links"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CutstoreWarning)  # every such build warns of them
        build(replace(read_graph(ring), one_way=np.ones(9, np.int8)), supply=[0]).outages(
            "edge", up_to=2
        )
