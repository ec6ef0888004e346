"""Listings of different places, against the rule applied to every pair."""

import itertools

import pytest
from failing import random_case
from oracle import cycle, road_like

import cutstore


def different(items, side, single, difficulty):
    kept = []
    for item in items:
        repeats = False
        for other in kept:
            small, large = sorted((len(side(item)), len(side(other))))
            comparable = large <= 10 * small + 10 or (single(item) and single(other))
            comparable &= difficulty(other) <= difficulty(item)
            repeats |= comparable and 2 * len(side(item) & side(other)) > small
        kept += [] if repeats else [item]
    return kept


@pytest.mark.parametrize(
    "options", [{}, {"supply": [0]}, {"separating": (0, 70)}, {"supply": [0], "families": True}]
)
def test_cuts_in_every_order_and_with_filters(options):
    store = cutstore.build(road_like(4, n=80), max_value=4, minimal=True, **options)
    orders = ["value", "lost"] if store.families else ["value", "lost", "balance"]
    for order, filters in itertools.product(orders, [{}, {"min_lost": 3}, {"max_value": 2}]):
        cuts = store.cuts(order=order, **filters)
        expected = different(
            cuts, lambda cut: cut.side, lambda cut: len(cut.edges) == 1, lambda cut: cut.value
        )
        asked = {"order": order, "distinct": True, **filters}
        assert list(store.cuts(**asked)) == expected
        assert list(store.cuts(limit=3, **asked)) == expected[:3]
        assert store.to_pandas(**asked)["id"].tolist() == [cut.id for cut in expected]
    assert 0 < store.count(distinct=True) == len(list(store.cuts(distinct=True))) < len(store)


@pytest.mark.parametrize("seed", range(8))
def test_outages(seed):
    store = random_case(seed, seed % 2, vertices=25, extra=12).store
    asked = {"kind": ["edge", "vertex", "group"], "up_to": 2}
    expected = different(
        store.outages(**asked),
        lambda outage: frozenset(outage.vertices).union(*outage.islands),
        lambda outage: len(outage.causes) == 1,
        lambda outage: len(outage.causes),
    )
    for limit in (None, 2):
        listed = store.outages(distinct=True, limit=limit, **asked)
        assert [each.causes for each in listed] == [each.causes for each in expected[:limit]]
        assert any("skipped" in note for note in listed.notes)


def test_the_command_line_says_that_repeats_were_skipped(build, cli):
    path = build(cycle(12), supply=[0]).path
    for command in (
        ("list", path, "--order", "lost"),
        ("count", path),
        ("export", path, "-o", "cuts.csv"),
        ("outage", path, "--each", "edge", "--up-to", 2),
    ):
        done = cli(*command, "--distinct")
        assert done.returncode == 0 and "were skipped" in done.stderr, done
    assert cli("outage", path, "0-1", "--distinct").returncode == 2


def test_a_single_failure_is_not_hidden_by_a_worse_pair():
    """Both edges into b lose 3, and the one edge behind it loses 2 of the same vertices."""
    store = cutstore.build(
        list(map(tuple, ["sb", "sb", "bc", "cd"])), supply=["s"], max_value=2, minimal=True
    )
    assert [(cut.value, cut.lost) for cut in store.cuts(order="lost", distinct=True)] == [
        (2, 3),
        (1, 2),
    ]
    outages = store.outages("edge", up_to=2, distinct=True)
    assert [(len(each.causes), each.lost) for each in outages] == [(2, 3), (1, 2)]


def test_shortfalls_of_the_whole_network_are_told_apart_by_what_fails():
    plants = [(f"plant {at}", 2 * at, 1) for at in range(3)]
    limits = {"plant 0": 5, "plant 1": 4, "plant 2": 3}
    store = cutstore.build([*plants, *cycle(12)], supply=list(limits), supply_limit=limits)
    found = store.shortfalls(distinct=True)
    assert [each.causes for each in found] == [(("edge", at),) for at in range(3)]
    assert all(len(each.pocket) > 12 for each in found)
