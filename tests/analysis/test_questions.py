"""Outages, critical edges and clusters, against brute force."""

import random
from collections import defaultdict

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, graphs, road_like, small_cuts, vertices_of

import cutstore


def check_outage(store, edges, failed):
    graph = nx.Graph((u, v) for row, (u, v, w) in enumerate(edges) if w and row not in failed)
    graph.add_nodes_from(vertices_of(edges))
    parts = sorted(map(sorted, nx.connected_components(graph)))
    outage = store.outage(failed)
    assert sorted(map(sorted, [outage.mainland, *outage.islands])) == parts
    assert outage.splits == (len(parts) > 1)
    sizes = list(map(len, [outage.mainland, *outage.islands]))
    assert sizes == sorted(sizes, reverse=True)
    assert [edge.id for edge in outage.edges] == sorted(failed)


@pytest.mark.parametrize("bits", [64, 1])
@given(edges=graphs(most=12), data=st.data())
def test_outages(build, monkeypatch, bits, edges, data):
    """With marks of one bit nearly every set looks like a cut, and the answer must still hold."""
    rng = np.random.default_rng(0)
    marks = "cutstore.failures.outages.islands._random_marks"
    monkeypatch.setattr(marks, lambda count: rng.integers(0, 2**bits, count, np.uint64))
    store = build(edges, max_value=0)
    for _ in range(5):
        check_outage(store, edges, data.draw(st.sets(st.integers(0, len(edges) - 1))))


def test_large_outages(build):
    edges, rng = road_like(0, 400), random.Random(0)
    store = build(edges)
    for count in [*range(1, 40), 100, 300, len(edges)]:
        check_outage(store, edges, set(rng.sample(range(len(edges)), count)))


def test_ways_to_name_an_edge(build):
    store = build(nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c"), ("c", "d"), ("d", "b")]))
    assert store.outage([("b", "a")]).islands == ({"a"},)
    assert not store.outage([("a", "b", 0)]).splits
    assert store.outage([1, ["a", "b", 0]]).islands == ({"a"},)
    assert store.outage(store.lookup(["c"]).edges).islands == ({"c"},)
    for edges, message in (
        ([0], "several edges"),
        ([("a", "c")], "Unknown edge"),
        ("ab", "collection"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            store.outage(edges)


@given(edges=graphs(), alpha=ALPHAS, minimal=st.booleans())
def test_critical_edges(build, monkeypatch, edges, alpha, minimal):
    monkeypatch.setattr("cutstore.storage.table._LARGE_BATCH_FIELDS", 20)
    values = defaultdict(list)
    for side, value in small_cuts(edges, alpha, minimal=minimal).items():
        for row, (u, v, _) in enumerate(edges):
            if (u in side) != (v in side):
                values[row].append(value)
    ranked = build(edges, alpha=alpha, minimal=minimal).critical_edges()
    found = [(each.edge.id, (each.value, each.count)) for each in ranked]
    assert sorted(found) == sorted((row, (min(each), len(each))) for row, each in values.items())
    assert ranked == sorted(ranked, key=lambda each: (each.value, -each.count))
    assert all(each.edge in each.cut.edges for each in ranked)


@given(edges=graphs(most=9), max_value=st.integers(0, 9))
def test_clusters(build, edges, max_value):
    sides, classes = list(small_cuts(edges, max_value=max_value)), defaultdict(list)
    for vertex in sorted(vertices_of(edges)):
        classes[tuple(vertex in side for side in sides)].append(vertex)
    found = build(edges, max_value=max_value).clusters()
    assert sorted(map(sorted, found)) == sorted(classes.values())
    assert found == sorted(found, key=len, reverse=True)
