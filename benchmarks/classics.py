"""The hard families of Chekuri, Goldberg, Karger, Levine and Stein (1997), beside LEMON and VieCut.

It needs g++ and Debian's liblemon-dev.
"""

import math
import subprocess
from functools import partial
from pathlib import Path

import graphs
import numpy as np
from peers import PATIENCE, beside, peer_seconds, viecut
from ratios import compare, ratios_heading
from timing import SCRATCH, best, heading, row, shown

import cutstore


def relabelled(*parts):
    """Rows of (u, v, weight) in random order and with random labels, so that no order helps."""
    edges = np.vstack([np.column_stack(np.broadcast_arrays(*part)) for part in parts])
    rng = np.random.default_rng(7)
    edges[:, :2] = rng.permutation(edges[:, :2].max() + 1)[edges[:, :2]]
    return rng.permutation(edges)


def clusters(count, factor, size=1000):
    """Half of all pairs, with weights that are `factor` times as high within a cluster."""
    rng, pairs = np.random.default_rng(7), np.array(np.triu_indices(size, 1))
    tails, heads = pairs[:, rng.random(pairs.shape[1]) < 0.5]
    scale = np.where(tails % count == heads % count, factor, 1)
    return relabelled((tails, heads, rng.integers(1, 100 * scale, endpoint=True)))


def cycles(count, size):
    orders = np.random.default_rng(7).permuted(np.tile(np.arange(size), (count, 1)), axis=1)
    return relabelled((orders.ravel(), np.roll(orders, 1, axis=1).ravel(), 1))


def bicycle_wheel(size):
    rim = np.arange(size)
    spokes, axle = (rim, size + rim % 2, 2), ([size], [size + 1], 4)
    return relabelled((rim, np.roll(rim, 1), size // 2 + 1), spokes, axle)


def double_cycle(size):
    ring, special = np.arange(size), np.array([0, size // 2])
    heavy = np.where(np.isin(ring, (*special, *special + 2)), 997, 1000)
    light = np.where(np.isin(ring, (*(special - 2) % size, *special + 2)), 4, 1)
    return relabelled((ring, (ring + 1) % size, heavy), (ring, (ring + 3) % size, light))


FAMILIES = {
    "One cluster": partial(clusters, 1, 300),
    "Two heavy clusters": partial(clusters, 2, 1000),
    "Two weak clusters": partial(clusters, 2, 5),
    "Fifty clusters": partial(clusters, 50, 1000),
    "16 random cycles": partial(cycles, 16, 16_000),
    "128 random cycles": partial(cycles, 128, 2000),
    "Bicycle wheel": partial(bicycle_wheel, 4094),
    "Double cycle": partial(double_cycle, 4096),
}


def lemon_program(name):
    program, source = SCRATCH / name, Path(__file__).with_name(f"{name}.cpp")
    subprocess.run(["g++", "-O2", "-w", source, "-o", program, "-llemon"], check=True)
    return program


def lemon_seconds(program, edges, value, *arguments):
    lines = "\n".join(" ".join(map(str, edge)) for edge in edges.tolist())
    try:
        done = subprocess.run(
            [program, *arguments], input=lines, capture_output=True, text=True, timeout=PATIENCE
        )
    except subprocess.TimeoutExpired:
        return math.inf
    found, seconds = done.stdout.split()
    assert int(found) == value, f"LEMON found {found}, and cutstore {value}"
    return float(seconds)


def beside_lemon(program, edges):
    """λ, our time, and the best time of LEMON's two algorithms."""
    value, (ours,) = cutstore.min_cut(edges).value, best(partial(cutstore.min_cut, edges))
    times = (lemon_seconds(program, edges, value, each) for each in ("nagamochi", "hao") * 2)
    return value, ours, min(times)


def classics():
    program = lemon_program("lemon_cut")
    heading("Family", "Edges", "`min_cut`", "LEMON", "VieCut")
    for name, make in FAMILIES.items():
        edges = make()
        value, ours, lemon = beside_lemon(program, edges)
        others = lemon, peer_seconds(viecut, edges, value, "exact", 1)
        row(name, f"{len(edges):,}", shown(ours), *(beside(each, ours) for each in others))
    heading("Graph", "`min_cut`", "LEMON")
    for name, make in graphs.MINIMUM_CUTS.items():
        _, ours, lemon = beside_lemon(program, make())
        row(name, shown(ours), beside(lemon, ours))
    ratios_heading()
    for name, make, size in (
        ("bicycle wheel", bicycle_wheel, 1000),
        ("double cycle", double_cycle, 4000),
    ):
        large, small = best(*(partial(cutstore.build, make(each)) for each in (10 * size, size)))
        compare(f"Build of a {name}, {10 * size:,} vertices", large, f"{size:,} vertices", small)
