"""Jobs that could take quadratic time. Each test bounds their work, and none reads a clock."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cutstore
from cutstore.algorithms import minimum_cut
from cutstore.failures.outages import one_way
from cutstore.failures.shortfall import balances, pairs
from cutstore.query import repeats
from cutstore.runtime.workers import Workers
from cutstore.solver import families

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")


@pytest.fixture
def calls(monkeypatch):
    """Records the arguments of each call of a function."""

    def watch(owner, name):
        seen, original = [], getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *each: seen.append(each) or original(*each))
        return seen

    return watch


def feeder(size, seed=1, reach=6):
    rng = random.Random(seed)
    return [(v, max(0, v - rng.randint(1, reach)), 1) for v in range(1, size)]


@given(oracle.graphs(14), st.randoms(use_true_random=True))
def test_single_failures_with_one_way_links_match_a_search_for_each(edges, rng):
    ways = np.array([rng.choice([0, 0, 1, -1]) for _ in edges], np.int8)
    graph = replace(cutstore.read_graph(edges), one_way=ways)
    store = cutstore.build(graph, supply={0, rng.choice(graph.vertices[:-1])} - {1} or {0})
    for kind, names in (("edges", range(len(edges))), ("vertices", store.vertices)):
        each = (store.outage(**{kind: [name]}) for name in names)
        listed = store.outages("edge" if kind == "edges" else "vertex")
        assert {(o.causes, o.lost) for o in listed} == {(o.causes, o.lost) for o in each if o}


def test_single_failures_with_one_way_links_take_no_search_each(calls):
    graph = replace(cutstore.read_graph(feeder(300)), one_way=np.full(299, -1, np.int8))
    store, searches = cutstore.build(graph, supply=[0]), calls(one_way, "_reach_each")
    assert len(store.outages(["edge", "vertex"])) > 299 and not searches


@pytest.mark.parametrize(
    "ask",
    [
        lambda store: store.cuts(order="lost", distinct=True),
        lambda store: store.outages(["edge", "vertex"], distinct=True),
    ],
)
def test_distinct_does_not_list_the_nested_sides_of_a_deep_feeder(ask, calls):
    store, sifted = cutstore.build(feeder(1500), supply=[0]), calls(repeats, "_sift")
    assert list(ask(store))
    assert (
        sum(len(items) for _, _, items, *_ in sifted) < 10 * 1500 < sum(c.size for c in store) / 10
    )


@pytest.mark.parametrize("seed", range(4))
def test_measuring_overlaps_skips_the_same_sets_as_listing_them(seed, monkeypatch):
    edges = [*feeder(90, seed, reach=3), *((v, v + 4, 1) for v in range(seed, 80, 9))]
    store = cutstore.build(edges, supply=[0] if seed % 2 else None, max_value=2, minimal=True)

    def answers():
        outages = store.outages(["edge", "vertex"], up_to=2, distinct=True)
        return list(store.cuts(order="lost", distinct=True)), [each.causes for each in outages]

    measured, fresh = answers(), repeats.Places.fresh
    monkeypatch.setattr(
        repeats.Places, "fresh", lambda self, given: fresh(self, given._replace(overlaps=None))
    )
    assert answers() == measured


def test_many_small_sources_take_few_rounds(calls):
    served, sources = calls(balances, "_serve"), range(5, 900, 3)
    options = {"supply": sources, "demand": {0: 150, 451: 140}, "supply_limit": 1}
    assert cutstore.build(oracle.torus(30, 30), **options).outage().shortfall == 0
    assert served and all(state.now.search < 8 for _, state, *_ in served)


def test_the_edges_of_a_ring_with_room_need_no_repair():
    capacity = cutstore.build(
        oracle.cycle(400), supply=[0], rating=400, max_value=0
    )._outages.capacity
    with Workers(1) as workers:
        found = pairs.rising_shortfalls(capacity.served, np.arange(400), 1, 400, workers)
    assert not len(found[1]) and found[2] < 10 * 400


def test_families_that_save_nothing_find_the_edges_of_no_cut(calls):
    listed, edges = calls(families, "crossing_edges"), oracle.cycle(60) * 2
    store = cutstore.build(edges, families=True)
    assert len(store) == 60 * 59 // 2 and not sum(len(records.trees) for _, records, *_ in listed)
    store.verify(deep=True)


@given(oracle.graphs(), st.sampled_from([None, [0]]))
def test_families_that_save_nothing_find_every_minimal_cut(edges, supply):
    edges = [*edges, *((u, v, w + 1) for u, v, w in edges if w)]
    store = cutstore.build(edges, alpha=2, families=True, supply=supply)
    store.verify(deep=True)
    found = {side for side in oracle.all_cuts(edges) if side in store}
    assert found == set(oracle.small_cuts(edges, 2, minimal=True))


def test_a_ring_of_cliques_is_contracted_and_needs_no_flow(calls):
    graph, proofs = nx.ring_of_cliques(60, 12), calls(minimum_cut, "FlowProof")
    assert cutstore.min_cut(graph).value == 2 and not proofs
