"""Features in random combinations: every question against brute force, and every output alike."""

import csv
import io
import itertools
import json
import math
import pickle
import random
import sqlite3
from contextlib import closing
from functools import cache
from importlib.util import find_spec

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app

KINDS = ["edge", "vertex", "group"]
pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")


class Network:
    """A few vertices with a random choice of features. An edge is a row (u, v, id)."""

    def __init__(self, seed, folder):
        rng = random.Random(seed)
        count, self.role = rng.randint(3, 5), rng.choice(["supply", "one-way", "pair", "plain"])
        tuples = self.role != "one-way" and rng.random() < 0.5
        self.labels = [(v, "x") if tuples else f"v{v}" for v in range(count)]
        ends = [(rng.randrange(v), v) for v in range(1, count)]
        ends += [tuple(rng.sample(range(count), 2)) for _ in range(rng.randint(0, 2))]
        repeats = self.role != "one-way" and rng.random() < 0.6
        self.edges = []
        for row, (u, v) in enumerate(ends):
            key = sum({u, v} == set(other) for other in ends[:row])  # as a multigraph counts
            self.edges.append((self.labels[u], self.labels[v], key if repeats else f"e{row}"))
        self.ducts = [rng.choice([None, "D", "E"]) for _ in ends[1:]] + ["D"]
        self.demand = {label: rng.choice([0, 1, 5, 20]) for label in self.labels[1:]}
        self.demand = {self.labels[0]: 0, **self.demand}
        # The tree's edges point away from vertex 0, so all have supply while nothing fails.
        self.one_way = [self.role == "one-way" and rng.random() < 0.5 for _ in ends]
        self.pair = tuple(rng.sample(self.labels, 2)) if self.role == "pair" else None
        self.anchors = {"pair": self.pair and self.pair[:1], "plain": None}.get(
            self.role, self.labels[:1]
        )
        self.store = self._built(folder)

    def _built(self, folder):
        options = {"demand": self.demand, "max_value": 9, "overwrite": True}
        if self.role == "one-way":
            self.ducts = [None] * len(self.edges)
            graph = folder / "water.inp"
            pipes = [
                f"{name} {u} {v} 1 1 1 0 {'CV' if one_way else 'Open'}"
                for (u, v, name), one_way in zip(self.edges, self.one_way, strict=True)
            ]
            junctions = [f"{label} 0 0" for label in self.labels[1:]]
            lines = ["[RESERVOIRS]", "v0 1", "[JUNCTIONS]", *junctions, "[PIPES]", *pipes]
            graph.write_text("\n".join(lines))
        else:
            graph = nx.MultiGraph()
            graph.add_nodes_from(self.labels)
            for edge, duct in zip(self.edges, self.ducts, strict=True):
                graph.add_edge(*edge, duct=duct)
            options["group"] = "duct"
        roles = {"separating": self.pair} if self.pair else {"supply": self.anchors}
        return cutstore.build(graph, folder / "net.cutstore", **options, **roles)

    def elements(self):
        groups = sorted(set(self.ducts) - {None})
        names = zip(KINDS, (range(len(self.edges)), self.labels, groups), strict=True)
        return [(kind, name) for kind, own in names for name in own]

    def row_of(self, name):
        """The one edge that an id, or (u, v, id), can mean."""
        full = isinstance(name, tuple)
        (row,) = (
            row
            for row, (u, v, key) in enumerate(self.edges)
            if (name in [(u, v, key), (v, u, key)] if full else name == key)
        )
        return row

    def failed(self, causes):
        return frozenset((k, self.row_of(name) if k == "edge" else name) for k, name in causes)

    def survivors(self, failed, directed):
        graph = nx.DiGraph()
        graph.add_nodes_from(self.labels)
        for row, (u, v, _) in enumerate(self.edges):
            if ("edge", row) not in failed and ("group", self.ducts[row]) not in failed:
                graph.add_edges_from(
                    [(u, v)] if directed and self.one_way[row] else [(u, v), (v, u)]
                )
        graph.remove_nodes_from(name for kind, name in failed if kind == "vertex")
        return graph

    def cut_off(self, failed, directed=True):
        graph = self.survivors(failed, directed)
        if self.anchors is None:
            parts = nx.weakly_connected_components(graph)
            ranked = sorted(parts, key=lambda part: (-len(part), min(map(self.labels.index, part))))
            return set().union(*ranked[1:])
        served = [{v} | nx.descendants(graph, v) for v in self.anchors if v in graph]
        return set(graph).difference(*served)

    def lost(self, failed, directed=True):
        gone = {name for kind, name in failed if kind == "vertex"}
        return sum(map(self.demand.get, gone | self.cut_off(failed, directed)))

    def harm(self, failed):
        """Sets of several failures are found as if all links were two-way."""
        if self.pair:
            return self.cut_off(failed) & {self.pair[1]}
        if self.anchors:
            return self.cut_off(failed, directed=False)
        parts = nx.weakly_connected_components(self.survivors(failed, False))
        return {e for sides in itertools.permutations(parts, 2) for e in itertools.product(*sides)}


def check_cuts(net):
    expected = {}
    for size in range(1, len(net.labels)):
        for side in map(frozenset, itertools.combinations(net.labels, size)):
            if net.anchors is None:
                wanted = (2 * size, net.labels[0] in side) <= (len(net.labels), False)
            else:
                wanted = side.isdisjoint(net.anchors) and (not net.pair or net.pair[1] in side)
            if wanted:
                rows = {r for r, (u, v, _) in enumerate(net.edges) if (u in side) != (v in side)}
                expected[side] = rows, sum(map(net.demand.get, side))
    found = {
        cut.side: ({net.row_of((e.source, e.target, e.id)) for e in cut.edges}, cut.lost)
        for cut in net.store
    }
    assert found == expected


def check_single_outages(net, rng):
    for _ in range(5):
        failed = rng.sample(net.elements(), rng.randint(1, 3))
        named = [[name for kind, name in failed if kind == each] for each in KINDS]
        outage = net.store.outage([net.edges[row] for row in named[0]], *named[1:])
        assert set().union(*outage.islands) == net.cut_off(failed)
        assert (outage.lost, net.failed(outage.causes)) == (net.lost(failed), set(failed))


def checked_list(net):
    harm, expected = cache(net.harm), {}
    elements = [e for e in net.elements() if e not in [("vertex", v) for v in net.pair or ()]]
    for failed in map(frozenset, itertools.combinations(elements, 1)):
        if harm(failed) if net.pair else net.cut_off(failed):
            expected[failed] = net.lost(failed)
    for failed in map(frozenset, itertools.combinations(elements, 2)):
        if harm(failed).difference(*(harm(failed - {each}) for each in failed)):
            expected[failed] = net.lost(failed)
    kinds = list(dict.fromkeys(kind for kind, _ in net.elements()))
    found = pickle.loads(pickle.dumps(net.store.outages(kinds, up_to=2)))
    assert len(found) == len(expected)
    assert {net.failed(outage.causes): outage.lost for outage in found} == expected
    assert all(set().union(*o.islands) == net.cut_off(net.failed(o.causes)) for o in found)
    return kinds, found


def check_risk(net, rng):
    chances = {each: rng.uniform(0.01, 0.3) for each in rng.sample(net.elements(), 5)}
    split, lost, down = 0, 0, dict.fromkeys(net.labels, 0)
    for state in itertools.product((False, True), repeat=len(chances)):
        chance = math.prod(
            p if on else 1 - p for p, on in zip(chances.values(), state, strict=True)
        )
        failed = set(itertools.compress(chances, state))
        dark = net.cut_off(failed, directed=False)
        unserved = dark | {name for kind, name in failed if kind == "vertex"}
        if net.pair:
            dark = unserved = unserved & {net.pair[1]}
        split += chance * bool(dark)
        lost += chance * sum(map(net.demand.get, unserved))
        for vertex in unserved:
            down[vertex] += chance
    edges, vertices, groups = (
        {name: chances.get((k, name), 0) for k, name in net.elements() if k == kind}
        for kind in KINDS
    )
    edges = {net.edges[row]: chance for row, chance in edges.items()}
    risk = net.store.risk(edges, vertices=vertices, groups=groups or None)
    assert (risk.split.value, risk.lost.value) == pytest.approx((split, lost), rel=0.02)
    assert dict.fromkeys(down, 0) | dict(risk.vertices()) == pytest.approx(down, rel=0.02)
    assert net.failed(each[:2] for each in risk.elements()) <= set(chances)


def tupled(item):
    return tuple(map(tupled, item)) if isinstance(item, list) else item


def check_printed_forms(net, kinds, found):
    def printed(*more):
        each = [word for kind in kinds for word in ("--each", kind)]
        result = CliRunner().invoke(
            app, ["outage", str(net.store.path), *each, "--up-to", "2", *more]
        )
        assert result.exit_code == 0
        return result.stdout

    causes = [outage.causes for outage in found]
    assert [tupled(row["causes"]) for row in json.loads(printed("--json"))] == causes
    rows = csv.DictReader(io.StringIO(printed("--format", "csv")))
    assert [tupled(json.loads(row["causes"])) for row in rows] == causes
    for line, own in zip(printed().splitlines()[1:], causes, strict=False):
        for u, v, key in (net.edges[name] for kind, name in net.failed(own) if kind == "edge"):
            names = (f"{a}-{b} #{key}" for a, b in ((u, v), (v, u)))
            own_ids = (f"{key} ({a} to {b})" for a, b in ((u, v), (v, u)))
            assert any(name in line for name in (*names, *own_ids))


def check_files(net, found, folder):
    """Each file's own table of edges, or its column of ends, must lead to the same edges."""
    expected = [
        sorted(name for kind, name in net.failed(outage.causes) if kind == "edge")
        for outage in found
    ]
    for suffix in ("csv", "xlsx", "sqlite"):
        found.export(folder / f"outages.{suffix}", overwrite=True)
    label = {text: each for each in net.labels for text in (str(each), json.dumps(each))}
    with closing(sqlite3.connect(folder / "outages.sqlite")) as database:
        row_of = {
            key: net.row_of((label[u], label[v], edge.id))
            for (key, u, v), edge in zip(
                database.execute("SELECT id, source, target FROM edges ORDER BY rowid"),
                net.store.outage(net.edges).edges,
                strict=True,
            )
        }
        query = "SELECT name FROM outage_causes WHERE kind = 'edge' AND outage_id = ?"
        keys = [[key for (key,) in database.execute(query, [n + 1])] for n in range(len(found))]
    assert [sorted(map(row_of.get, each)) for each in keys] == expected
    if find_spec("pyarrow"):  # only the extra test-all has it
        found.export(folder / "outages.parquet", overwrite=True)
        assert list(map(list, pd.read_parquet(folder / "outages.parquet").edges)) == keys
    with (folder / "outages.csv").open(newline="", encoding="utf-8-sig") as file:
        texts = [(row["edges"], row["ends"]) for row in csv.DictReader(file)]
    sheet = openpyxl.load_workbook(folder / "outages.xlsx")["outages"]
    assert [(row[4] or "", row[7] or "") for row in sheet.iter_rows(2, values_only=True)] == texts
    for (ids, ends), rows in zip(texts, expected, strict=True):
        named = [
            (*map(label.get, pair.split(" - ")), int(key) if key.isdigit() else key)
            for key, pair in zip(ids.split("; "), ends.split("; "), strict=True)
            if key
        ]
        assert sorted(map(net.row_of, named)) == rows


@given(seed=st.integers(0, 2**32))
def test_features_together(tmp_path_factory, seed):
    folder, rng = tmp_path_factory.mktemp("together"), random.Random(seed)
    net = Network(seed, folder)
    with net.store:
        check_cuts(net)
        check_single_outages(net, rng)
        kinds, found = checked_list(net)
        check_risk(net, rng)
        check_printed_forms(net, kinds, found)
        check_files(net, found, folder)


@pytest.mark.parametrize("ask", ["cuts", "count", "to_pandas", "outages", "risk"])
def test_a_vertex_is_not_separated_from_itself(ask):
    store = cutstore.build([("A", "B")], unavailability=0.1)
    with pytest.raises(cutstore.InputError, match="names 'A' twice"):
        getattr(store, ask)(*["edge"] if ask == "outages" else [], separating=("A", "A"))


def test_the_report_ranks_the_risk_of_parallel_edges_that_share_their_id(tmp_path):
    frame = pd.DataFrame({"from": [*"aab"], "to": [*"bbc"], "id": ["L"] * 3})
    store = cutstore.build(frame, supply=["a"], demand={"c": 2}, unavailability=0.01)
    cutstore.write_report(store, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page.count('data-finding="reinforce-') == 3 and "cuts off a demand of 2" in page


def test_the_report_tells_apart_edges_that_share_their_own_id(tmp_path):
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "id": ["L", "L"]})
    cutstore.write_report(cutstore.build(frame), tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "a–b" in page and "b–c" in page and "Losing L " not in page


def test_an_outage_says_why_a_name_is_not_in_the_graph():
    frame = pd.DataFrame({"from": list("abx"), "to": list("bcy"), "duct": list("DDE")})
    store = cutstore.build(frame, group="duct", largest_component=True)
    for named in ({"vertices": ["x"]}, {"groups": ["E"]}):
        with pytest.raises(cutstore.InputError, match="was left out of the graph"):
            store.outage(**named)
