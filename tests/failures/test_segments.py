"""Groups that hold vertices, and the segments between valves, against brute force and WNTR."""

import itertools
import json
import math
import pickle
import random
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cutstore

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
EXAMPLES = Path(__file__).parents[2] / "examples"


class Water:
    """A random network with valves. A segment is a frozenset of ("link", row) and vertices."""

    def __init__(self, seed, one_way=False, **options):
        rng = random.Random(seed)
        count = rng.randint(3, 7)
        self.pipes = [(rng.randrange(v), v) for v in range(1, count)]
        self.pipes += [tuple(rng.sample(range(count), 2)) for _ in range(rng.randint(0, 3))]
        ends = [(row, vertex) for row, pipe in enumerate(self.pipes) for vertex in pipe]
        self.valves = rng.sample(ends, rng.randint(1, len(ends) * 2 // 3))
        self.ways = [rng.choice([0, 0, 1]) * one_way for _ in self.pipes]
        self.supply = rng.sample(range(count), rng.randint(1, 2))
        self.demand = {vertex: rng.randint(0, 9) for vertex in range(count)}
        joints = nx.Graph((("link", row), v) for row, v in ends if (row, v) not in self.valves)
        joints.add_nodes_from([*range(count), *(("link", row) for row, _ in ends)])
        self.segments = list(map(frozenset, nx.connected_components(joints)))
        graph = cutstore.read_graph(self.pipes, duplicates="parallel")
        graph = replace(graph, one_way=np.array(self.ways, np.int8))
        table = pd.DataFrame(self.valves, columns=["link", "node"])
        roles = {"supply": self.supply, "demand": self.demand, "valves": table}
        self.store = cutstore.build(graph, **roles | options)

    def segment_of(self, member):
        return next(each for each in self.segments if member in each)

    def named(self, name):
        number = int(name.split()[-1])
        return self.segment_of(number if " at " in name else ("link", number))

    def served(self, closed):
        gone, arcs = frozenset().union(*closed), nx.DiGraph(("*", v) for v in self.supply)
        for row, (u, v) in enumerate(self.pipes):
            if ("link", row) not in gone:
                arcs.add_edges_from([(u, v), (v, u)][: 2 - self.ways[row]])
        arcs.remove_nodes_from(gone)
        return nx.descendants(arcs, "*")

    def dry(self, closed):
        return self.served([]) - self.served(closed)

    def lost(self, closed):
        return sum(map(self.demand.get, self.dry(closed)))


@given(st.integers(0, 10**6), st.booleans(), st.booleans())
def test_breaks_and_rankings_against_brute_force(seed, one_way, families):
    water = Water(seed, one_way, families=families)
    for rows in itertools.combinations_with_replacement(range(len(water.pipes)), 2):
        outage = water.store.outage(breaks=rows)
        closed = {water.segment_of(("link", row)) for row in rows}
        assert (outage.lost, set().union(*outage.islands)) == (
            water.lost(closed),
            water.dry(closed),
        )
        gone = frozenset().union(*closed)
        around = {(r, v) for r, v in water.valves if (("link", r) in gone) != (v in gone)}
        assert set(outage.valves) == around and set(map(water.named, outage.groups)) == closed
    expected = {frozenset([each]) for each in water.segments if water.dry([each])}
    for one, other in itertools.combinations([] if one_way else water.segments, 2):
        if water.dry([one, other]) - water.dry([one]) - water.dry([other]):
            expected.add(frozenset([one, other]))
    listed = water.store.outages("group", up_to=2 - one_way)
    found = {frozenset(map(water.named, each.groups)): each.lost for each in listed}
    assert found == {closed: water.lost(closed) for closed in expected}


@pytest.mark.parametrize("seed", range(6))
def test_the_risk_lets_each_link_close_its_segment(seed):
    water, p = Water(seed, unavailability=0.02), 0.02
    expected = 0
    for down in itertools.product([False, True], repeat=len(water.pipes)):
        closed = [water.segment_of(("link", row)) for row, broken in enumerate(down) if broken]
        expected += math.prod(p if broken else 1 - p for broken in down) * water.lost(closed)
    for risk in (water.store.risk(), Water(seed).store.risk(p)):
        assert risk.lost.low <= expected <= risk.lost.high
        assert all(each.name.startswith("segment") for each in risk.elements())


@pytest.mark.parametrize("seed", range(4))
def test_a_segment_falls_short_by_what_it_loses_when_no_limit_binds(seed):
    store = Water(seed, rating=1000).store
    for outage in store.outages("group", up_to=2):
        assert outage.shortfall == outage.lost == pickle.loads(pickle.dumps(outage)).lost


def substations():
    graph = nx.MultiGraph([("g", "a"), ("a", "b"), ("b", "c"), ("c", "h"), ("c", "d"), ("a", "b")])
    nx.set_node_attributes(graph, {"g": "West", "a": "West", "b": "Mid; West", "c": "Mid"}, "site")
    return graph


def test_a_group_of_vertices_takes_its_supply_and_its_own_demand(build):
    store = build(substations(), supply=["g", "h"], group="site")
    assert "puts 4 of them into groups" in str(store.info()["notes"])
    assert store.outage(groups=["West"]).islands == ({"g", "a", "b"},)
    assert [(each.groups, each.lost) for each in store.outages("group")] == [
        (("West",), 3),
        (("Mid",), 3),
    ]
    assert store.outage(vertices=["a"], groups=["West"]).lost == 3
    assert store.risk(0, groups=0.1).lost.value == pytest.approx(2 * 0.09 * 3 + 0.01 * 5, 0.01)
    with closing(sqlite3.connect(store.path)) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (4,)


def test_groups_of_vertices_without_supply_and_between_a_pair():
    plain = cutstore.build(substations(), group="site")
    assert plain.outage(groups=["Mid"]).mainland == {"g", "a"}
    assert [each.lost for each in plain.outages("group")] == [4, 3]
    pair = cutstore.build(substations(), group="site", separating=("g", "d"))
    assert {each.groups for each in pair.outages("group")} == {("West",), ("Mid",)}
    assert pair.outage(groups=["West"]).lost == 6 == pair.outages("group")[0].lost


def test_valves_on_links_that_share_an_id_or_are_closed(read):
    graph = nx.MultiGraph([("r", "a"), ("a", "b"), ("a", "b")])
    table = pd.DataFrame({"Pipe ID": [0, 1, 1], "Junction": ["r", "b", "b"], "status": "ok"})
    store = cutstore.build(graph, supply=["r"], valves=table)
    assert store.outage(breaks=[("a", "b", 1)]).valves == ((("r", "a", 0), "r"),)
    assert "repeat a valve: 1" in str(store.info()["notes"]) and "'status'" in str(store.info())
    with pytest.raises(cutstore.InputError, match=r"Row 1 .* several links"):
        cutstore.build(graph, valves=pd.DataFrame({"link": [0], "node": ["a"]}))
    text = "[JUNCTIONS]\nA 0 1\n[RESERVOIRS]\nR 9\n[PIPES]\n1 R A 1 1 1\n2 R A 1 1 1 0 Closed\n"
    table = pd.DataFrame({"link": ["1", "2"], "node": "A"})
    store = cutstore.build(read(text, "net.inp"), supply="auto", valves=table)
    assert store.outage(breaks=[1]).valves == ((1, "A"),) and "closed or left" in str(store.info())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("link,node\nP-1,Lake\nP-99,Lake\n", "Row 2 below the header names the unknown link"),
        ("link,node\nP-98,Nowhere\nP-1,Lake\n", "Row 1 below the header names the unknown link"),
        ("link,node\nP-1,Farm\n", "Row 1 .* not one of its ends. Give 'Lake' or 'Works'"),
        ("link,node\nP-1,\n", "Row 1 .* lacks"),
        ("P-1,Lake\n", "needs a header"),
        ("a,b\nP-1,Lake\n", "needs a column called link"),
        ("link,pipe,node\nP-1,P-2,Lake\n", "not clear which"),
    ],
)
def test_a_bad_table_of_valves_is_refused(tmp_path, text, message):
    (tmp_path / "valves.csv").write_text(text)
    with pytest.raises(cutstore.InputError, match=message):
        cutstore.build(EXAMPLES / "town.inp", valves=tmp_path / "valves.csv")


def test_a_break_needs_valves():
    with pytest.raises(cutstore.InputError, match="no valves"):
        cutstore.build([(0, 1)]).outage(breaks=[0])
    with pytest.raises(cutstore.InputError, match="a file or a DataFrame"):
        cutstore.build([(0, 1)], valves=[(0, 1)])


@pytest.mark.heavy
def test_the_segments_are_those_of_wntr():
    wntr = pytest.importorskip("wntr")
    model = wntr.network.WaterNetworkModel("Net3")
    valves = wntr.network.generate_valve_layer(model, "random", 60, seed=3)
    _, of_link, _ = wntr.metrics.valve_segments(model.to_graph(), valves)
    store = cutstore.build(model, supply="auto", valves=valves, keep_inactive=True)
    pairs = {(number, store.outage(breaks=[link]).groups) for link, number in of_link.items()}
    assert len(pairs) == len(dict(pairs)) == len({name for _, name in pairs}) > 10


def test_maps_follow_the_bends_of_pipes(tmp_path):
    valves = EXAMPLES / "town_valves.csv"
    store = cutstore.build(EXAMPLES / "town.inp", supply="auto", valves=valves)

    def features(result):
        result.export(tmp_path / "map.geojson", overwrite=True)
        return json.loads((tmp_path / "map.geojson").read_text())["features"]

    bent = [[500700, 5801500], [500750, 5801100], [501200, 5801000]]
    by_name = {each["properties"]["groups"][0]: each for each in features(store.outages(["group"]))}
    assert by_name["segment P-5"]["properties"]["lost"] == 14 + 42
    assert bent in by_name["segment P-5"]["geometry"]["coordinates"]
    assert by_name["segment at Hospital"]["geometry"]["type"] == "MultiPoint"
    assert bent in [each["geometry"]["coordinates"] for each in features(store)]
    mixed = features(store.outages(["edge", "vertex"], up_to=2))
    assert "GeometryCollection" in {each["geometry"]["type"] for each in mixed}


def test_the_command_line(cli):
    files = EXAMPLES / "town.inp", "--valves", EXAMPLES / "town_valves.csv", "-o", "town"
    built = cli("build-index", *files, "--supply-from", "auto", "--unavailability", 0.001)
    assert "With 12 valves" in built.stdout
    broken = json.loads(cli("outage", "town", "--break", "P-11", "--json").stdout)
    assert (broken["lost"], broken["valves"]) == (11, [["P-11", "Harbour"]])
    for command in (["list"], ["outage", "P-11"], ["outage", "--each", "edge"]):
        assert "no valves are closed" in cli(command[0], "town", *command[1:]).stderr
    risk = cli("risk", "town")
    assert "closes its whole segment" in risk.stdout and "ignores" not in risk.stderr
