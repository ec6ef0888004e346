"""Shapes on which a search can go quadratic, each at one size and at ten times that."""

import graphs
import numpy as np
from peers import peer_seconds, viecut
from ratios import compare, ratios_heading
from timing import best, building, seconds

import cutstore


def strip(length, width=4, tube=False):
    at = np.arange(width * length).reshape(width, length)
    across = (at, np.roll(at, 1, 0)) if tube else (at[1:], at[:-1])
    return graphs.tidy(
        *(np.append(one, other) for one, other in zip(across, (at[:, 1:], at[:, :-1]), strict=True))
    )


def ring(length):
    """A strip whose ends are joined by one edge."""
    return np.vstack((strip(length), (0, length - 1, 1)))


def band(length, tube=False):
    """A strip or tube whose ends are joined all across."""
    firsts = length * np.arange(4)
    seam = np.column_stack((firsts, firsts + length - 1, np.ones_like(firsts)))
    return np.vstack((strip(length, tube=tube), seam))


def chorded(length):
    """A strip with three long edges that overlap."""
    ends = length * np.array([[1, 5], [3, 9], [2, 7]]) // 10
    return np.vstack((strip(length), np.column_stack((ends, np.ones(3, np.int64)))))


def weighted(edges, most):
    weights = np.random.default_rng(1).integers(1, most + 1, len(edges))
    return np.column_stack((edges[:, :2], weights))


def wheel(spokes, hubs=1):
    rim = np.arange(spokes)
    return graphs.tidy(np.tile(rim, 2), np.append(np.roll(rim, 1), spokes + rim % hubs))


def blocks(count):
    """A ladder of 5-cliques, each tied to the next by three edges."""
    inside = np.add.outer(np.triu_indices(5, 1), 5 * np.arange(count)).reshape(2, -1)
    rungs = np.add.outer([[0, 1, 2], [7, 8, 9]], 5 * np.arange(count - 1)).reshape(2, -1)
    return graphs.tidy(*np.hstack((inside, rungs)))


def shuffled(edges):
    names = np.random.default_rng(0).permutation(edges[:, :2].max() + 1)
    return np.column_stack((names[edges[:, :2]], edges[:, 2]))


def dense(size, share=1.0):
    rng, edges = np.random.default_rng(1), graphs.clique(size)
    edges[:, 2] = rng.integers(1, 100, len(edges))
    return edges[rng.random(len(edges)) < share]


def shapes():
    """Minimal cuts on thin shapes and hubs; then dense graphs beside VieCut; then large ones."""
    ratios_heading()
    for name, make, size, bound in (
        ("Strip 4 wide", strip, 1500, 5),
        ("The same, shuffled", lambda n: shuffled(strip(n)), 1500, 5),
        ("Strip closed into a ring by one edge", ring, 1500, 6),
        ("Strip closed into a band", band, 1500, 6),
        ("Thin torus", lambda n: band(n, tube=True), 1500, 6),
        ("Tube 6 round", lambda n: strip(n, 6, tube=True), 1500, 6),
        ("Ladder of blocks", blocks, 1500, 5),
        ("Wheel", wheel, 6000, 6),
        ("Wheel with five hubs, shuffled", lambda n: shuffled(wheel(n, 5)), 6000, 6),
        ("Strip with weights of 1 to 3", lambda n: weighted(strip(n), 3), 1500, 10),
        ("Strip with weights of 1 to 9", lambda n: weighted(strip(n), 9), 1500, 25),
    ):
        runs = (building(make(each), max_value=bound, minimal=True) for each in (10 * size, size))
        large, small = best(*runs, rounds=2)
        compare(f"{name}, to {bound}", large, "A tenth the size", small)
    uneven_rings()
    chords()
    for name, edges in (
        ("1,000-clique", dense(1000)),
        ("2,000 vertices, a fifth full", dense(2000, 0.2)),
    ):
        single, deep = best(
            lambda edges=edges: cutstore.min_cut(edges), building(edges, alpha=1.9), rounds=2
        )
        theirs = peer_seconds(viecut, edges, cutstore.min_cut(edges).value, "exact", 2)
        compare(f"`min_cut`, weighted {name}", single, "VieCut", theirs)
        compare("`build` at α = 1.9 of the same", deep, "VieCut's one cut", theirs)
    degrees_and_size()


def uneven_rings():
    """Their cuts can outgrow their length, so it is the time for each cut that is compared."""
    for name, make in (("Ring", ring), ("Band", band)):
        runs = [building(weighted(make(n), 9), max_value=20, minimal=True) for n in (9000, 900)]
        counts, times = [run() for run in runs], best(*runs, rounds=1)
        what = f"{name} with weights of 1 to 9, to 20, for each of {counts[0]:,} cuts"
        compare(
            what, times[0] / counts[0], f"A tenth the size, {counts[1]:,}", times[1] / counts[1]
        )


def chords():
    """The time depends on the ranking, so one seed would hide the slow case."""
    large, small = (
        [seconds(building(chorded(n), max_value=6, minimal=True, seed=seed)) for seed in range(5)]
        for n in (15_000, 1500)
    )
    for name, pick in (("best", min), ("worst", max)):
        what = f"Strip with three long chords, to 6, {name} of five seeds"
        compare(what, pick(large), "A tenth the size", pick(small))


def degrees_and_size():
    regulars = graphs.regular(50, 20_000), graphs.regular(10, 100_000)
    high, low = best(*(lambda edges=edges: cutstore.min_cut(edges) for edges in regulars))
    compare("`min_cut`, 50-regular, 500,000 edges", high, "10-regular", low)
    large, small = best(building(graphs.torus(2236)), building(graphs.torus(707)), rounds=2)
    compare("Torus of ten million edges, α = 1", large, "One million", small)
    mesh = graphs.mesh(10**6)
    roads = graphs.tidy(*mesh[np.random.default_rng(1).random(len(mesh)) < 0.5, :2].T)
    two, one = best(*(building(roads, max_value=3, minimal=True, threads=n) for n in (2, 1)))
    compare("Half the edges of a million-vertex mesh, to 3", two, "On one thread", one)
