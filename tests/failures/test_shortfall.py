"""Shortfalls and pockets, against every set of vertices."""

import csv
import itertools
import json
import pickle
import random
import sqlite3
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from failing import random_case
from hypothesis import given
from hypothesis import strategies as st
from oracle import cycle, torus

import cutstore

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
KINDS = ["edge", "vertex", "group"]


class Limited:
    """A random network with limits, some of which bind even when nothing fails."""

    def __init__(self, seed):
        rng, self.case = random.Random(seed), random_case(seed, True, vertices=6, extra=6)
        edges, groups, supply, demand, _ = self.case
        self.ratings = [rng.choice([None, 0, 2.5, 6, 12, 25, 40]) for _ in edges]
        self.limits = {vertex: rng.choice([None, 7, 20.1, 60]) for vertex in supply}
        self.ways = [rng.choice([0, 0, 0, 1, -1]) * (seed % 3 == 0) for _ in edges]
        frame = pd.DataFrame(edges, columns=["source", "target", "weight"]).assign(mva=self.ratings)
        frame["duct"] = [[name for name in groups if row in groups[name]] for row in frame.index]
        graph = cutstore.read_graph(frame, duplicates="parallel")
        graph = replace(graph, one_way=np.array(self.ways, np.int8))
        options = {"supply_limit": self.limits, "rating": "mva", "group": "duct"}
        self.store = cutstore.build(graph, supply=supply, demand=demand, **options)

    def lack(self, inside, failed):
        edges, groups, _, demand, _ = self.case
        rows = {name for kind, name in failed if kind == "edge"}
        rows.update(row for kind, name in failed if kind == "group" for row in groups[name])
        dead = {name for kind, name in failed if kind == "vertex"}
        gives = [self.limits[vertex] for vertex in inside - dead if vertex in self.limits]
        for row, (u, v, weight) in enumerate(edges):
            enters = (v in inside) - (u in inside)
            if enters and weight and row not in rows and dead.isdisjoint((u, v)):
                gives += [self.ratings[row]] * (self.ways[row] in (0, enters))
        return sum(map(demand.get, inside)) - sum(
            Fraction(str(1e9 if x is None else x)) for x in gives
        )

    def worst(self, failed):
        """The shortfall and the pocket."""
        vertices = list(self.case.demand)
        sets = [
            set(s) for n in range(len(vertices) + 1) for s in itertools.combinations(vertices, n)
        ]
        pocket = max(sets, key=lambda inside: self.lack(inside, failed))  # the first is smallest
        return self.lack(pocket, failed), pocket


@given(st.integers(0, 10**6))
def test_all_three_kinds_against_brute_force(seed):
    network = Limited(seed)
    store, elements = network.store, network.case.elements()
    failures = [(), *((each,) for each in elements), *itertools.combinations(elements, 2)]
    true = {failed: network.worst(failed) for failed in failures}
    rise = {failed: true[failed][0] - true[()][0] for failed in failures}
    expected = [f for f in failures if rise[f] > (sum(rise[(e,)] for e in f) if f[1:] else 0)]
    listed = store.shortfalls(KINDS, up_to=2)
    assert sorted(map(sorted, expected)) == sorted(sorted(each.causes) for each in listed)
    assert listed.to_pandas()["shortfall"].tolist() == sorted(
        (float(true[failed][0]) for failed in expected), reverse=True
    )
    for failed in failures:
        outage = store.outage(*([name for kind, name in failed if kind == own] for own in KINDS))
        assert (outage.shortfall, outage.pocket) == (float(true[failed][0]), true[failed][1])
    for each in listed:
        alone = store.outage(
            *([name for kind, name in each.causes if kind == own] for own in KINDS)
        )
        assert each.lost == alone.lost
    assert any("Even when nothing fails, the supply" in note for note in store.info()["notes"]) == (
        true[()][0] > 0
    )


def mesh(seed, side=6):
    rng, edges = random.Random(seed), torus(side, side)
    ratings = {row: rng.randint(2, 9) for row in range(len(edges))}
    demand = {vertex: rng.randint(0, 9) for vertex in range(side * side)}
    limits = {vertex: rng.randint(10, 40) for vertex in rng.sample(list(demand), side * side // 4)}
    options = {"supply": list(limits), "supply_limit": limits, "rating": ratings, "demand": demand}
    return edges, options


@pytest.mark.heavy
@pytest.mark.parametrize("seed", range(4))
def test_every_pair_of_a_mesh_against_maximum_flows(monkeypatch, seed):
    edges, options = mesh(seed, 5)

    def unserved(*rows):
        graph = nx.DiGraph()
        for row, (u, v, _) in enumerate(edges):
            graph.add_edges_from(
                [(u, v), (v, u)], capacity=options["rating"][row] * (row not in rows)
            )
        graph.add_edges_from(("s", v, {"capacity": x}) for v, x in options["supply_limit"].items())
        graph.add_edges_from((v, "t", {"capacity": x}) for v, x in options["demand"].items())
        return sum(options["demand"].values()) - nx.maximum_flow_value(graph, "s", "t")

    base, single = unserved(), [unserved(row) for row in range(len(edges))]
    expected = {(row,): value for row, value in enumerate(single) if value > base}
    for one, other in itertools.combinations(range(len(edges)), 2):
        if (value := unserved(one, other)) > single[one] + single[other] - base:
            expected[one, other] = value
    listed = cutstore.build(edges, **options).shortfalls(up_to=2)
    assert {tuple(edge.id for edge in o.edges): o.shortfall for o in listed} == expected != {}


@pytest.mark.heavy
def test_long_lists_and_other_workers_give_the_same():
    """Every pair of the ring's edges counts, which fills the tasks' buffers several times."""
    ring = cutstore.build(cycle(700), supply=[0], rating=1000, families=True)
    assert ring.shortfalls(up_to=2, limit=1).total == 700 * 699 // 2
    edges, options = mesh(1, 12)
    store = cutstore.build(edges, **options)
    with ProcessPoolExecutor(2) as pool:
        lists = [store.shortfalls(up_to=2, **own) for own in ({"threads": 1}, {"executor": pool})]
    assert len(lists[0]) and lists[0].to_pandas().equals(lists[1].to_pandas())


def test_limits_change_no_cut_and_are_absent_unless_given():
    edges, options = mesh(0, 4)
    store = cutstore.build(edges, max_value=6, **options)
    plain = cutstore.build(edges, max_value=6, supply=options["supply"], demand=options["demand"])
    assert store.to_pandas().equals(plain.to_pandas())
    assert (plain.outage([0]).shortfall, plain.outage([0]).pocket) == (None, None)
    copy = pickle.loads(pickle.dumps(worst := store.shortfalls(up_to=2, limit=1)[0]))
    assert (copy.shortfall, copy.pocket) == (worst.shortfall, worst.pocket)
    for ask, message in (
        (plain.shortfalls, "no supply limits"),
        (lambda: store.shortfalls(up_to=3), "at most 2"),
        (lambda: store.shortfalls("group"), "no groups"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            ask()
    with pytest.raises(cutstore.TooManyCutsError, match="None is listed"):
        store.shortfalls(up_to=2, max_outages=1)


def test_distinct_goes_by_what_a_pocket_adds():
    spurs = [(0, 1), (1, 2), (2, 3), (0, 4), (0, 5)]
    store = cutstore.build(spurs, supply=[0], rating={(0, 5): 0.5})
    assert [each.pocket for each in store.shortfalls(distinct=True)] == [{1, 2, 3, 5}, {4, 5}, {5}]


def test_every_output_form(build, cli, tmp_path):
    graph = nx.MultiGraph([("s", "=a"), ("s", "=a"), ("=a", "<b>"), ("<b>", "s")])
    store = build(graph, supply=["s"], demand={"=a": 9, "<b>": 1.5}, rating=4, unavailability=0.1)
    (worst,) = store.shortfalls(limit=1)
    assert (worst.shortfall, worst.lost, worst.pocket) == (2.5, 0, {"=a", "<b>"})
    told = cli("outage", store.path, "s-=a #0")
    assert "cuts off nobody, but at least 2.5 cannot be served." in told.stdout
    assert "demand is 10.5, and its own supply 0" in told.stdout and "lower bound" in told.stderr
    assert "are full: s-=a #1, s-<b> #0" in told.stdout
    assert json.loads(cli("outage", store.path, "s-=a #0", "--json").stdout)["shortfall"] == 2.5
    assert "2.5" in cli("shortfall", store.path).stdout
    row = json.loads(cli("shortfall", store.path, "--json").stdout)[0]
    assert (row["shortfall"], row["pocket"]) == (2.5, ["<b>", "=a"])
    assert "shortfall,pocket" in cli("shortfall", store.path, "--format", "csv").stdout
    for suffix in ("csv", "xlsx", "sqlite"):
        assert cli("shortfall", store.path, "--up-to", 2, "-o", f"out.{suffix}").returncode == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["shortfall"] == "6.5"
    with closing(sqlite3.connect(tmp_path / "out.sqlite")) as database:
        query = "SELECT count(*) FROM outage_pocket WHERE outage_id = 1"
        assert database.execute(query).fetchone() == (2,)
    assert "by connectivity alone" in cli("risk", store.path).stdout
    for command in (["list"], ["outage", "--each", "edge"]):
        assert "Only connectivity counts" in cli(command[0], store.path, *command[1:]).stderr
    assert any("connectivity alone" in note for note in store.reinforce([("s", "=a")]).notes)
    cutstore.write_report(store, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8").split('<tbody id="shortfalls">')[1]
    page = page.split("</tbody>")[0]
    assert "6.5" in page and "&lt;b&gt; and =a" in page
