"""Families whose cuts can be counted by formula."""

from math import comb

import networkx as nx
import numpy as np
import pytest
from oracle import clique, cycle, records, road_like, torus, weighted

import cutstore


@pytest.mark.parametrize(("n", "alpha"), [(300, 1), (120, 1.5), (24, 2), (14, 3)])
def test_cycle(build, n, alpha):
    expected = {edges: comb(n, edges) for edges in range(2, int(2 * alpha) + 1, 2)}
    assert build(cycle(n), alpha=alpha).counts() == expected


@pytest.mark.parametrize(("n", "alpha"), [(60, 1), (30, 2), (12, 2.5)])
def test_clique(build, n, alpha):
    sizes = [size for size in range(1, n // 2) if size * (n - size) <= alpha * (n - 1)]
    assert build(clique(n), alpha=alpha).counts() == {s * (n - s): comb(n, s) for s in sizes}


def test_tree(build):
    store = build(weighted(nx.random_labeled_tree(40, seed=1)), alpha=3)
    assert store.counts() == {edges: comb(39, edges) for edges in (1, 2, 3)}


def test_torus(build):
    assert build(torus(40, 50)).counts() == {4: 2000}
    assert build(torus(9, 11), alpha=1.5).counts() == {4: 99, 6: 198}


def test_long_path_needs_no_recursion(build):
    n = 100_000
    store = build(np.column_stack((np.arange(n - 1), np.arange(1, n))))
    assert store.counts() == {1: n - 1}
    assert store.lookup(range(61_234)).size == n - 61_234
    assert store.lookup(range(1, 61_234)) is None


@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (nx.cycle_graph(30_000), 2),
        (nx.grid_2d_graph(90, 90, periodic=True), 4),
        (nx.hypercube_graph(9), 9),
        (nx.star_graph(5000), 1),
        (nx.complete_graph(90), 89),
    ],
    ids=["cycle", "torus", "hypercube", "star", "clique"],
)
def test_min_cut_of_symmetric_graphs(graph, value):
    cut = cutstore.min_cut(graph)
    assert cut.value == value == nx.cut_size(graph, cut.side)


@pytest.mark.parametrize(
    ("edges", "alpha"),
    [(torus(12, 12), 1.5), (clique(25), 1), (road_like(3, 90), 3), (cycle(400), 1)],
)
def test_records_do_not_depend_on_threads(build, edges, alpha):
    one, two, five = (records(build(edges, alpha=alpha, threads=count)) for count in (1, 2, 5))
    assert one == two == five
    assert one


def test_alpha_just_under_a_half_step_terminates(build):
    assert build(cycle(40, 10**9), alpha="1.499999999").counts() == {2 * 10**9: comb(40, 2)}
