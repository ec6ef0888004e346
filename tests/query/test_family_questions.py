"""Each question on a store of families has the ordinary store's answer, or is refused."""

import csv
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from failing import random_case
from oracle import cycle, road_like

import cutstore
from cutstore.storage.graph_arrays import series_arrays

TOWN = Path(__file__).parents[2] / "examples" / "town.inp"


@pytest.mark.parametrize("seed", range(6))
def test_outages_and_risk_are_those_of_the_ordinary_store(seed):
    plain, store = (
        random_case(seed, seed % 2, max_value=4, **{option: True}).store
        for option in ("minimal", "families")
    )

    def answers(each):
        outages = each.outages(["edge", "vertex", "group"], up_to=2)
        return each.counts(), [(o.causes, o.lost) for o in outages], each.risk(0.01).lost

    assert answers(store) == answers(plain)


def test_a_filter_passes_the_families_of_which_some_member_passes():
    edges = road_like(2)
    options = {"supply": [0, 30], "max_value": 4}
    store = cutstore.build(edges, families=True, **options)
    plain = cutstore.build(edges, minimal=True, **options)
    through = [{"through": row} for row in range(len(edges))]
    for filters in ({"min_lost": 5}, {"max_value": 2}, *through):
        expected = {store.lookup(cut.side).id for cut in plain.cuts(**filters)}
        assert [cut.id for cut in store.cuts(**filters)] == sorted(expected)
        assert store.count(**filters) == len(expected)
    assert next(store.cuts(order="lost")).lost == next(plain.cuts(order="lost")).lost


@pytest.mark.parametrize(
    "question",
    [
        lambda store: store.cuts(order="balance"),
        lambda store: store.cuts(order="lost"),
        lambda store: store.count(min_side=2),
        lambda store: store.count(min_lost=2),
        lambda store: store.count(separating=(0, 2)),
        lambda store: store.count(through=6),
        lambda store: store.critical_edges(),
        lambda store: store.clusters(),
        lambda store: store.incidence(),
        lambda store: store.reinforce([(0, 3)]),
        lambda store: store.export("cuts.geojson"),
    ],
)
def test_a_question_on_which_members_differ_is_refused(question):
    with pytest.raises(cutstore.InputError, match="in place of families="):
        question(cutstore.build([*cycle(6), (0, 3, 0)], families=True))


def test_a_pair_store_cannot_have_families():
    with pytest.raises(cutstore.InputError, match="Give only one"):
        cutstore.build(cycle(6), families=True, separating=(0, 3))


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("series_classes", lambda array: np.where(array == array[0], array.max() + 1, array)[::-1]),
        ("series_firsts", lambda array: array[::-1]),
        ("series_positions", lambda array: np.roll(array, 1)),
        ("value_members_json", lambda _: np.frombuffer(b"[1,1,1]", np.uint8)),
    ],
)
def test_verify_finds_wrong_data_behind_right_checksums(monkeypatch, build, name, change):
    def spoiled(*arguments):
        arrays = series_arrays(*arguments)
        return arrays | {name: change(arrays[name])}

    monkeypatch.setattr("cutstore.storing.series_arrays", spoiled)
    with pytest.raises(cutstore.DamagedStoreError):
        build(road_like(1, weights=(1,)), families=True, max_value=3).verify()


def test_exports_and_the_report_show_the_members(build, tmp_path):
    store = build([(f"<{u}", f"<{v}") for u, v, _ in cycle(6)], families=True, supply=["<0"])
    words = "#0: #1, #2 and 2 more; #5: #1, #2 and 2 more"
    assert store.to_pandas()[["lost", "members", "alternatives"]].values.tolist() == [
        [5, 15, words]
    ]
    store.export(tmp_path / "cuts.csv")
    with (tmp_path / "cuts.csv").open(encoding="utf-8-sig") as file:
        assert [(row["members"], row["alternatives"]) for row in csv.DictReader(file)] == [
            ("15", words)
        ]
    store.export(tmp_path / "cuts.sqlite")
    with closing(sqlite3.connect(tmp_path / "cuts.sqlite")) as database:
        assert database.execute("SELECT members, alternatives FROM cuts").fetchall() == [
            (15, words)
        ]
        assert "stands for a family" in str(database.execute("SELECT * FROM about").fetchall())
    cutstore.write_report(store, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "15 minimal cuts in 1 family" in page and "4 others in series" in page
    assert "Edges are not ranked" in page and "1 family of minimal cuts" in repr(store)


def test_the_command_line(cli):
    options = "--supply-from", "auto", "--max-value", 2, "--families"
    built = cli("build-index", TOWN, "-o", "town", *options)
    assert "Families     6," in built.stdout
    listed = cli("list", "town")
    assert "members" in listed.stdout and "stands for a family" in listed.stderr
    plain = cutstore.build(TOWN, supply="auto", max_value=2, minimal=True)
    sides = "\n".join(" ".join(cut.side) for cut in plain)
    found = json.loads(cli("query", "town", "--file", "-", "--json", stdin=sides).stdout)
    assert [(set(row["side"]), row["lost"]) for row in found] == [(c.side, c.lost) for c in plain]
    assert "cuts of family" in cli("query", "town", "--file", "-", stdin=sides).stdout
    refused = cli("critical", "town")
    assert refused.returncode == 2 and "--minimal" in refused.stderr
