"""New links against failing vertices, groups and segments, beside the true expected loss."""

import itertools
import math
import random
from dataclasses import replace
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cutstore
from cutstore.failures.reinforce import weaknesses
from cutstore.failures.reinforce.words import outcome
from cutstore.failures.risk import assessment

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
EXAMPLES = Path(__file__).parents[2] / "examples"
RARE = 1e-6  # so that the true loss is that of single failures, to about one part in 10,000


class Network:
    """A random tree with one more edge. Its elements are edge rows, vertices and two groups."""

    def __init__(self, seed, kind):
        rng, self.kind = random.Random(seed), kind
        count = rng.randint(5, 8)
        pairs = [(rng.randrange(min(v, 3)), v) for v in range(1, count)]
        self.pairs = [*pairs, tuple(rng.sample(range(count), 2))]
        self.sites = {vertex: rng.choice([None] * 5 + ["g"]) for vertex in range(1, count)}
        self.ducts = ["g", "h"] + [rng.choice([None, None, "h"]) for _ in self.pairs[2:]]
        self.demand = {vertex: rng.randint(1, 9) for vertex in range(count)}
        self.last = count - 1
        self.offers = [(*rng.sample(range(count), 2), rng.randint(1, 5)) for _ in range(7)]
        names = [("edge", row) for row in range(len(self.pairs))] + [*range(count), "g", "h"]
        self.chances = {name: rng.choice([0, 1, 3, 7]) * RARE for name in names}
        self.chances[1] = 9 * RARE
        graph = nx.MultiGraph()
        for vertex in range(count):
            graph.add_node(vertex, duct=self.sites.get(vertex), p=self.chances[vertex])
        for row, (u, v) in enumerate(self.pairs):
            graph.add_edge(u, v, row, duct=self.ducts[row], p=self.chances["edge", row])
        role = {"supply": [0]} if kind == "supply" else {"separating": (0, self.last)}
        self.store = cutstore.build(
            graph,
            demand=self.demand,
            group="duct",
            unavailability="p",
            vertex_unavailability="p",
            group_unavailability={name: self.chances[name] for name in "gh"},
            **role,
        )
        self.served = cache(self.served)

    def served(self, down, links):
        graph = nx.Graph(link[:2] for link in links)
        graph.add_nodes_from(self.demand)
        for row, ends in enumerate(self.pairs):
            if ("edge", row) not in down and self.ducts[row] not in down:
                graph.add_edge(*ends)
        graph.remove_nodes_from(v for v in self.demand if v in down or self.sites.get(v) in down)
        reached = nx.node_connected_component(graph, 0) if 0 in graph else set()
        return reached if self.kind == "supply" else reached & {self.last}

    def saved(self, links, most=1):
        """The expected demand that they save, over the states of up to `most` failures."""
        total, names = 0, [name for name, chance in self.chances.items() if chance]
        for size in range(1, most + 1):
            for down in itertools.combinations(names, size):
                chance = math.prod(p if n in down else 1 - p for n, p in self.chances.items())
                gained = self.served(down, tuple(links)) - self.served(down, ())
                total += chance * sum(map(self.demand.get, gained))
        return total

    @property
    def subsets(self):
        return [each for size in range(8) for each in itertools.combinations(self.offers, size)]


def close(value):
    return pytest.approx(value, rel=1e-3, abs=1e-2 * RARE)


@pytest.mark.parametrize("kind", ["supply", "pair"])
def test_each_gain_is_the_expected_loss_that_the_link_removes(kind, monkeypatch):
    monkeypatch.setattr(weaknesses, "_EDGES_AT_ONCE", 500)
    for seed in range(10):
        network = Network(seed, kind)
        links = network.store.reinforce(network.offers, budget=8, time_limit=0)
        saved = [network.saved(links[:count], 2) for count in range(len(links) + 1)]
        assert [link.gain for link in links] == close([b - a for a, b in itertools.pairwise(saved)])
        assert links.cost <= 8


@pytest.mark.heavy
@pytest.mark.parametrize("kind", ["supply", "pair"])
def test_the_choice_within_a_budget_is_that_of_exhaustive_search(kind):
    for seed in range(40):
        network, budget = Network(seed, kind), 3 + seed % 8
        allowed = [each for each in network.subsets if sum(link[2] for link in each) <= budget]
        best = max(map(network.saved, allowed))
        links = network.store.reinforce(network.offers, budget=budget)
        assert links.optimal and links.cost <= budget and network.saved(links) == close(best)
        quick = network.store.reinforce(network.offers, budget=budget, time_limit=0)
        assert quick.gap is None or network.saved(quick) * (1 + quick.gap) >= best * 0.999 - 1e-8


@pytest.mark.heavy
def test_with_no_budget_it_restores_all_that_it_can_at_the_least_cost():
    for seed in range(40):
        network = Network(seed, "supply")
        if network.store.max_value > 1:
            continue
        singles = [(n,) for n, p in network.chances.items() if p or isinstance(n, tuple)]

        def effect(links, network=network, singles=singles):
            return [network.served(down, tuple(links)) for down in singles]

        full = [each for each in network.subsets if effect(each) == effect(network.offers)]
        links = network.store.reinforce(network.offers)
        assert effect(links) == effect(network.offers) and links.optimal
        assert links.cost == min(sum(link[2] for link in each) for each in full)


@pytest.mark.heavy
def test_islands_are_supplied_through_one_another():
    """When the hub fails, a ring of cheap links among the leaves helps only with a dear one."""
    edges = [("plant", "hub"), *(("hub", leaf) for leaf in range(5))]
    store = cutstore.build(edges, supply=["plant"], vertex_unavailability={"hub": 0.01})
    offers = [(leaf, (leaf + 1) % 5, 1) for leaf in range(5)] + [("plant", v, 10) for v in range(5)]
    for budget, restored in ((9, 0), (12, 3), (14, 5), (None, 5)):
        links = store.reinforce(offers, budget=budget)
        assert sum(link.gain for link in links) == pytest.approx(0.01 * restored)
        assert links.optimal and links.cost == (restored and 9 + restored)


def test_a_pair_loses_the_demand_of_its_second_vertex_whichever_cut_fails():
    frame = pd.DataFrame({"from": list("ABC"), "to": list("BCZ"), "p": [0.02, 0, 0.05]})
    demand = {"B": 100, "Z": 3}
    store = cutstore.build(frame, separating=("A", "Z"), unavailability="p", demand=demand)
    assert list(store.reinforce([("A", "B"), ("C", "Z")], budget=1)) == [("C", "Z", 1, close(0.15))]


def test_without_supply_a_link_must_reach_the_largest_part():
    edges = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (3, 5)]
    store = cutstore.build(edges, vertex_unavailability={3: 0.01})
    links = store.reinforce([(4, 5), (3, 1), (4, 1)], budget=1)
    assert list(links) == [(4, 1, 1, close(0.01))]


def test_a_new_main_does_not_help_the_segment_that_is_closed():
    options = {"supply": "auto", "valves": EXAMPLES / "town_valves.csv"}
    offers = [("Market", "Hospital"), ("Works", "Bridge"), ("North", "South")]
    store = cutstore.build(EXAMPLES / "town.inp", **options)
    links = store.reinforce(offers)
    assert list(links) == [("Market", "Hospital", 1, 42 + 9)]
    assert "no probabilities" in str(links.notes) and "valve at each end" in str(links.notes)
    assert "remove 34% of the loss" in outcome(links)[0]  # 51 of 56 + 42 + 25 + 14 + 11 + 2
    likely = cutstore.build(EXAMPLES / "town.inp", unavailability=RARE, **options)
    before, after = (links := likely.reinforce(offers, budget=1)).expected_loss()
    assert links[0].gain == close(RARE * (2 * 42 + 3 * 9))  # the two segments have 2 and 3 links
    assert links[0].gain == pytest.approx(before.value - after.value, rel=0.02)


def test_gains_that_the_listed_outages_explain_badly_are_called_rough():
    store = cutstore.build(nx.path_graph(30), supply=[0], vertex_unavailability=0.2)
    with pytest.warns(cutstore.CutstoreWarning, match="gains are rough"):
        store.reinforce([(0, 29)], budget=1)


def test_one_way_links_limits_and_repeated_ids_are_served_and_their_limits_stated():
    graph = cutstore.read_graph(nx.MultiGraph([("s", "a"), ("s", "a"), ("a", "b"), ("b", "c")]))
    graph = replace(graph, one_way=np.ones(4, np.int8))
    store = cutstore.build(graph, supply=["s"], rating=9, vertex_unavailability={"a": 0.01})
    links = store.reinforce([("s", "c"), ("a", "c")], budget=1)
    assert list(links) == [("s", "c", 1, close(0.02))]
    assert "treated as two-way" in str(links.notes) and "by connectivity alone" in str(links.notes)


@pytest.mark.parametrize("chance", [1e-4, 0.02])
def test_the_loss_is_estimated_once_before_and_once_after_and_both_hold(monkeypatch, chance):
    graph, estimated = nx.lollipop_graph(3, 3), []
    estimate = assessment.estimate
    monkeypatch.setattr(assessment, "estimate", lambda *a: estimated.append(1) or estimate(*a))
    store = cutstore.build(graph, supply=[0], unavailability=chance, vertex_unavailability=chance)
    links = store.reinforce([(0, 5), (1, 3)], budget=1)

    def exact(new):
        elements, total = [*graph.edges, *graph], 0
        for state in itertools.product([False, True], repeat=len(elements)):
            down = set(itertools.compress(elements, state))
            up = nx.Graph([e for e in graph.edges if e not in down] + new)
            up.add_node(0)
            up.remove_nodes_from(down & set(graph))
            served = len(nx.node_connected_component(up, 0)) if 0 in up else 0
            total += (6 - served) * chance ** len(down) * (1 - chance) ** state.count(False)
        return total

    before, after = links.expected_loss()
    assert before.low <= exact([]) <= before.high and after.low <= exact([(0, 5)]) <= after.high
    assert after.high < before.low and len(estimated) == 2
