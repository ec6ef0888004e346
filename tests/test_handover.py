"""What a new user meets: advice, names, help, and files to send to a colleague."""

import json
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
    monkeypatch.setattr("cutstore.export.pieces._PIECE_ITEMS", 9)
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
    assert "The search covers all." in page and "Only the edges of this cut are drawn" in page
