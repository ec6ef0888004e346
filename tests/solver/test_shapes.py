"""Corridors, hubs and dense graphs, where flows take short cuts. The scans take none."""

import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import weighted

import cutstore
from cutstore.algorithms import costs

pytestmark = pytest.mark.heavy


def shape(kind, rng):
    length = rng.randint(6, 16)
    if kind == "corridor":
        graph = nx.grid_2d_graph(rng.randint(2, 4), length, periodic=(rng.random() < 0.3, False))
        graph.add_edges_from([((0, 0), (0, length - 1))] * rng.randint(0, 1))
    elif kind == "blocks":
        graph = nx.cartesian_product(nx.path_graph(length), nx.complete_graph(3))
        graph.remove_edges_from(((at, 0), (at + 1, 0)) for at in rng.sample(range(length), 3))
    elif kind == "hubs":
        graph = nx.cycle_graph(3 * length)
        graph.add_edges_from(
            (v, -rng.randint(1, 3)) for v in range(3 * length) if rng.random() < 0.8
        )
    else:
        graph = nx.gnp_random_graph(14 + length, rng.choice([0.7, 1]), rng.randrange(10**6))
    edges = weighted(graph, rng.random(), rng.choice([(1,), (2, 3), (5, 6, 7, 1)]))
    names = rng.sample(range(len(graph)), len(graph))
    return [(names[u], names[v], w) for u, v, w in edges]


@given(
    kind=st.sampled_from(["corridor", "blocks", "hubs", "dense"]),
    seed=st.integers(0, 9999),
    alpha=st.sampled_from([1, 1.4, 1.9, 2.4]),
    minimal=st.booleans(),
)
def test_flows_agree_with_the_scans(kind, seed, alpha, minimal):
    edges = shape(kind, random.Random(seed))
    flow, treefix = (
        [
            (cut.value, cut.side)
            for cut in cutstore.build(edges, alpha=alpha, minimal=minimal, method=each)
        ]
        for each in ("flow", "treefix")
    )
    assert flow == treefix


@given(kind=st.sampled_from(["corridor", "hubs", "dense"]), seed=st.integers(0, 9999))
def test_flows_alone_find_the_minimum(monkeypatch, kind, seed):
    monkeypatch.setattr("cutstore.algorithms.minimum_cut._Search.contract", lambda _: False)
    monkeypatch.setattr("cutstore.algorithms.minimum_cut._TreeProof.try_to_prove", lambda *_: False)
    monkeypatch.setattr(costs, "least_flow_cost", lambda _: 50)  # so that it takes many turns
    rng = random.Random(seed)
    edges = shape(kind, rng)
    edges += [(~u, ~v, w) for u, v, w in edges] + [(v, ~v, 1) for v in range(rng.randint(1, 6))]
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    cut = cutstore.min_cut(edges)
    assert cut.value == nx.cut_size(graph, cut.side, weight="weight") == nx.stoer_wagner(graph)[0]


@pytest.mark.parametrize(
    ("n", "cuts"),
    [(2, 6), (3, 53), (4, 627), (5, 16_213), (6, 1_123_743)],
)
def test_minimal_cuts_of_square_grids(n, cuts):
    """The counts are OEIS A068416."""
    assert len(cutstore.build(nx.grid_2d_graph(n, n), max_value=2 * n * n, minimal=True)) == cuts


def test_a_long_corridor_with_a_neck():
    """Searches from far nodes are cut short here."""
    graph = nx.grid_2d_graph(4, 300)
    edges = [(u, v, 1 if {u[1], v[1]} == {200, 201} else 2) for u, v in graph.edges]
    stores = (
        cutstore.build(edges, max_value=8, minimal=True, seed=seed, method="flow")
        for seed in range(4)
    )
    expected = cutstore.build(edges, max_value=8, minimal=True, method="treefix").counts()
    assert [store.counts() for store in stores] == [expected] * 4
