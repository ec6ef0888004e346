"""What a new user meets: advice, names, help, and files to send to a colleague."""

import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
from oracle import cycle

import cutstore

EXAMPLES = Path(__file__).parent.parent / "examples"


def test_a_cutting_plane_loop_gets_the_right_advice_and_no_noise():
    for edges in ([(0, 1, 1), (2, 3, 1)], [(0, 1, 1), (2, 3, 1), (1, 2, -1e-17)]):
        with pytest.raises(cutstore.InputError, match="cutting-plane loop, drop nothing"):
            cutstore.build(edges)
    assert cutstore.build([*cycle(4, 0.5), (0, 2, -1e-17)]).counts() == {1: 6}
    for weights in ((1e15, -1.0), (1e-20, -1e-17)):
        with pytest.raises(cutstore.InputError, match="negative"):
            cutstore.read_graph([(0, 1, weights[0]), (1, 2, weights[1])])


def test_a_workbook_says_what_it_is(build, tmp_path):
    build(EXAMPLES / "case57.m", supply="auto", max_value=2, minimal=True).export(
        tmp_path / "a.xlsx"
    )
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    about = dict(book["about"].values)
    assert all(f"Column {name}" in about for name in next(book["cuts"].values))
    assert "57 vertices" in about["Network"] and "up to 2" in about["Bound"]
    assert "in MW" in about["Column lost"] and "separate places add up" in about["Left out"]


@pytest.mark.parametrize("reader", ["json", pytest.param("GDAL", marks=pytest.mark.heavy)])
def test_a_map_layer_has_the_critical_edges(tmp_path, monkeypatch, reader):
    monkeypatch.setattr("cutstore.export.searched._PIECE_ITEMS", 9)
    store, path = cutstore.build(EXAMPLES / "geant2012.csv", max_value=2), tmp_path / "a.geojson"
    store.export(path, order="lost")
    if reader == "GDAL":
        import geopandas

        layer = geopandas.read_file(path, engine="pyogrio")
        assert layer.crs.to_epsg() == 4326 and 35 < layer.geometry[0].centroid.y < 70
        rows = layer.to_dict("records")
    else:
        rows = [feature["properties"] for feature in json.loads(path.read_text())["features"]]
    assert {row["id"]: (row["value"], row["count"], row["lost"], row["worst"]) for row in rows} == {
        each.edge.id: (each.value, each.count, each.lost, each.worst.id)
        for each in store.critical_edges()
    }


def test_a_map_layer_says_when_its_coordinates_are_odd(tmp_path):
    graph = nx.path_graph(3)
    with pytest.raises(cutstore.InputError, match="no coordinates"):
        cutstore.build(graph).export(tmp_path / "a.geojson")
    nx.set_node_attributes(graph, {0: (5e5, 4e6), 1: (5e5, 5e6)}, "pos")
    with pytest.warns(cutstore.CutstoreWarning) as caught:
        cutstore.build(graph).export(tmp_path / "a.geojson")
    assert [str(each.message)[:24] for each in caught] == [
        "The coordinates are not ",
        "No line is drawn for 1 e",
    ]


def test_an_edge_goes_by_its_own_id_if_it_has_one(cli, tmp_path):
    (tmp_path / "own.csv").write_text("id,from,to\nP-380,J-408,J-475\n")
    (tmp_path / "numbers.csv").write_text("id,from,to\n380,a,b\n")
    (tmp_path / "none.csv").write_text("from,to\na,b\n")
    for name, shown in (
        ("own", "P-380 (J-408 to J-475)"),
        ("numbers", "#380 (a to b)"),
        ("none", "a-b #1"),
    ):
        cutstore.build(tmp_path / f"{name}.csv", tmp_path / name).close()
        assert cli("list", name).stdout.rstrip().endswith(shown)
    cli("report", "own")
    assert (
        'Losing <span class="word">P-380</span> cuts off' in (tmp_path / "report.html").read_text()
    )


def test_the_report_can_search_every_cut_of_a_network_that_is_too_large_to_draw(tmp_path):
    cutstore.write_report(cutstore.build(nx.star_graph(700)), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert page.count('"key":"cut-') == 700


def test_slips_get_their_own_advice(cli, tmp_path):
    assert (
        "--supply-from auto?"
        in cli("build-index", EXAMPLES / "case57.m", "-o", "s", "--supply", "auto").stderr
    )
    for command in ([], ["build-index"], ["export"], ["query"]):
        shown = cli(*command, "-h")
        assert (shown.returncode, "Usage" in shown.stdout, "bool" in shown.stdout.lower()) == (
            0,
            True,
            False,
        )
    store = cutstore.build(cycle(4))
    with pytest.raises(cutstore.InputError, match="HTML page"):
        cutstore.write_report(store, tmp_path / "report.PDF")
    with pytest.raises(
        TypeError, match=r"no filter 'min_size'\. The filters are: max_value, min_side"
    ):
        store.count(min_size=2)
    assert not (tmp_path / "report.PDF").exists()


def test_listings_say_what_they_leave_out_and_why_they_are_empty(cli, tmp_path):
    cutstore.build(cycle(5), tmp_path / "s", supply=[0], minimal=True).close()
    cutstore.build(cycle(5), tmp_path / "none", max_value=1).close()
    for command in (
        ["list", "s", "--order", "lost"],
        ["critical", "s"],
        ["export", "s", "-o", "a.csv"],
    ):
        assert "separate places add up" in cli(*command).stderr
    assert "passes the filters" in cli("list", "s", "--min-lost", 9).stderr
    assert "is below the minimum cut, 2" in cli("list", "none").stderr


def test_results_read_as_statements():
    store = cutstore.build(EXAMPLES / "case57.m", supply="auto")
    assert repr(next(iter(store))) == "<Cut 1 of value 1: cuts off 1 vertex (33) and loses 3.8 MW>"
    assert (
        repr(store.outage([45]))
        == "<Outage of edge 45: cuts off 1 vertex in 1 island, and loses 3.8 MW>"
    )
    assert repr(store.risk(0.001)).endswith(" MW on average>")


@pytest.mark.heavy
def test_one_command_compiles_every_kernel():
    script = """
import importlib, pkgutil, cutstore
from cutstore.cli import app
from cutstore.runtime.jit import Kernel
app(["compile"], standalone_mode=False)
for found in pkgutil.walk_packages(cutstore.__path__, "cutstore."):
    if found.name.startswith(("cutstore.algorithms", "cutstore.index")):
        for name, item in vars(importlib.import_module(found.name)).items():
            if isinstance(item, Kernel):
                assert item.compiled and "_public" not in repr(item.compiled), (found.name, name)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stdout) == (0, "Everything is compiled.\n"), done.stderr


@pytest.mark.parametrize(("step", "degrees"), [(20, False), (0.01, True)])
def test_a_drawing_of_a_water_network_is_no_map(build, tmp_path, step, degrees):
    places = "".join(f"{name} {at * step} 10\n" for at, name in enumerate("RAB"))
    (tmp_path / "w.inp").write_text(
        "[JUNCTIONS]\nA 0 1\nB 0 2\n[RESERVOIRS]\nR 100\n[PIPES]\nP1 R A 1 1 1\nP2 A B 1 1 1\n"
        f"[COORDINATES]\n{places}[END]\n"
    )
    links = build(tmp_path / "w.inp", supply="auto").reinforce()
    assert ("kilometres" in str(links.notes)) == degrees
    assert links.cost == pytest.approx(2.19 if degrees else 40, rel=0.01)


def test_what_a_plan_and_a_report_leave_out_is_said_where_it_is_seen(build, cli, tmp_path):
    links = [("s", "a", {"duct": "D"}), ("s", "a", {"duct": "D"}), ("a", "b", {}), ("s", "c", {})]
    graph = nx.MultiGraph(links)
    nx.set_node_attributes(graph, 2, "load_mw")
    store = build(graph, supply=["s"], group="duct", unavailability=0.1, group_unavailability=0.1)
    assert any("from 'load_mw', pass --demand" in note for note in store.info()["notes"])
    (tmp_path / "new.csv").write_text("from,to,cost\ns,b,5\n")
    shown = cli("reinforce", store.path, "new.csv", "--report", "r.html")
    assert (
        shown.stdout.startswith("The expected loss falls")
        and "a vertex or a group fails" in shown.stdout
    )
    assert "(around c)" in shown.stderr and "is better for the minimal outages" in shown.stdout
    page = (tmp_path / "r.html").read_text()
    assert "Losing group D cuts off 2 vertices" in page and "to fail only with one of" in page
    assert "supply at 1 vertex<" in page and "1 link, for a total cost of 5." in page
    assert "cheapest link costs 5" in cli("reinforce", store.path, "new.csv", "--budget", 1).stdout
    mixed = "outage", store.path, "--each", "edge", "--up-to", 2
    assert "edge s-a #0, edge s-a #1" in cli(*mixed).stdout
    cli(*mixed, "-o", "outages.csv")
    assert "s - a; s - a" in (tmp_path / "outages.csv").read_text()


def test_one_way_links_are_named_in_the_headline_and_the_risk(build, cli, tmp_path):
    (tmp_path / "w.inp").write_text(
        "[JUNCTIONS]\nA 0 1\n[RESERVOIRS]\nR 100\n[PIPES]\nP1 R A 1 1 1\nP2 A R 1 1 1 0 CV\n[END]\n"
    )
    with pytest.warns(cutstore.CutstoreWarning, match="can miss outages"):
        store = build(tmp_path / "w.inp", supply="auto", unavailability=0.1)
    assert "one-way links are taken to be two-way" in cli("risk", store.path).stdout
    cli("report", store.path, "-o", "r.html")
    assert "some outages are missing" in (tmp_path / "r.html").read_text().split("</header>")[0]


def test_a_store_of_edges_that_cannot_fail_is_exported_empty(tmp_path):
    store = cutstore.build([(0, 1, float("inf")), (1, 2, float("inf"))])
    assert store.export(tmp_path / "cuts.csv") == 0
    assert (tmp_path / "cuts.csv").read_text().startswith("id,value")
