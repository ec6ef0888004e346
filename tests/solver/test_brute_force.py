"""Whole builds against every partition of small graphs."""

from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, METHODS, all_cuts, graphs, small_cuts, stored_cuts, vertices_of, weighted

import cutstore
from cutstore.algorithms import costs


@pytest.mark.parametrize("method", ["treefix", "flow"])
@given(edges=graphs(), alpha=ALPHAS, minimal=st.booleans(), seed=st.integers(0, 3))
def test_store_answers_every_partition(build, method, edges, alpha, minimal, seed):
    store = build(edges, alpha=alpha, method=method, minimal=minimal, seed=seed)
    expected = small_cuts(edges, alpha, minimal=minimal)
    assert stored_cuts(store) == expected
    assert store.certified
    assert store.min_cut_value == min(expected.values())
    assert store.counts() == Counter(expected.values())
    for side, value in all_cuts(edges).items():
        found, mirror = store.lookup_many([side, vertices_of(edges) - side])
        assert found == mirror
        assert (found and found.value) == expected.get(side)
        assert (side in store) == (side in expected)
        assert store.cut_value(side) == value


@given(edges=graphs(), alpha=ALPHAS)
def test_cuts_describe_themselves(build, edges, alpha):
    store = build(edges, alpha=alpha)
    cuts = list(store.cuts())
    assert [cut.id for cut in cuts] == list(range(1, len(store) + 1))
    assert [cut.value for cut in cuts] == sorted(cut.value for cut in cuts)
    for cut in cuts:
        rows = [
            (*e, row) for row, e in enumerate(edges) if (e[0] in cut.side) != (e[1] in cut.side)
        ]
        assert list(cut.edges) == rows
        assert cut.size == len(cut.side) <= len(vertices_of(edges)) / 2
        assert cut.ratio == cut.value / cuts[0].value
        assert type(cut.value) is int


@given(edges=graphs(), max_value=st.integers(0, 14) | st.just(10**30), method=METHODS)
def test_absolute_bound(build, edges, max_value, method):
    store = build(edges, max_value=max_value, method=method)
    assert stored_cuts(store) == small_cuts(edges, max_value=max_value)
    assert store.min_cut_value == min(all_cuts(edges).values())
    assert store.max_value == max_value


@given(edges=graphs(most=10), alpha=st.sampled_from([1, "1.2", "1.4"]))
def test_with_the_sweep_forced(build, monkeypatch, edges, alpha):
    monkeypatch.setattr(costs, "prefers_sweep", lambda _, k: k == 2)
    assert stored_cuts(build(edges, alpha=alpha)) == small_cuts(edges, alpha)


@given(edges=graphs(), alpha=ALPHAS)
def test_lookup_by_arrays(build, monkeypatch, edges, alpha):
    monkeypatch.setattr("cutstore.query.stored_graph._MANY_VERTICES", 2)
    store, expected = build(edges, alpha=alpha), small_cuts(edges, alpha)
    for side in all_cuts(edges):
        for vertices in (side, vertices_of(edges) - side):
            found = store.lookup([*vertices] * 4)
            assert (found and found.value) == expected.get(side)


@given(edges=graphs(most=10))
def test_min_cut(edges):
    cut, values = cutstore.min_cut(edges), all_cuts(edges)
    side = vertices_of(edges) - cut.side if 0 in cut.side else cut.side
    assert cut.value == values[side] == min(values.values())
    assert cut.value == sum(edge.weight for edge in cut.edges)


@pytest.mark.parametrize("seed", range(40))
def test_min_cut_where_contraction_stalls(seed):
    """Two regular halves, joined a little more or less weakly than any one vertex is."""
    degree = 4 + seed % 5
    halves = [nx.random_regular_graph(degree, 60, seed=seed + half) for half in (0, 99)]
    graph = nx.disjoint_union(*halves)
    graph.add_edges_from((7 * at, 60 + 5 * at) for at in range(degree - seed % 3))
    edges = weighted(graph, seed, [(1,), (7,), (100, 101, 102)][seed // 3 % 3])
    reference = nx.Graph()
    reference.add_weighted_edges_from(edges)
    cut = cutstore.min_cut(edges)
    assert cut.value == nx.stoer_wagner(reference)[0]
    assert cut.value == nx.cut_size(reference, cut.side, weight="weight")
