"""Every result that is a table, in every form."""

import json
import math
import pickle
import sqlite3
from contextlib import closing
from importlib.util import find_spec

import networkx as nx
import pandas as pd
import pytest
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app


@pytest.fixture
def store(build):
    graph = nx.MultiGraph()
    for u, v, p in [("s", "=a", 0.01), ("=a", "b", 0.02), ("=a", "b", 0.03), ("b", "c", 0.04)]:
        graph.add_edge(u, v, p=p)
    nx.set_node_attributes(graph, {v: (at, 50) for at, v in enumerate(graph)}, "pos")
    return build(graph, supply=["s"], max_value=2, unavailability="p")


def run(*words):
    return CliRunner().invoke(app, list(map(str, words)))


def read_back(path):
    if path.suffix == ".sqlite":
        with closing(sqlite3.connect(path)) as database:
            tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            return pd.read_sql(f"SELECT * FROM {tables.fetchall()[3][0]}", database)
    readers = {".csv": pd.read_csv, ".xlsx": pd.read_excel, ".parquet": pd.read_parquet}
    return readers[path.suffix](path)


# Only the extra test-all has pyarrow.
SUFFIXES = [".csv", ".xlsx", ".sqlite", *([".parquet"] if find_spec("pyarrow") else [])]
RESULTS = {
    "critical": (lambda store: store.critical_edges(), "lost"),
    "edges": (lambda store: store.risk().edges(), "share"),
    "elements": (lambda store: store.risk().elements(), "share"),
    "vertices": (lambda store: store.risk().vertices(), "probability"),
    "links": (lambda store: store.reinforce([("s", "c", 2.5), ("s", "b", 9)]), "cost"),
    "outages": (lambda store: store.outages("edge", up_to=2), "lost"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_each_form_has_the_figures_of_the_objects(store, tmp_path, name):
    ask, column = RESULTS[name]
    result = pickle.loads(pickle.dumps(ask(store)))
    store.close()
    expected = [getattr(each, column) for each in result]
    assert expected and result.to_pandas()[column].tolist() == expected
    for suffix in SUFFIXES:
        assert result.export(tmp_path / f"out{suffix}") == len(expected)
        assert read_back(tmp_path / f"out{suffix}")[column].tolist() == pytest.approx(expected)
    assert ",=a" not in (tmp_path / "out.csv").read_text()
    if name in ("critical", "edges", "links", "outages", "vertices"):
        result.export(tmp_path / "out.geojson")
        features = json.loads((tmp_path / "out.geojson").read_text())["features"]
        assert [each["properties"][column] for each in features] == expected
    else:
        with pytest.raises(cutstore.InputError, match=r"\.sqlite\.$"):
            result.export(tmp_path / "out.geojson")


def test_a_list_is_exported_as_it_stands(store):
    ranked = store.critical_edges()
    ranked.reverse()
    del ranked[1]
    assert ranked.to_pandas().source.tolist() == [each.edge.source for each in ranked]
    ranked.append(store.critical_edges()[0])
    with pytest.raises(cutstore.InputError, match="Rows were added"):
        ranked.to_pandas()


def test_the_probability_of_a_cut_is_in_the_forms_that_may_grow(store, tmp_path):
    expected = [cut.probability for cut in store]
    assert store.to_pandas().iloc[:, -1].tolist() == expected
    listed = json.loads(run("list", store.path, "--json").stdout)
    assert [row["probability"] for row in listed] == expected
    found = json.loads(run("query", store.path, "b", "c", "--json").stdout)
    assert found["probability"] == pytest.approx(0.02 * 0.03)
    for suffix in SUFFIXES:
        has = suffix in (".parquet", ".sqlite")
        store.export(tmp_path / f"cuts{suffix}")
        table = read_back(tmp_path / f"cuts{suffix}")
        assert table.probability.tolist() == expected if has else "probability" not in table
    assert "probability" not in run("list", store.path, "--format", "csv").stdout


def test_an_infinite_weight_in_a_ranking(tmp_path):
    graph = nx.Graph([(0, 1, {"weight": math.inf}), (1, 2, {"weight": 1})])
    nx.set_node_attributes(graph, {v: (v, 50) for v in graph}, "pos")
    ranked = cutstore.build(graph, supply=[0]).risk(0.1).edges(1)
    for suffix in ("xlsx", "geojson"):
        ranked.export(tmp_path / f"out.{suffix}")
    assert read_back(tmp_path / "out.xlsx").weight[0] == math.inf
    assert '"weight": "inf"' in (tmp_path / "out.geojson").read_text()


def test_the_commands_write_their_tables(store, tmp_path):
    files = [tmp_path / f"{name}.csv" for name in ("critical", "shares", "downtimes", "links")]
    assert "Wrote 4 critical edges" in run("critical", store.path, "-o", files[0]).stdout
    run("risk", store.path, "--limit", 1, "--shares", files[1], "--downtimes", files[2])
    (offers := tmp_path / "offers.csv").write_text("from,to,cost\ns,c,1\n")
    assert "Wrote 1 new link " in run("reinforce", store.path, offers, "-o", files[3]).stdout
    assert [len(pd.read_csv(file)) for file in files] == [4, 4, 3, 1]
    for words in (["risk", "--shares"], ["reinforce", offers, "--json", "-o"]):
        assert run(words[0], store.path, *words[1:], files[0]).exit_code == 2
        assert run(words[0], store.path, *words[1:], files[0], "--force").exit_code == 0
    assert files[0].read_text() == files[3].read_text()
