"""Input that is legal but seldom seen, and the refusals of what is not."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from samples import ROADS, SAMPLES, WATER

import cutstore

MATRIX = {"input_format": "matrix"}
MANY_DEFAULTS = "".join(f'<key id="{n}"><default>1</default></key>' for n in range(300))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("from,to,w,w\na,b,1,2\n", {"weight": "w"}, "names two columns"),
        ("a,b\n", {"symmetrize": "mean"}, "Give one of: sum min max"),
        ("a,b\n", {"input_format": "dot"}, "Give one of: edgelist"),
        (b"SQLite format 3\0", {}, "perhaps a store"),
        ("<?xml version='1.0'?><gexf/>", {}, "'gexf', not GraphML"),
        (f"<graphml>{MANY_DEFAULTS}</graphml>", {}, "keys have defaults"),
        ("% sym posweighted\n1 2 3\n", {"weight": 1}, "an edge's ends"),
        ("a b {}\nb c {1}\n", {}, "Line 2 does not end in a dict"),
        ('{"nodes": [{"id": {}}], "edges": []}', {}, "id is an object"),
        ('{"nodes": [1], "edges": []}', {}, "must be an object"),
        (ROADS, {"weight": "speed"}, "no speed"),
        (WATER.replace("U1 R1 J1 POWER 5", "U1 R1"), {}, "Line 18 needs a link's id"),
        (WATER.replace("T1 60", "R1 60"), {}, "Two nodes have the id 'R1'"),
        (WATER.replace("V1 J2", "P1 J2"), {}, "Two links have the id 'P1'"),
    ],
)
def test_files_that_are_refused(read, content, options, message):
    with pytest.raises(cutstore.InputError, match=message):
        read(content, "input", **options)


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([(0, 1, {"name": "a"}), (1, 2, {})], {"id": "name"}, "Edge 1 has no 'name'"),
        ([(0, 1, 10**400), (1, 2, 0.5)], {}, "range of a float"),
        ({"a": 5}, {}, "'a' maps to 5"),
        ([(0, 1), (1, 2), (2, 0)], MATRIX, "no matrix"),
        (np.ones((2, 3)), MATRIX, r"shape \(2, 3\)"),
        (np.full((4, 4), np.nan), {}, "is NaN"),
        (scipy.sparse.csr_array((2, 3)), {}, "square"),
        (pd.DataFrame(1 - np.eye(4), columns=list("aabc")), {}, "one label"),
        (cutstore.read_graph([(5, 7)]), {"unweighted": True}, "read already"),
    ],
)
def test_objects_that_are_refused(graph, options, message):
    with pytest.raises(cutstore.InputError, match=message):
        cutstore.read_graph(graph, **options)


def test_an_unknown_option_is_a_type_error():
    with pytest.raises(TypeError, match="'wieght'"):
        cutstore.read_graph([(5, 7)], wieght="w")


@pytest.mark.parametrize(
    ("graph", "options", "edge"),
    [
        ([(0, 1, {"name": "a"})], {"id": "name"}, (0, 1, 1, "a")),
        ([(0, 1, np.float32(0.1)), (1, 2, 3)], {}, (0, 1, 0.1, 0)),
        (np.array([["a", "b"]]), {}, ("a", "b", 1, 0)),
        (np.array([["a", "b", "2.5"]]), {}, ("a", "b", 2.5, 0)),
    ],
)
def test_the_first_edge_of_an_object(graph, options, edge):
    assert cutstore.read_graph(graph, **options).edges[0] == edge


def test_rare_forms_of_files(read):
    assert read("(0, 1) (0, 2) {}\n").vertices == ("(0, 1)", "(0, 2)")
    assert read("% sym posweighted\n1 2 3 9\n", "out.g", weight=4).edges[0].weight == 9
    survey = read("<FIRST THRU NODE> 2\n" + ROADS.replace("NODES> 3", "NODES> 2"), "input")
    assert survey.vertices == (1, 2, 3) and "below 2 are zones" in " ".join(survey.notes)
    long = "p cut 2 5000\n" + "".join(f"a 1 2 {weight}\n" for weight in range(5000))
    assert [edge.weight for edge in read(long, "input").edges] == list(range(5000))
    mixed = SAMPLES["g.graphml"].replace('"2"/>', '"2"><data key="active">no</data></edge>', 1)
    assert read(mixed, "input").edge_count == 2


def test_doubtful_weights_warn(read):
    with pytest.warns(cutstore.CutstoreWarning, match="lengths, not capacities"):
        read("p sp 2 2\na 1 2 5\na 2 1 5\n", "input")
    with pytest.warns(cutstore.CutstoreWarning, match="Entries of inf"):
        cutstore.read_graph(np.array([[0, math.inf], [math.inf, 0]]), **MATRIX)


def test_coordinates_follow_the_vertices_that_stay(read):
    rows = "from,to,active,from_x,from_y,to_x,to_y\na,b,0,1,1,2,2\nb,c,1,2,2,3,3\n"
    assert read(rows).coordinates.tolist() == [[2, 2], [3, 3]]


@pytest.mark.heavy
def test_igraph_names_that_repeat_are_not_used():
    import igraph

    graph = cutstore.read_graph(igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]}))
    assert graph.vertices == (0, 1) and "missing or repeated" in graph.notes[0]


def path_with(**columns):
    graph = nx.path_graph(3)
    for name, cells in columns.items():
        nx.set_node_attributes(graph, dict(enumerate(cells)), name)
    return graph


def test_supply_from_a_column_or_a_mapping():
    graph = path_with(plant=[None, "no", 40], odd=[1, "maybe", 0])
    assert cutstore.build(graph, supply="plant").supply == {2}
    assert cutstore.build(graph, supply={0: 5, 1: 0}).supply == {0}
    with pytest.raises(cutstore.InputError, match="Vertex 1 has 'maybe' in 'odd'"):
        cutstore.build(graph, supply="odd")


@pytest.mark.parametrize(
    ("name", "unit"), [("load (GWh)", "GWh"), ("p_mw", "MW"), ("s_kva", "kVA"), ("x", None)]
)
def test_the_unit_of_demand(name, unit):
    assert cutstore.build(path_with(**{name: [1, 2, 3]}), demand=name).info()["demand_unit"] == unit


def test_groups_from_collections_and_floats():
    rows = [(0, 1, {"duct": {1, 2}, "none": None}), (1, 2, {"duct": 2.0})]
    store = cutstore.build(rows, group="duct")
    assert [len(store.outage(groups=[name]).edges) for name in (1, 2)] == [1, 2]
    for group, message in (("none", "No edge names a group"), (["duct"], "name of a column")):
        with pytest.raises(cutstore.InputError, match=message):
            cutstore.build(rows, group=group)
