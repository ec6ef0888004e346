"""Tables and files, against the cuts one by one."""

import csv
import json
import sqlite3
from contextlib import closing

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, cycle, graphs

import cutstore

CHOICES = st.fixed_dictionaries(
    {},
    optional={
        "order": st.sampled_from(["balance", "lost"]),
        "limit": st.integers(0, 5),
        "min_side": st.integers(1, 3),
        "through": st.just(0),
    },
)


@given(edges=graphs(), alpha=ALPHAS, supply=st.sampled_from([None, [1]]), choice=CHOICES)
def test_tables_in_memory(monkeypatch, edges, alpha, supply, choice):
    monkeypatch.setattr("cutstore.export.searched._PIECE_ITEMS", 12)
    monkeypatch.setattr("cutstore.export.searched._SEARCH_EDGES", 1)
    monkeypatch.setattr("cutstore.algorithms.crossings._PIECE_EDGES", 3)
    store = cutstore.build(edges, alpha=alpha, supply=supply, demand={0: 0.5, 1: 3})
    cuts, frame = list(store.cuts(**choice)), store.to_pandas(**choice)
    assert list(frame.columns) == ["id", "value", "size", "lost", "side", "edges"]
    assert frame.to_dict("records") == [
        {name: getattr(cut, name) for name in frame} for cut in cuts
    ]
    by_edge, by_vertex = (
        store.incidence(kind, **choice).toarray() for kind in ("edges", "vertices")
    )
    assert by_vertex.tolist() == [[v in cut.side for v in store.vertices] for cut in cuts]
    assert by_edge.tolist() == [
        [(u in cut.side) != (v in cut.side) for u, v, _ in edges] for cut in cuts
    ]


LABELS = ["=1+1", "007", "a; b", "Zlín", "<r>x</r>"]


@pytest.fixture
def store():
    rows = [(LABELS[u], LABELS[v], {"id": f"L{u}"}) for u, v, _ in cycle(5)]
    return cutstore.build(rows, supply=["Zlín"], demand={"007": 2.5})


def test_spreadsheets(store, tmp_path):
    for name in ("cuts.csv", "cuts.xlsx"):
        assert store.export(tmp_path / name) == 10
    with (tmp_path / "cuts.csv").open(encoding="utf-8-sig") as file:
        table = list(csv.reader(file))
    cells = list(openpyxl.load_workbook(tmp_path / "cuts.xlsx").active.iter_rows())
    assert table[0] == [cell.value for cell in cells[0]]
    assert {cell.data_type for row in cells for cell in row[4:]} == {"s"}
    for cut, row, sheet_row in zip(store, table[1:], cells[1:], strict=True):
        assert [cell.value for cell in sheet_row[:4]] == [cut.id, cut.value, cut.size, cut.lost]
        assert row[4] == sheet_row[4].value == "; ".join(edge.id for edge in cut.edges)
        side = next(csv.reader([sheet_row[6].value.strip()], delimiter=";", skipinitialspace=True))
        assert set(side) == cut.side
        assert row[6].lstrip("'") == sheet_row[6].value.strip() and not row[6].startswith("=")


def test_sqlite(store, tmp_path):
    store.export(tmp_path / "cuts.sqlite")
    with closing(sqlite3.connect(tmp_path / "cuts.sqlite")) as database:
        ask = database.execute
        assert ask("SELECT * FROM cuts").fetchall() == [
            (c.id, c.value, c.size, c.lost) for c in store
        ]
        assert set(ask("SELECT * FROM cut_vertices")) == {(c.id, v) for c in store for v in c.side}
        joined = (
            "SELECT cut_id, source, target, weight, id FROM cut_edges JOIN edges ON id = edge_id"
        )
        assert set(ask(joined)) == {(cut.id, *edge) for cut in store for edge in cut.edges}
        assert "SCAN" not in str(
            ask(f"EXPLAIN QUERY PLAN {joined} WHERE edge_id = 'L1'").fetchall()
        )
        assert not ask("PRAGMA foreign_key_check").fetchall()


def test_ids_that_repeat_get_keys_of_their_own(tmp_path):
    store = cutstore.build(nx.MultiGraph([(1, 2), (1, 2), (2, 3)]), max_value=2)
    store.export(tmp_path / "cuts.sqlite", sides=False)
    with closing(sqlite3.connect(tmp_path / "cuts.sqlite")) as database:
        rows = database.execute("SELECT * FROM cut_edges").fetchall()
    assert rows == [(1, "2-3 #0"), (2, "1-2 #0"), (2, "1")]


@pytest.mark.heavy
@pytest.mark.parametrize("limit", [0, None])
def test_parquet(store, tmp_path, limit):
    store.export(tmp_path / "cuts.parquet", order="lost", limit=limit)
    rows = pd.read_parquet(tmp_path / "cuts.parquet").itertuples()
    assert [(row.id, row.lost, set(row.side), list(row.edges)) for row in rows] == [
        (cut.id, cut.lost, cut.side, [edge.id for edge in cut.edges])
        for cut in store.cuts(order="lost", limit=limit)
    ]


def test_refusals_leave_nothing_behind(store, tmp_path, monkeypatch):
    long = cutstore.build([(f"{v:0300}", f"{v + 1:0300}") for v in range(300)])
    with pytest.raises(cutstore.InputError, match="sides=False"):
        long.export(tmp_path / "cuts.xlsx")
    monkeypatch.setattr("cutstore.export.spreadsheets._MOST_ROWS", 10)
    for name, message in (("cuts.xlsx", "holds 9 rows"), ("cuts.txt", "End it in")):
        with pytest.raises(cutstore.InputError, match=message):
            store.export(tmp_path / name)

    def interrupt(*_):
        raise KeyboardInterrupt

    for name in ("cuts.csv", "cuts.sqlite"):
        with pytest.raises(KeyboardInterrupt):
            store.export(tmp_path / name, progress=interrupt)
    assert not list(tmp_path.iterdir())


def test_command(build, cli, tmp_path):
    command = ["export", build(cycle(6)).path, "-o", "cuts.csv", "--through", "0-1", "--no-sides"]
    assert [cli(*command, *more).returncode for more in ([], [], ["--force"])] == [0, 2, 0]
    assert pd.read_csv(tmp_path / "cuts.csv").shape == (5, 6)


@pytest.mark.parametrize(
    ("start", "end", "parts"),
    [
        ([170, 0], [-150, 8], [[[170, 0], [180, 2]], [[-180, 2], [-150, 8]]]),
        ([-150, 8], [170, 0], [[[-150, 8], [-180, 2]], [[180, 2], [170, 0]]]),
        ([180, 0], [-170, 8], [[-180, 0], [-170, 8]]),
        ([170, 0], [-180, 8], [[170, 0], [180, 8]]),
        ([-80, 0], [80, 8], [[-80, 0], [80, 8]]),
        ([170, 500], [-150, 8], [[170, 500], [-150, 8]]),  # these are no degrees
    ],
)
@pytest.mark.filterwarnings("ignore:The coordinates are not longitude")
def test_a_line_is_split_at_the_date_line(tmp_path, start, end, parts):
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": start, "b": end}, "pos")
    cutstore.build(graph).export(file := tmp_path / "cable.geojson")
    kind = "MultiLineString" if isinstance(parts[0][0], list) else "LineString"
    (feature,) = json.loads(file.read_text())["features"]
    assert feature["geometry"] == {"type": kind, "coordinates": parts}
