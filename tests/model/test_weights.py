"""Decimals, noise, extreme magnitudes and edges that cannot fail."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, METHODS, all_cuts, cycle, graphs, small_cuts, stored_cuts

import cutstore


def test_decimals_tie_exactly(build):
    store = build([(0, 1, 0.1), (0, 1, 0.2), (1, 2, 0.3), (2, 3, 0.300000000001)])
    assert store.counts() == {0.3: 2}
    assert store.info()["tolerance"] == 0
    assert store.cut_value([0]) == 0.3


@given(edges=graphs(weights=(0.1, 0.2, 0.3, 0.25, 1.1)), alpha=ALPHAS)
def test_decimals(build, edges, alpha):
    expected = {side: float(value) for side, value in small_cuts(edges, alpha).items()}
    assert stored_cuts(build(edges, alpha=alpha)) == expected


@given(
    edges=graphs(), alpha=ALPHAS, scale=st.sampled_from([1e-300, 1 / 3, 1e300]), seed=st.integers()
)
def test_noise_drops_no_tie(build, edges, alpha, scale, seed):
    rng = random.Random(seed)
    noisy = [(u, v, w * scale * (1 + rng.uniform(-1e-11, 1e-11))) for u, v, w in edges]
    found, expected = stored_cuts(build(noisy, alpha=alpha)), small_cuts(edges, alpha)
    assert found.keys() == expected.keys()
    for side, value in found.items():
        assert math.isclose(value, expected[side] * scale, rel_tol=1e-10)


@given(
    edges=graphs(weights=(1e-300, 3e-300, 1e-20, 1, math.pi, 7e20, 1e300, math.inf)),
    bound=st.sampled_from([{}, {"alpha": 2.5}, {"max_value": 4.5}, {"max_value": 2.5e300}]),
    method=METHODS,
)
def test_magnitudes(build, edges, bound, method):
    store, cuts = build(edges, method=method, **bound), all_cuts(edges)
    least, found = min(cuts.values()), stored_cuts(store)
    assert math.isclose(cutstore.min_cut(edges).value, least, rel_tol=1e-12)
    assert math.isclose(store.min_cut_value, least, rel_tol=1e-12)
    if least == math.inf:
        assert not found
        return
    limit = Fraction(str(bound.get("max_value", 0))) or Fraction(bound.get("alpha", 1)) * least
    assert {side for side, value in cuts.items() if value <= limit} <= found.keys()
    for side, value in found.items():
        assert cuts[side] <= limit * (1 + Fraction(2, 10**9))
        assert math.isclose(value, cuts[side], rel_tol=1e-12)


def test_infinite_edges_keep_values_whole(build):
    store = build([(0, 1, math.inf), (1, 2, 2), (2, 0, 3)], max_value=100)
    assert store.counts() == {5: 1}
    assert type(store.min_cut_value) is int
    assert store.cut_value([0]) == math.inf


@pytest.mark.parametrize("big", [2**53 + 1, 2**56 + 1, 10**18, 3 * 10**25])
def test_large_integers_stay_exact(build, big):
    store = build(cycle(4, big))
    assert store.counts() == {2 * big: 6}
    assert [edge.weight for edge in next(store.cuts()).edges] == [big, big]


def test_heavy_edges_do_not_blur_light_ones(build):
    edges = [(0, 1, 2**62), (1, 2, 2**62), (2, 3, 10**15), (3, 4, 10**15 + 1)]
    assert build(edges).counts() == {10**15: 1}


@pytest.mark.parametrize("alpha", [4 / 3, "4/3", Fraction(4, 3), np.float64(4 / 3)])
def test_four_thirds_in_any_spelling(build, alpha):
    store = build([(0, 1, 3), (1, 2, 4), (2, 3, 5)], alpha=alpha)
    assert (store.counts(), store.max_value, store.alpha) == ({3: 1, 4: 1}, 4, 4 / 3)


def test_alpha_is_the_decimal_as_written(build):
    assert build([(0, 1, 100), (1, 2, 115)], alpha=1.15).counts() == {100: 1, 115: 1}
