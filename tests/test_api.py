"""Inputs in memory, labels, refusals, and a store's life."""

import math
import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from oracle import clique, cycle, torus, weighted

import cutstore

ROWS = [(0, 1, 2), (1, 2, 3), (2, 0, 4), (2, 3, 5)]
HALF = scipy.sparse.coo_array(([2, 3, 4, 5], ([0, 1, 0, 2], [1, 2, 2, 3])), shape=(4, 4))
NETWORKX = nx.Graph([(u, v, {"weight": w}) for u, v, w in ROWS])


@pytest.mark.parametrize(
    "graph",
    [
        ROWS,
        (row for row in ROWS),
        np.array(ROWS),
        np.array(ROWS, np.uint8),
        np.array(ROWS, np.float32),
        np.array(ROWS, object),
        list(np.array(ROWS)),
        NETWORKX,
        NETWORKX.edges(data=True),
        nx.MultiGraph(NETWORKX),
        nx.MultiGraph(NETWORKX).edges,
        HALF + HALF.T,
        scipy.sparse.csc_matrix(HALF + HALF.T),
        cutstore.read_graph(ROWS),
        cutstore.read_graph(ROWS).edges,
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_kinds_of_input(build, graph):
    cuts = {cut.side: cut.value for cut in build(graph, max_value=6).cuts()}
    assert cuts == {frozenset({1}): 5, frozenset({3}): 5, frozenset({0}): 6}
    assert {type(item) for side, value in cuts.items() for item in (*side, value)} == {int}


@pytest.mark.parametrize(
    "labels",
    [
        [-5, 2**62, 0, 7],
        [2**70, 1, 2, 3],
        ["007", "7", 7, "'; DROP TABLE cuts; --"],
        [(0, 0), (0, ("a", 1)), (), "Zlín\0\udc80"],
        [1.5, 2, "inf", True],
    ],
)
def test_labels_come_back_as_they_went_in(build, labels):
    store = build([(labels[u], labels[v]) for u, v, _ in cycle(4)])
    assert sorted(map(repr, store.vertices)) == sorted(map(repr, labels))
    for label in labels:
        assert list(map(repr, store.lookup([label]).side)) == [repr(label)]


def test_parallel_edges_add_up_and_keep_their_keys(build):
    graph = nx.MultiGraph()
    graph.add_edges_from([("a", "b", "north", {"mw": 2}), ("a", "b", "south", {"mw": 3})])
    cut = build(graph, weight="mw").lookup(["a"])
    assert (cut.value, cut.edges) == (5, (("a", "b", 2, "north"), ("a", "b", 3, "south")))
    assert cutstore.min_cut([(0, 1), (1, 0)]).value == 2


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([(0, 1, 1), (1, 2, -1)], {}, "Edge 1: .* negative"),
        ([(0, 1, math.nan)], {}, "NaN"),
        ([(0, 1, "heavy")], {}, "not a number"),
        ([(0, 1, 2), (1, 2)], {}, "missing"),
        ([(0, 1, 2, 3)], {}, r"\(u, v, weight\)"),
        ([([], 1)], {}, "unhashable"),
        ([(None, 1)], {}, "missing value"),
        ([(object(), 1)], {}, "Relabel"),
        ([], {}, "at least two"),
        ([(0, 0)], {}, "at least two"),
        (np.zeros((0, 2), int), {}, "at least two"),
        (np.ones((5, 4)), {}, "shape"),
        (np.array([[0.5, 1, 2]]), {}, "whole vertex numbers"),
        (7, {}, "not a graph"),
        (nx.DiGraph([(0, 1), (1, 0)]), {}, "directed"),
        (HALF, {}, "directed"),
        (nx.Graph([(0, 1, {"weight": 1}), (1, 2, {})]), {}, r"Edge \(1, 2\).* missing"),
        (NETWORKX, {"weight": "capacity"}, "no such attribute.*'weight'"),
        ([(0, 1), (2, 3), (4, 5)], {}, "3 components.*largest_component="),
        ([(0, 1, 1), (1, 2, 0)], {}, "2 components"),
        (ROWS, {"alpha": 0.9}, "1 or more"),
        (ROWS, {"alpha": "much"}, "finite number"),
        (ROWS, {"alpha": "1/0"}, "finite number"),
        (ROWS, {"alpha": math.nan}, "finite number"),
        (ROWS, {"max_value": "1e999999999"}, "finite number"),
        (ROWS, {"max_value": -1}, "0 or more"),
        (ROWS, {"alpha": 1, "max_value": 5}, "only one"),
        (ROWS, {"method": "magic"}, "auto, treefix, flow"),
        (ROWS, {"failure_probability": 1}, "between 0 and 1"),
        (torus(60, 60), {"alpha": 2, "method": "treefix"}, "out of reach.*flow"),
        (cycle(10), {"max_cuts": 44, "method": "flow"}, "cactus.*max_cuts="),
        (
            cycle(10),
            {"max_cuts": 254, "alpha": 2, "method": "flow"},
            "more than 254 cuts.*max_cuts=",
        ),
        (ROWS, {"threads": 0}, "1 or more"),
        (ROWS, {"seed": "x"}, "whole number"),
        (ROWS, {"overwrite": False}, "already exists.*overwrite=True"),
        (cycle(10), {"max_cuts": 44}, "more than 44 cuts.*max_cuts="),
        (clique(30), {"max_cuts": 29}, "more than 29 cuts.*max_cuts="),
        (weighted(nx.star_graph(5000)), {"alpha": 4}, "more than"),
    ],
)
def test_refusal_leaves_the_old_store_alone(build, tmp_path, graph, options, message):
    path = build(ROWS).path
    before = path.read_bytes()
    with pytest.raises(cutstore.CutstoreError, match=message):
        cutstore.build(graph, path, **{"overwrite": True} | options)
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("graph", "message"),
    [(nx.Graph([(0, 1, {"capacity": 5})]), "'capacity'"), (1 - np.eye(3), "adjacency matrix")],
)
def test_doubtful_objects_warn(graph, message):
    with pytest.warns(cutstore.CutstoreWarning, match=message):
        cutstore.read_graph(graph)


def test_max_cuts_is_inclusive(build):
    assert len(build(cycle(10), max_cuts=45)) == 45


@pytest.mark.parametrize(
    ("vertices", "message"),
    [
        ([9], "Unknown vertex 9"),
        ([[0]], "Unknown"),
        ([], "empty"),
        (range(4), "every"),
        ("0", "collection"),
    ],
)
def test_bad_queries(build, vertices, message):
    with pytest.raises(cutstore.InputError, match=message):
        build(ROWS).lookup(vertices)


def test_disconnected_graphs(build):
    edges = [("x", "y", 1), *ROWS]
    store = build(edges, largest_component=True)
    assert store.counts() == {5: 2}
    assert store.lookup([3]).edges[0].id == 4
    assert "dropped 2 vertices and 1 edge." in store.info()["notes"][0]
    cut = cutstore.min_cut(edges)
    assert (cut.value, cut.side, cut.edges) == (0, {"x", "y"}, ())


def test_bound_below_the_minimum_gives_an_empty_store(build):
    store = build(ROWS, max_value=4.5)
    assert (len(store), store.counts(), list(store.cuts())) == (0, {}, [])
    assert (store.min_cut_value, store.lookup([3]), store.certified) == (5, None, True)


def test_cuts_outlive_their_store(build):
    with build(ROWS) as store:
        cut = store.lookup([3, 3])
    store.path.unlink()
    assert (cut.side, cut.edges) == ({3}, ((2, 3, 5, 3),))
    copy = pickle.loads(pickle.dumps(cut))
    assert (copy, copy.side, copy.edges, copy.ratio) == (cut, cut.side, cut.edges, 1)
    with pytest.raises(cutstore.StoreError, match="closed"):
        store.lookup([3])


def test_another_process_answers_without_numba_or_alembic(build):
    program = """if True:
        import sys, cutstore
        with cutstore.open(sys.argv[1]) as store:
            print(store.lookup(range(3, 20)).value, [3, 5] in store, len(next(store.cuts()).edges))
        print({"numba", "alembic"} & set(sys.modules))
    """
    output = subprocess.check_output(
        [sys.executable, "-c", program, build(cycle(50)).path], text=True
    )
    assert output.splitlines() == ["2 False 2", "set()"]


def test_progress_is_reported(build):
    stages = []
    build(clique(20), progress=lambda stage, done, total: stages.append(stage))
    assert {"Reading", "Packing trees", "Writing"} <= set(stages)
