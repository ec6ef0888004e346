"""The links that are offered if the user gives none: open ties, zones and units."""

import json

import networkx as nx
import pandas as pd
import pytest

import cutstore

pytestmark = pytest.mark.filterwarnings("ignore:.*no candidate crosses")
PLACES = [(8, 48.02), (8, 48.019), (8, 48.01), (8, 48), (8.004, 48.01), (8.002, 48)]


def feeders():
    """Bus 0 is at 110 kV. The ends of the two feeders have an open tie, and bus 6 is a spur."""
    ends = [(0, 1), (1, 2), (2, 3), (1, 4), (4, 5), (3, 5), (5, 6)]
    lines = pd.DataFrame(ends, columns=["from", "to"])
    lines = lines.assign(id=[f"L{u}{v}" for u, v in ends], in_service=[e != (3, 5) for e in ends])
    buses = pd.DataFrame([*PLACES, (8.003, 47.99)], columns=["lon", "lat"])
    buses = buses.assign(id=range(7), kV=["110", "20", "20.0", "20", "20", "20", "20"])
    return cutstore.build(lines, vertices=buses, supply=[0])


def test_an_open_tie_comes_first_at_no_cost_and_no_link_changes_voltage(cli, tmp_path):
    store = feeders()
    links = store.reinforce()
    assert links[0] == (3, 5, 0, 2 + 1 + 3 + 2) and links.existing == ("L35", None)
    assert 6 in links[1][:2] and [cut.side for cut in links.uncrossed] == [{1, 2, 3, 4, 5, 6}]
    assert links.to_pandas()["existing"].tolist() == ["L35", ""]
    store.save(tmp_path / "s")
    shown = cli("reinforce", "s").stdout
    assert "1 new link and 1 existing one" in shown and "existing\n" in shown
    assert json.loads(cli("reinforce", "s", "--json").stdout)["links"][0]["existing"] == "L35"
    printed = cli("reinforce", "s", "--format", "csv")
    assert printed.stdout.startswith("source,target,cost,gain\n") and "L35" in printed.stderr


def test_given_candidates_stand_but_earn_warnings():
    with pytest.warns(cutstore.CutstoreWarning) as caught:
        links = feeders().reinforce([(5, 3, 7), (0, 6, 100)])
    said = " ".join(str(each.message) for each in caught)
    assert links.cost == 107 and "exists already" in said and "two voltage levels" in said


def test_a_matpower_case_offers_its_open_branches_within_a_level(tmp_path):
    buses = "".join(f"{n} 1 1 0 0 0 1 1 0 {kv} 1 1 1;\n" for n, kv in enumerate([9, 9, 9, 1], 1))
    rows = [(1, 2, 1), (2, 3, 1), (3, 4, 1), (1, 3, 0), (1, 4, 0), (1, 2, 0)]
    branches = "".join(f"{u} {v} 0 1 0 0 0 0 0 0 {status} 0 0;\n" for u, v, status in rows)
    (case := tmp_path / "case.m").write_text(f"mpc.bus = [{buses}];\nmpc.branch = [{branches}];")
    with pytest.warns(cutstore.CutstoreWarning, match="only its open edges"):
        links = cutstore.build(case, supply=[1]).reinforce()
    assert (list(links), links.existing) == ([(1, 3, 0, 5)], ("4",))


@pytest.mark.parametrize(
    ("device", "bypassed"),
    [
        ("[VALVES]\nV B C 9 PRV 30", False),
        ("[PUMPS]\nV B C POWER 9", False),
        ("[VALVES]\nV B C 9 TCV 1", True),
    ],
)
@pytest.mark.filterwarnings("ignore:.*one way|.*[Oo]ne-way")
def test_no_main_bypasses_a_pump_or_a_pressure_valve(read, device, bypassed):
    pipes = "\n".join(f"{u}{v} {u} {v} 1 1 1" for u, v in ("RA", "AB", "CD", "DE"))
    places = "\n".join(f"{name} {500 + 10 * at} {at % 2}" for at, name in enumerate("RABCDE"))
    nodes = "[JUNCTIONS]\nA 0 1\nB 0 1\nC 0 1\nD 0 1\nE 0 1\n[RESERVOIRS]\nR 9"
    graph = read(f"{nodes}\n[PIPES]\n{pipes}\n{device}\n[COORDINATES]\n{places}\n", "net.inp")
    links = cutstore.build(graph, supply="auto").reinforce()
    assert any(len({*link[:2]} & {*"RAB"}) == 1 for link in links) == bypassed and len(links)


def drawn(graph):
    nx.set_node_attributes(graph, {vertex: (vertex + 1, 1 + vertex % 2) for vertex in graph}, "pos")
    return cutstore.build(graph)


def test_the_unit_of_the_coordinates_can_be_stated():
    store = drawn(nx.path_graph(3))
    with pytest.warns(cutstore.CutstoreWarning, match="diagram.*coordinate_unit="):
        assert store.reinforce().cost == pytest.approx(222.4, 1e-3)
    assert store.reinforce(coordinate_unit="degrees").cost == pytest.approx(222.4, 1e-3)
    links = store.reinforce(coordinate_unit="ft")
    assert links.cost == 2 and "length in feet" in str(links.notes)
    for asked, given, unit, message in (
        (store, None, "yards", "Give one of"),
        (store, [(0, 2)], "m", "no candidates are given"),
        (drawn(nx.path_graph([400, 401, 402])), None, "degrees", "too large"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            asked.reinforce(given, coordinate_unit=unit)


def test_a_store_of_an_earlier_release_says_that_it_knows_no_zones(monkeypatch):
    monkeypatch.setattr("cutstore.storing.__version__", "0.3.0")
    with pytest.warns(cutstore.CutstoreWarning, match="build it again"):
        drawn(nx.path_graph(3)).reinforce(coordinate_unit="m")


@pytest.mark.parametrize("budget", [None, 5])
def test_a_network_with_nothing_to_offer_says_so(budget):
    with pytest.warns(cutstore.CutstoreWarning, match="No new link was offered"):
        links = drawn(nx.complete_graph(3)).reinforce(budget=budget, coordinate_unit="m")
    assert not links and "inf" not in str(links.notes)


@pytest.mark.heavy
@pytest.mark.filterwarnings("ignore")
def test_the_ties_of_a_real_distribution_grid_are_named():
    networks = pytest.importorskip("pandapower.networks")
    net = networks.mv_oberrhein()
    store = cutstore.build(net, supply="auto")
    links = store.reinforce(budget=1)
    opened = net.line.loc[net.switch.element[~net.switch.closed]]
    ties = {f"line {at}": {row.from_bus, row.to_bus} for at, row in opened.iterrows()}
    named = {name: {*link[:2]} for link, name in zip(links, links.existing, strict=True) if name}
    assert named and named.items() <= ties.items()
    helped = [cut for cut in store if any(len(ends & cut.side) == 1 for ends in ties.values())]
    assert sum(link.gain for link in links[: len(named)]) == pytest.approx(
        sum(c.lost for c in helped)
    )
    assert all(net.bus.vn_kv[link.source] == net.bus.vn_kv[link.target] for link in links)


@pytest.mark.parametrize(("unit", "warns"), [("m", False), ("ft", True), ("km", True)])
def test_a_unit_that_disagrees_with_the_lengths_earns_a_warning(build, unit, warns):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {v: (400.0 * v, 300.0) for v in graph}, "pos")
    nx.set_edge_attributes(graph, 0.45, "length (km)")
    notes = build(graph).reinforce(coordinate_unit=unit).notes
    assert any("times the straight distance" in note for note in notes) == warns
