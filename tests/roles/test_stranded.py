"""The vertices that have no service as the network stands."""

import json
import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cutstore
from cutstore.cli import app
from cutstore.storage import graph_arrays

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
RING = "from,to,in_service\nA,B,1\nB,C,1\nC,A,1\n"
DOWN = "D,A,0\nD,B,0\n"
SITES = "site,customers,feeds,active\nA,1,1,1\nB,1,0,1\nC,1,0,1\n"


@pytest.fixture
def built(tmp_path):
    def run(links, sites, **options):
        (tmp_path / "links.csv").write_text(RING + links)
        (tmp_path / "sites.csv").write_text(SITES + sites)
        roles = {"supply": "feeds", "demand": "customers", "vertices": tmp_path / "sites.csv"}
        path = tmp_path / "s.cutstore"
        return cutstore.build(tmp_path / "links.csv", path, overwrite=True, **roles | options)

    return run


@pytest.mark.parametrize(
    ("links", "sites", "options", "expected"),
    [
        (DOWN, "D,5000,0,1\n", {}, {"D": 5000}),
        (DOWN, "D,5000,0,1\n", {"families": True}, {"D": 5000}),
        (DOWN, "D,5000,0,1\n", {"supply": None, "separating": ("A", "B")}, {"D": 5000}),
        (DOWN, "D,5000,0,1\n", {"demand": {"D": 7.5, "B": 1}}, {"D": 7.5}),
        (DOWN, "D,5000,0,1\n", {"demand": None}, {"D": 1}),
        (DOWN, "", {}, {"D": 0}),
        (DOWN, "D,5000,0,1\n", {"keep_inactive": True}, {}),
        (DOWN, "D,5000,0,0\n", {}, {}),  # the input switches it off
        (DOWN, "D,5000,1,1\n", {}, {}),  # it is supply
        ("", "D,5000,0,1\nE,0,0,1\nF,9,0,0\nTotal,5003,0,1\nG,n/a,0,1\n", {}, {"D": 5000}),
        ("", "D,5000,0,1\n", {"demand": None}, {}),
        ("D,E,1\n", "D,5,0,1\nE,6,0,1\n", {"largest_component": True}, {"E": 6, "D": 5}),
        ("D,E,1\n", "D,0,0,1\nE,0,0,1\n", {}, {"D": 0, "E": 0}),
    ],
)
def test_which_vertices_are_stranded(built, capsys, links, sites, options, expected):
    with built(links, sites, **options) as store:
        assert store.stranded == pickle.loads(pickle.dumps(store)).stranded == set(expected)
        app(["info", str(store.path), "--json"], standalone_mode=False)
    fields = json.loads(capsys.readouterr().out)
    assert list(fields)[-3:] == ["counts", "stranded", "stranded_demand"]
    assert fields["stranded"] == list(expected)
    assert fields["stranded_demand"] == sum(expected.values())


def test_the_summary_the_risk_and_the_report_lead_with_them(built, capsys, tmp_path):
    sentence = "1 vertex with a demand of 5,000 customers has no service even now: D."
    with built(DOWN, "D,5000,0,1\n", unavailability=0.001) as store:
        assert (store.min_cut_value, store.info()["demand"]) == (2, 3)
        for command in ("info", "risk"):
            app([command, str(store.path)], standalone_mode=False)
            assert sentence in capsys.readouterr().out.splitlines()[0]
        assert "1 vertex stranded" in repr(store.risk())
        cutstore.write_report(store, tmp_path / "page.html")
        store.export(tmp_path / "cuts.xlsx")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page.index(sentence) < page.index("certified")
    about = pd.read_excel(tmp_path / "cuts.xlsx", sheet_name=None, header=None)
    assert any(sentence in str(cell) for sheet in about.values() for cell in sheet.to_numpy().flat)


def test_labels_keep_their_types_and_their_names():
    graph = nx.Graph([((0, 0), (0, 1)), ((0, 1), (1, 1)), ((5, 5), (5, 6))])
    assert cutstore.build(graph, largest_component=True).stranded == {(5, 5), (5, 6)}
    sites = pd.DataFrame({"bus": [1, 2, 3], "name": list("abc"), "load": [0, 1, 2]})
    options = {"vertices": sites, "demand": "load"}
    assert cutstore.build([(1, 2)], **options).stranded == {3}
    assert cutstore.build([(1, 2)], label="name", **options).stranded == {"c"}


def test_a_vertex_is_not_stranded_if_another_sheet_connects_it(tmp_path):
    lines = pd.DataFrame({"from": [1, 2, 2], "to": [2, 3, 4], "in_service": [1, 0, 0]})
    with pd.ExcelWriter(tmp_path / "grid.xlsx") as book:
        lines.to_excel(book, sheet_name="lines", index=False)
        pd.DataFrame({"from": [1], "to": [3]}).to_excel(book, sheet_name="cables", index=False)
    assert cutstore.build(tmp_path / "grid.xlsx", sheet=["lines", "cables"]).stranded == {4}


def test_a_vertex_behind_a_link_that_points_the_wrong_way():
    graph = replace(cutstore.read_graph([(0, 1), (2, 1)]), one_way=np.array([0, 1], np.int8))
    assert cutstore.build(graph, supply=[0]).stranded == {2}


def test_an_older_store_says_that_it_does_not_know(built, monkeypatch):
    def without_stranded(graph):
        arrays = graph_arrays.input_name_arrays(graph)
        return {name: each for name, each in arrays.items() if name != "stranded_json"}

    monkeypatch.setattr("cutstore.storing.input_name_arrays", without_stranded)
    with built(DOWN, "") as store, pytest.warns(cutstore.CutstoreWarning, match="Build it again"):
        assert not store.stranded
