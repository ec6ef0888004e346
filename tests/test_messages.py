"""What the API says of itself, and of questions that it cannot answer."""

import math
import re
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from oracle import cycle

import cutstore

PATH = [("a", "b", 1), ("b", "c", 2)]


def test_reprs():
    store = cutstore.build(PATH)
    assert repr(cutstore.read_graph(PATH)) == "<Graph: 3 vertices, 2 edges>"
    assert repr(cutstore.min_cut(PATH)) == "<MinCut: value 1, side of 1, 1 edge>"
    assert repr(store).startswith("<CutStore in memory: 1 cut up to 1, minimum 1")
    assert repr(store.lookup(["a"])) == "<Cut 1 of value 1: separates 1 vertex ('a')>"
    outage = store.outage(vertices=["b"])
    assert repr(outage) == "<Outage of vertex 'b': cuts off 1 vertex in 1 island>"
    assert store.lookup(["a"]) != 1


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda store: store.critical_edges(order="size"), "Give one of: value, lost"),
        (lambda store: store.outages("bus"), "The kind is 'bus'"),
        (lambda store: store.outages("group"), "no groups"),
        (lambda store: store.outage(groups=["D1"]), "no groups"),
        (lambda store: store.outage([("a", "z")]), "Unknown edge"),
        (lambda store: store.incidence("rows"), "Give one of: edges, vertices"),
        (lambda store: store.risk("often"), "no number.*Give a number"),
    ],
)
def test_bad_questions(ask, message):
    with pytest.raises(cutstore.InputError, match=message):
        ask(cutstore.build(PATH))


def test_an_unknown_group_and_an_id_that_parallel_edges_share():
    store = cutstore.build([("a", "b", {"id": 7, "duct": "D1"})] * 2, group="duct")
    with pytest.raises(cutstore.InputError, match=r"Unknown group 'D2'.*'D1'"):
        store.outage(groups=["D2"])
    with pytest.raises(cutstore.InputError, match="Parallel edges share the id"):
        store.outage([("a", "b", 7)])


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        ([(5, 7, 0)], {}, "2 components of one vertex each"),
        ([(5, 7, 1e308), (5, 7, 1e308)], {}, "more than a float holds"),
        (
            [(0, 1, {"p": 0.1}), (1, 2, {"p": 1})],
            {"unavailability": "p", "min_probability": 0.01},
            "always down",
        ),
    ],
)
def test_graphs_that_cannot_be_built(edges, options, message):
    with pytest.raises(cutstore.InputError, match=message):
        cutstore.build(edges, **options)


def test_dropping_what_hangs_by_weight_0_warns():
    with pytest.warns(cutstore.CutstoreWarning, match="weight 0 connect nothing"):
        store = cutstore.build([*PATH, ("c", "d", 0)], largest_component=True)
    assert store.vertices == ("a", "b", "c")


def test_a_bound_by_probability_says_that_it_ignores_weights():
    store = cutstore.build(PATH, unavailability=0.1, min_probability=0.05)
    assert "The weights 'item 3' are not used." in store.info()["notes"]


def test_many_look_ups_in_memory_cross_a_group_boundary():
    store = cutstore.build(cycle(300))
    sets = [np.arange(start % 50, 200) for start in range(1000)]
    assert store.lookup_many(sets) == list(map(store.lookup, sets))
    assert store.count(max_value=math.inf) == len(store)


def test_a_path_that_is_none_and_a_format_below_1(build):
    with pytest.raises(cutstore.CutstoreError, match="path"):
        cutstore.open(None)
    store = build(PATH)
    with closing(sqlite3.connect(store.path)) as connection:
        connection.execute("PRAGMA user_version = 0")
    with pytest.raises(cutstore.DamagedStoreError, match="format number is 0"):
        cutstore.open(store.path)


def test_an_export_tells_apart_edges_that_share_an_id(tmp_path):
    cutstore.build([("a", "b", {"id": 7})] * 2).export(tmp_path / "cuts.sqlite")
    with closing(sqlite3.connect(tmp_path / "cuts.sqlite")) as connection:
        dump = "\n".join(connection.iterdump())
    assert re.search(r"7[^']* \(2\)'", dump)
