"""Work in bulk, against brute force and against one cut at a time."""

import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, all_cuts, graphs, road_like, vertices_of
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app


@given(edges=graphs(), alpha=ALPHAS, supply=st.sampled_from([None, [1]]))
def test_sides_and_edges(monkeypatch, edges, alpha, supply):
    monkeypatch.setattr("cutstore.query.bulk._PIECE_ITEMS", 9)
    monkeypatch.setattr("cutstore.query.cut._ASKED_SINGLY", 0)
    store = cutstore.build(edges, alpha=alpha, supply=supply)
    for cut in store:
        crossing = [at for at, (u, v, _) in enumerate(edges) if (u in cut.side) != (v in cut.side)]
        assert [edge.id for edge in cut.edges] == crossing
        assert store.lookup(cut.side) == cut and store.lookup(cut.side).side == cut.side


@given(edges=graphs(), alpha=ALPHAS)
@pytest.mark.heavy
def test_lookup_many(build, edges, alpha):
    store, sides = build(edges, alpha=alpha), list(all_cuts(edges))
    sets = [*sides, *(vertices_of(edges) - side for side in sides), [1, 1]] * 11
    assert store.lookup_many(map(iter, sets)) == list(map(store.lookup, sets))
    for faulty in ([], [99], "1", vertices_of(edges), [[1]]):
        with pytest.raises(cutstore.InputError):
            store.lookup_many([*sets, faulty])


def test_a_second_question_gets_the_same_answer(build, monkeypatch):
    monkeypatch.setattr("cutstore.storage.table._FIRST_BATCH", 3)
    store = build(road_like(1), max_value=4)
    cuts = list(store)
    for most in (1, 2, 3, 4):
        expected = [
            cut for cut in cuts if cut.value <= most and (0 in cut.side) != (30 in cut.side)
        ]
        assert list(store.cuts(max_value=most, separating=(0, 30))) == expected


@pytest.mark.parametrize("name", [int, "é{}\x1b".format, lambda v: (v, "x") if v % 3 else -v])
def test_list_prints_each_cut_as_it_is(build, name):
    store = build([(name(u), name(v), w / 2) for u, v, w in road_like(2, 20)], max_value=1.5)
    printed, table = (
        CliRunner().invoke(app, ["list", str(store.path), *form]).stdout
        for form in (["--json"], ["--format", "csv"])
    )
    for cut, one, row in zip(
        store, json.loads(printed), csv.DictReader(io.StringIO(table)), strict=True
    ):
        side = sorted(cut.side, key=None if len(set(map(type, cut.side))) == 1 else str)
        side, edges = json.loads(json.dumps([side, cut.edges]))
        assert one["side"] == json.loads(row["side"]) == side
        assert [list(edge.values()) for edge in one["edges"]] == json.loads(row["edges"]) == edges
        assert (one["ratio"], one["lost"], row["value"]) == (cut.ratio, cut.lost, str(cut.value))
