"""Filters and orders, against brute force."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, cycle, graphs, small_cuts, vertices_of

import cutstore

pytestmark = pytest.mark.filterwarnings("ignore:The store holds no cuts above")


def smaller(edges, side):
    return min(len(side), len(vertices_of(edges)) - len(side))


def without_zero(edges, cut):
    return vertices_of(edges) - cut.side if 0 in cut.side else cut.side


@given(edges=graphs() | graphs(weights=(0.1, 0.2, 0.3)), alpha=ALPHAS, data=st.data())
def test_filters(build, monkeypatch, edges, alpha, data):
    monkeypatch.setattr("cutstore.query.selection._PAGE_FIELDS", 20)  # several pages
    monkeypatch.setattr("cutstore.storage.table._FIRST_BATCH", 2)
    store, vertex = build(edges, alpha=alpha), st.sampled_from(sorted(vertices_of(edges)))
    tests = {
        "max_value": lambda side, value, most: float(value) <= most,
        "min_side": lambda side, value, least: smaller(edges, side) >= least,
        "separating": lambda side, value, pair: len(side & set(pair)) == 1,
        "through": lambda side, value, row: (edges[row][0] in side) != (edges[row][1] in side),
    }
    choices = {
        "max_value": st.sampled_from([0, 0.3, 0.6, 2, 3.5, 6]),
        "min_side": st.integers(0, 4),
        "separating": st.lists(vertex, min_size=2, max_size=2, unique=True),
        "through": st.integers(0, len(edges) - 1),
    }
    filters = data.draw(st.fixed_dictionaries({}, optional=choices))
    expected = [
        side
        for side, value in small_cuts(edges, alpha).items()
        if all(tests[name](side, value, given) for name, given in filters.items())
    ]
    by_value, by_balance = (
        list(store.cuts(order=each, **filters)) for each in ("value", "balance")
    )
    assert sorted(sorted(without_zero(edges, cut)) for cut in by_value) == sorted(
        map(sorted, expected)
    )
    assert store.count(**filters) == len(expected)
    assert by_value == sorted(by_value, key=lambda cut: (cut.value, -cut.size))
    assert by_balance == sorted(by_value, key=lambda cut: -cut.size)
    limit = data.draw(st.integers(0, 5))
    assert list(store.cuts(limit=limit, **filters)) == by_value[:limit]
    assert list(store.cuts(order="balance", limit=limit, **filters)) == by_balance[:limit]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": "size"}, "value, balance"),
        ({"limit": -1}, "0 or more"),
        ({"separating": (0, 99)}, "Unknown vertex 99"),
        ({"separating": 0}, "two vertices"),
        ({"through": (0, 2)}, "Unknown edge"),
        ({"through": {}}, "Unknown edge"),
    ],
)
def test_bad_filters_are_refused_before_iterating(build, options, message):
    with pytest.raises(cutstore.InputError, match=message):
        build(cycle(5)).cuts(**options)


def test_asking_beyond_the_bound_warns(build):
    with pytest.warns(cutstore.CutstoreWarning, match="above 2"):
        assert build(cycle(5)).count(max_value=4) == 10
