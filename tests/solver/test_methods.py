"""Trees against flows, on graphs too large for brute force."""

import random
from math import comb

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import clique, cycle, is_minimal, records, road_like, torus, weighted

from cutstore.algorithms import costs, edge_sets
from cutstore.algorithms.flow import bonds


def family(kind, seed):
    weights = random.Random(seed).choice([(1,), (1, 2), (3, 4, 5), (1, 10), (0.5, 0.7)])
    if kind == "road":
        return road_like(seed, 45, weights)
    graph = {
        "regular": lambda: nx.random_regular_graph(4, 36, seed),
        "small world": lambda: nx.connected_watts_strogatz_graph(40, 4, 0.1, seed=seed),
        "ladder": lambda: nx.circular_ladder_graph(16),
        "necklace": lambda: nx.ring_of_cliques(7, 4),
        "grid": lambda: nx.grid_2d_graph(6, 7),
        "wheel": lambda: nx.wheel_graph(30),
    }[kind]()
    return weighted(graph, seed, weights)


KINDS = st.sampled_from(["road", "regular", "small world", "ladder", "necklace", "grid", "wheel"])


@given(
    kind=KINDS,
    seed=st.integers(0, 999),
    alpha=st.sampled_from([1, 1.4, 1.5, 2, 2.4, 2.5]),
    minimal=st.booleans(),
)
def test_methods_give_the_same_records(build, kind, seed, alpha, minimal):
    edges = family(kind, seed)
    options = {"alpha": alpha, "minimal": minimal, "seed": seed}
    treefix, flow, auto = (build(edges, method=m, **options) for m in ("treefix", "flow", "auto"))
    assert (treefix.info()["method"], flow.info()["method"]) == ("treefix", "flow")
    assert records(treefix) == records(flow) == records(auto)
    assert [cut.side for cut in treefix.cuts()] == [cut.side for cut in flow.cuts()]


@pytest.mark.parametrize("seed", range(4))
def test_minimal_cuts_are_those_with_connected_sides(build, seed):
    edges = road_like(seed, 30)
    expected = {cut.side for cut in build(edges, max_value=4).cuts() if is_minimal(edges, cut.side)}
    store = build(edges, max_value=4, minimal=True)
    assert store.minimal
    assert {cut.side for cut in store.cuts()} == expected


def test_minimal_cuts_are_found_without_their_unions(build):
    """These graphs have far more unions than could ever be listed."""
    flower = weighted(nx.windmill_graph(3000, 3)) + [(0, -leaf, 1) for leaf in range(1, 5001)]
    assert build(flower, max_value=8, minimal=True).counts() == {1: 5000, 2: 9000}
    # Polyominoes by perimeter: 1 of 4, 2 of 6, and of 8 the 6 trominoes and the square.
    assert build(torus(50, 50), max_value=8, minimal=True).counts() == {4: 2500, 6: 5000, 8: 17500}


def test_records_may_be_very_wide(build):
    """Spokes outweigh the rim, so the tree is a star and an arc's record has an edge a vertex."""
    rim = 125
    edges = [*cycle(rim), *((-1, v, 50) for v in range(rim))]
    store = build(edges, max_value=50 * rim, minimal=True)
    assert store.counts() == {50 * arc + 2: rim for arc in range(1, rim)} | {50 * rim: 1}
    assert store.info()["record_width"] > 110
    assert store.lookup(range(rim - 3)).value == 50 * (rim - 3) + 2
    assert sum(cut.size for cut in store.cuts()) == 1 + rim * sum(
        min(arc, rim + 1 - arc) for arc in range(1, rim)
    )


def test_small_buffers_only_cost_time(build, monkeypatch):
    edges = weighted(nx.circular_ladder_graph(20), 0, (5, 6, 7))
    expected = records(build(edges, alpha=2.2, method="treefix"))
    monkeypatch.setattr(edge_sets, "_FIRST_CAPACITY", (2, 5))
    monkeypatch.setattr(bonds, "_BATCH", 1)
    assert records(build(edges, alpha=2.2, method="flow")) == expected


def test_auto_falls_back_to_trees_when_flows_run_over(build, monkeypatch):
    monkeypatch.setattr(costs, "least_flow_cost", lambda _: 1)
    stages = set()
    store = build(
        weighted(nx.ring_of_cliques(300, 3)), progress=lambda stage, *_: stages.add(stage)
    )
    assert {"Searching by flows", "Scanning trees"} <= stages
    assert store.info()["method"] == "treefix"
    assert store.counts() == {2: comb(300, 2) + 300}


def test_flows_on_a_dense_graph(build):
    assert build(clique(70), alpha=2, method="flow").counts() == {69: 70, 136: comb(70, 2)}


def test_query_explains_a_small_cut_that_is_not_minimal(build, cli):
    done = cli("query", build([(0, 1), (1, 2)], max_value=2, minimal=True).path, 1)
    assert done.returncode == 1
    assert "value is 2" in done.stdout and "not minimal" in done.stdout
