"""Supply, demand and outages, against brute force."""

import itertools
import json
import pickle
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import cycle, exact, graphs, vertices_of
from samples import WATER

import cutstore

DEMANDS = st.sampled_from([0, 1, 7, 0.1, 0.2, 0.3, 1234.5678, -4])


@st.composite
def networks(draw, least_supply=1, most=8):
    """Edges, supply, and demand by vertex. With supply, a part may stand apart with its own."""
    edges = draw(graphs(most))
    vertices = sorted(vertices_of(edges))
    sizes = {"min_size": least_supply, "max_size": min(3, len(vertices) - 1)}
    supply = draw(st.sets(st.sampled_from(vertices), **sizes))
    if supply and draw(st.booleans()):
        edges, supply = [*edges, (20, 21, 2)], supply | {21}
    return edges, supply, {vertex: draw(DEMANDS) for vertex in sorted(vertices_of(edges))}


def total(demand, vertices):
    return float(sum(max(exact(demand[vertex]), 0) for vertex in vertices))


def islands(edges, supply, rows=(), vertices=()):
    graph = nx.Graph((u, v) for row, (u, v, w) in enumerate(edges) if w and row not in rows)
    graph.add_nodes_from(vertices_of(edges))
    graph.remove_nodes_from(vertices)
    order = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
    parts = sorted(
        map(frozenset, nx.connected_components(graph)),
        key=lambda part: (-len(part), min(map(order.index, part))),
    )
    return tuple([part for part in parts if not part & supply] if supply else parts[1:])


def cuts_from_supply(edges, supply, bound, minimal):
    others, found = sorted(vertices_of(edges) - supply), {}
    for size in range(1, len(others) + 1):
        for side in map(frozenset, itertools.combinations(others, size)):
            rows = [at for at, (u, v, _) in enumerate(edges) if (u in side) != (v in side)]
            value = sum(edges[row][2] for row in rows)
            if value <= bound and (not minimal or islands(edges, supply, rows) == (side,)):
                found[side] = value, rows
    return found


@pytest.mark.parametrize("method", ["treefix", "flow"])
@given(network=networks(), bound=st.integers(1, 9), minimal=st.booleans(), least=DEMANDS)
def test_cuts_and_losses(build, method, network, bound, minimal, least):
    edges, supply, demand = network
    store = build(
        edges, supply=supply, demand=demand, max_value=bound, minimal=minimal, method=method
    )
    expected, cuts = cuts_from_supply(edges, supply, bound, minimal), list(store.cuts())
    assert {cut.side: (cut.value, [edge.id for edge in cut.edges]) for cut in cuts} == expected
    assert len(cuts) == len(expected) and store.supply == supply
    for cut in cuts:
        assert (cut.size, cut.lost) == (len(cut.side), total(demand, cut.side))
        assert store.lookup(cut.side) == store.lookup(vertices_of(edges) - cut.side) == cut
    assert len(supply) == 1 or store.lookup([min(supply)]) is None
    worst = sorted((cut for cut in cuts if cut.lost >= least), key=lambda cut: -cut.lost)
    assert list(store.cuts(order="lost", min_lost=least)) == worst
    assert list(store.cuts(order="lost", min_lost=least, limit=2)) == worst[:2]
    assert store.count(min_lost=least) == len(worst)
    even = [cut for cut in worst if 2 <= cut.size <= len(demand) - 2]
    assert list(store.cuts(order="lost", min_lost=least, min_side=2)) == even
    ranked = store.critical_edges(order="lost")
    assert ranked == sorted(ranked, key=lambda each: -each.lost)
    for each in ranked:
        assert each.lost == max(cut.lost for cut in cuts if each.edge in cut.edges)
    store.verify(deep=True)


@given(network=networks(least_supply=0), bound=st.integers(1, 6))
def test_with_no_supply_the_smaller_side_is_what_is_lost(build, network, bound):
    edges, _, demand = network
    if 20 not in demand:
        store = build(edges, demand=demand, max_value=bound, minimal=True)
        assert [cut.side for cut in store] == [
            cut.side for cut in build(edges, max_value=bound, minimal=True)
        ]
        assert all(
            cut.lost == total(demand, cut.side) == store.outage(cut.edges).lost for cut in store
        )


@given(network=networks(least_supply=0, most=11), data=st.data())
def test_outages(build, network, data):
    edges, supply, demand = network
    ducts = [data.draw(st.sampled_from(["", "A", "B", "A;C", "B, C"])) for _ in edges[1:]] + ["A"]
    rows = [(u, v, {"weight": w, "duct": d}) for (u, v, w), d in zip(edges, ducts, strict=True)]
    store = build(rows, supply=supply or None, demand=demand, group="duct", max_value=0)
    in_group = {name: {at for at, cell in enumerate(ducts) if name in cell} for name in "ABC"}
    in_group = {name: members for name, members in in_group.items() if members}

    def expected(failed=(), vertices=(), groups=()):
        parts = islands(edges, supply, set(failed).union(*map(in_group.get, groups)), vertices)
        return parts, total(demand, set(vertices).union(*parts))

    for _ in range(4):
        pools = range(len(edges)), sorted(demand), sorted(in_group)
        named = [data.draw(st.sets(st.sampled_from(pool), max_size=2)) for pool in pools]
        outage = store.outage(*named)
        assert (outage.islands, outage.lost) == expected(*named)
        assert outage.mainland == set(demand).difference(named[1], *outage.islands)
    for kind, answers, name in (
        (
            "edge",
            {row: expected(failed=[row]) for row in range(len(edges))},
            lambda o: o.edges[0].id,
        ),
        ("vertex", {v: expected(vertices=[v]) for v in demand}, lambda o: o.vertices[0]),
        ("group", {g: expected(groups=[g]) for g in in_group}, lambda o: o.groups[0]),
    ):
        found = store.outages(kind)
        assert {name(each): (each.islands, each.lost) for each in found} == {
            key: answer for key, answer in answers.items() if answer[0]
        }
        assert found == sorted(found, key=lambda each: -each.lost)


def test_results_outlive_the_store_and_pickle(build):
    with build([(0, 1), (1, 2)], supply=[0], demand={2: Fraction(5, 2)}) as store:
        cut, (outage,) = store.lookup([2]), store.outages("vertex", limit=1)
    for each in (cut, outage):
        assert pickle.loads(pickle.dumps(each)).lost == 2.5
    assert outage.islands == ({1, 2},)


CASE = """function mpc = feeder
mpc.bus = [1 3 0; 2 1 1500; 3 2 -20; 4 2 250];
mpc.gen = [1 0 0 0 0 1 100 1 50; 3 0 0 0 0 1 100 1 0; 4 0 0 0 0 1 100 1 9; 2 0 0 0 0 1 100 0 9];
mpc.branch = [1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 1; 3 4 0 0 0 0 0 0 0 0 1];
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
"""


def test_what_matpower_declares(build, read):
    auto, slack, plain = (build(read(CASE), supply=each) for each in ("auto", "slack", None))
    assert (auto.supply, slack.supply, plain.supply) == ({1, 4}, {1}, set())
    assert (slack.lookup([2, 3, 4]).lost, slack.info()["demand_unit"]) == (1.75, "MW")
    assert "negative demand" in auto.info()["notes"][-1]
    assert "was not used" in " ".join(plain.info()["notes"])
    for code in ("mpc.bus(2, PD) = 0;", "mpc.gen(3, GEN_STATUS) = 0;"):
        assert len(build(read(CASE + code))) == 3
        with pytest.raises(cutstore.InputError, match="Line 6 changes"):
            build(read(CASE + code), supply="auto")


def test_what_epanet_declares(build, read):
    store = build(read(WATER), supply="auto", max_value=3)
    assert (store.supply, store.info()["demand_unit"]) == ({"R1", "T1"}, "LPS")
    assert [store.lookup([name]).lost for name in ("J1", "J2", "J3")] == [100, 20, 30]


@pytest.mark.heavy
def test_what_the_libraries_declare(build, tmp_path):
    import pandapower.networks
    import pypsa
    import wntr

    (tmp_path / "ring.inp").write_text(WATER)
    water = build(
        wntr.network.WaterNetworkModel(str(tmp_path / "ring.inp")), supply="auto", max_value=3
    )
    assert [water.lookup([name]).lost for name in ("J1", "J2", "J3")] == [0.1, 0.02, 0.03]
    net = pandapower.networks.case118()
    grid = build(net, supply="auto")
    assert grid.supply == {*net.gen.bus, *net.ext_grid.bus}
    assert grid.info()["demand"] == net.load.p_mw.sum()
    assert build(net, supply="slack").supply == set(net.ext_grid.bus)
    network = pypsa.Network(snapshots=[0, 1])
    network.add("Bus", ["a", "b"])
    network.add("Line", "l", bus0="a", bus1="b")
    network.add("Generator", "g", bus="a", p_nom=10)
    network.add("Load", "flat", bus="b", p_set=5)
    network.add("Load", "varying", bus="b", p_set=[1, 3])
    assert build(network, supply="auto").lookup(["b"]).lost == 7


APART = [*cycle(4), (8, 9, 1)]


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        (cycle(4), {"supply": [9]}, "Unknown vertex 9"),
        (cycle(4), {"supply": []}, "empty"),
        (cycle(4), {"supply": 0}, "collection"),
        (cycle(4), {"supply": [True, False, False, False]}, "mask"),
        (cycle(4), {"supply": range(4)}, "Every vertex is supply"),
        (cycle(4), {"supply": "auto"}, "declares no supply"),
        ([("a", "b")], {"supply": "a"}, r"no such.*supply=\['a'\]"),
        (cycle(4), {"demand": {1: "much"}}, "Vertex 1: the demand 'much' is not a number"),
        (cycle(4), {"demand": {1: float("nan")}}, "not a number"),
        (cycle(4), {"demand": {9: 1}}, "Unknown vertex 9"),
        (cycle(4), {"demand": [1, 2, 3, 4]}, "dict"),
        (cycle(4), {"group": "duct"}, "no such"),
        (APART, {"supply": [0], "demand": {9: 7.5}}, "1 part with 2 vertices .* demand of 7.5"),
    ],
)
def test_bad_roles(build, edges, options, message):
    with pytest.raises(cutstore.InputError, match=message):
        build(edges, **options)


def test_a_part_with_no_supply_can_be_dropped(build):
    store = build(APART, supply=[8], largest_component=True)
    assert (store.vertices, [cut.side for cut in store]) == ((8, 9), [{9}])


def test_commands(cli, tmp_path):
    links = "from,to,duct\n1,2,D1\n1,3,D1\n2,3,\n3,4,D2\n4,5,D2\n5,6,\n"
    (tmp_path / "links.csv").write_text(links)
    (tmp_path / "sites.csv").write_text("site;customers\n1;0\n2;1.200\n3;30\n4;4\n5;5\n6;0\n")
    build = ["build-index", "links.csv", "--vertices", "sites.csv", "--supply", 1, "--supply", 6]
    build += ["--demand", "customers", "--group", "duct", "--max-value", 2, "--minimal"]
    assert "--decimal" in cli(*build).stderr
    assert "1,239 customers" in cli(*build, "--decimal", ",").stdout
    assert (
        "1,200 customers" in cli("list", "links.cutstore", "--order", "lost", "--limit", 1).stdout
    )
    assert "supply on both sides" in cli("query", "links.cutstore", 6).stdout
    assert (
        "lost: 9 customers"
        in cli("outage", "links.cutstore", "--group", "D2", "--vertex", 5).stdout
    )
    each = json.loads(cli("outage", "links.cutstore", "--each", "group", "--json").stdout)
    assert [(row["group"], row["side"], row["lost"]) for row in each] == [("D2", [4], 4)]
    top = json.loads(cli("critical", "links.cutstore", "--order", "lost", "--json").stdout)[0]
    assert (top["source"], top["target"], top["lost"]) == (1, 2, 1200)


@pytest.mark.filterwarnings("ignore:The vertex table has no row")
@pytest.mark.parametrize("rows", ["A,\nB,3\nC,5\n", "B,3\nC,5\n"])
def test_a_vertex_with_no_demand_given_counts_0(build, tmp_path, rows):
    (tmp_path / "sites.csv").write_text("id,customers\n" + rows)
    options = {"vertices": tmp_path / "sites.csv", "demand": "customers", "supply": ["C"]}
    store = build([("A", "B"), ("B", "C")], **options)
    assert (store.outage([0]).lost, store.outage([1]).lost) == (0, 3)
    assert "Vertices with no 'customers', which count 0: 1." in store.info()["notes"]


def test_an_empty_column_of_demand_warns_and_is_noted(build):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, None, "load")
    with pytest.warns(cutstore.CutstoreWarning, match="^Vertices with no 'load'"):
        store = build(graph, demand="load")
    assert store.info()["notes"] == ["Warning: Vertices with no 'load', which count 0: 3."]
