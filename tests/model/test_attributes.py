"""Every declared attribute follows its edge or vertex through subsets, additions and a store."""

from dataclasses import fields

import numpy as np
import pandas as pd
import pytest

import cutstore
from cutstore.build_options import BuildOptions
from cutstore.model.editing import induced, with_edges, with_more_edges, with_more_vertices
from cutstore.model.graph import Graph, attributes_of
from cutstore.preparation import with_roles
from cutstore.solver.options import check_options
from cutstore.store import stored_graph

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
DECLARED = [(kind, name) for kind in ("edge", "vertex") for name in attributes_of(kind)]
MODEL = """[JUNCTIONS]\nA 0 1\nB 0 2\nC 0 4\n[RESERVOIRS]\nR 50
[PIPES]\np1 B A 10 9 9\np2 A B 20 9 9\np3 B C 30 9 9 0 CV\np4 A C 40 9 9\n[PUMPS]\nu R B HEAD 1
[COORDINATES]\nR 0 0\nA 10 0\nB 20 5\nC 20 -5\n[VERTICES]\np2 15 9\np2 17 9\np4 12 -9
[TAGS]\nLINK p1 x\nLINK p4 y\nNODE B x\n"""
OPTIONS = {
    "supply": "auto",
    "group": "tag",
    "rating": {"p1": 5, "p4": 7},
    "supply_limit": 9,
    "failure_rate": 0.01,
    "repair_hours": 5,
    "length": "length",
    "vertex_unavailability": {"A": 0.1, "C": 0.2},
    "group_unavailability": {"y": 0.3},
    "valves": pd.DataFrame({"link": ["p2", "p4", "p3"], "node": list("ACB"), "id": [7, 8, 9]}),
}


@pytest.fixture
def graphs(read, build):
    """A graph that has every attribute, and the same from its store."""
    graph = read(MODEL, "model.inp")
    built = with_roles(graph, check_options(BuildOptions(**OPTIONS)), {})
    return built, stored_graph(build(graph, **OPTIONS)).graph


def rows_of(graph, name):
    """The attribute as one comparable value for each edge or vertex."""
    values = getattr(graph, name)
    assert values is not None, f"give the test's graph the attribute {name}"
    if isinstance(values, np.ndarray | list):
        return list(map(repr, values.tolist() if isinstance(values, np.ndarray) else values))
    columns = getattr(values, "columns", values)
    return list(map(repr, zip(*(columns[each] for each in columns.names), strict=True)))


@pytest.mark.parametrize(("kind", "name"), DECLARED)
def test_an_attribute_follows_its_declaration(graphs, kind, name):
    (graph, loaded), declared = graphs, attributes_of(kind)[name]
    rows = rows_of(graph, name)
    assert len(rows) == (5 if kind == "edge" else 4) and len(set(rows)) > 1

    without_a = induced(graph, np.array([label != "A" for label in graph.vertices]))
    assert rows_of(without_a, name) == [
        rows[at] for at in ([2, 4] if kind == "edge" else [1, 2, 3])
    ]
    reordered = with_edges(graph, np.array([3, 0]))
    assert rows_of(reordered, name) == ([rows[3], rows[0]] if kind == "edge" else rows)

    add = with_more_edges if kind == "edge" else with_more_vertices
    ends = np.array([[0], [1]], np.int32)
    bare = Graph(["new"], *ends, np.ones(1, np.int64), ["new"], True)
    assert rows_of(add(graph, bare), name)[:-1] == rows
    if isinstance(values := getattr(add(graph, bare), name), np.ndarray | list):
        np.testing.assert_equal(values[-1], declared.new)
        assert rows_of(add(graph, graph), name) == rows * 2
        assert rows_of(add(bare, graph), name)[1:] == rows
        assert rows_of(loaded, name) == rows


def test_no_array_by_edge_or_vertex_is_left_undeclared(graphs):
    known = {"labels", "sources", "targets", "weights", "ids", *(name for _, name in DECLARED)}
    others = [each.name for each in fields(Graph) if each.name not in known]
    assert not [name for name in others if isinstance(getattr(graphs[0], name), np.ndarray | list)]


def test_segments_are_no_groups_inside_but_keep_their_released_names(graphs, build, read):
    for graph in graphs:
        assert list(graph.group_rows) == ["x", "y"] and graph.group_unavailability["y"] == 0.3
    store = build(read(MODEL, "model.inp"), **OPTIONS)
    outage = store.outage(breaks=["p3"])
    assert outage.causes == store.outage(groups=["segment p3"]).causes == (("group", "segment p3"),)
    assert repr(outage).startswith("<Outage of segment p3:")
    assert cutstore.open(store.path).info()["groups_hold_vertices"]
