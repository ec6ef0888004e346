"""The K smallest cuts, against brute force."""

import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import METHODS, all_cuts, cycle, graphs, is_minimal, stored_cuts, weighted

import cutstore

WEIGHTS = [(1,), (1, 2, 3, 5), (10, 20, 1000), (0.1, 0.2, 0.35), (1, 2, math.inf), (1e-6, 1, 1e6)]


@given(
    edges=st.sampled_from(WEIGHTS).flatmap(lambda weights: graphs(weights=weights)),
    count=st.sampled_from([1, 2, 3, 5, 10, 40, 500]),
    minimal=st.booleans(),
    method=METHODS,
    cap=st.sampled_from([1, 4096]),
)
def test_against_brute_force(monkeypatch, edges, count, minimal, method, cap):
    monkeypatch.setattr("cutstore.solver.smallest._LEAST_CAP", cap)
    cuts = {
        side: value
        for side, value in all_cuts(edges).items()
        if value < math.inf and (not minimal or is_minimal(edges, side))
    }
    last = max(sorted(cuts.values())[:count], default=0)
    store = cutstore.build(edges, smallest=count, minimal=minimal, method=method)
    assert stored_cuts(store) == {
        side: float(value) for side, value in cuts.items() if value <= last
    }
    assert store.certified and store.max_value == float(last)
    store.verify(deep=True)


def test_rounded_weights_keep_their_ties():
    store = cutstore.build(cycle(40, 1 / 3), smallest=5)
    assert len(store) == math.comb(40, 2)


def test_with_supply():
    store = cutstore.build([(0, 1, 5), (1, 2, 1), (2, 3, 2), (3, 4, 9)], supply=[0, 4], smallest=2)
    assert [(cut.value, cut.side) for cut in store] == [(3, {2}), (6, {1})]


@pytest.mark.heavy
def test_a_jump_far_past_the_cap():
    edges = [*weighted(nx.star_graph(400), 0, (7.5,)), (0, -1, 1)]
    assert cutstore.build(edges, smallest=402).counts() == {1: 1, 7.5: 400, 8.5: 400}
    assert len(cutstore.build(edges, smallest=900)) == 801 + math.comb(400, 2)
    with pytest.raises(cutstore.TooManyCutsError):
        cutstore.build(edges, smallest=900, max_cuts=5000)


@pytest.mark.parametrize("options", [{"smallest": 0}, {"smallest": 2, "alpha": 2}])
def test_bad_options(options):
    with pytest.raises(cutstore.InputError, match="smallest"):
        cutstore.build(cycle(4), **options)
