"""Each format of graph file, and the libraries' objects."""

import gzip
import json
import math
import random
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from samples import SAMPLES, TABLES

import cutstore
from cutstore.formats.detect.registry import FORMATS
from cutstore.formats.table.sets import read_sets

TRIANGLE = [(1, 2, 2), (1, 3, 4), (2, 3, 3)]


def shape(graph):
    return sorted(graph.vertices), sorted((*sorted(edge[:2]), edge.weight) for edge in graph.edges)


def options_for(name):
    return {"weight": "RATE_A"} if name == "g.m" else {}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("saved", ["plain", "no extension", "windows", "gzip"])
def test_sample(read, name, saved):
    content = SAMPLES[name].encode()
    if saved == "windows":
        content = SAMPLES[name].replace("\n", "\r\n").encode("utf-16")
    file = {"no extension": "input", "gzip": f"{name.upper()}.GZ"}.get(saved, name)
    graph = read(gzip.compress(content) if saved == "gzip" else content, file, **options_for(name))
    assert shape(graph) == ([1, 2, 3, 4], TRIANGLE)
    assert cutstore.min_cut(graph).side == {4}


@pytest.mark.parametrize("name", SAMPLES)
def test_unweighted_and_a_missing_weight_name(read, name):
    assert [edge.weight for edge in read(SAMPLES[name], name, unweighted=True).edges] == [1, 1, 1]
    with pytest.raises(cutstore.InputError, match=r"'voltage'.* no such"):
        read(SAMPLES[name], name, weight="voltage")


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("rule", ["min", "max"])
def test_symmetrize_leaves_an_undirected_graph_alone(read, name, rule):
    assert shape(read(SAMPLES[name], name, symmetrize=rule, **options_for(name)))[1] == TRIANGLE
    assert cutstore.min_cut(nx.cycle_graph(4), symmetrize=rule).value == 2
    gephi = "Source,Target,Type\na,b,Undirected\nb,a,Undirected\nb,c,Undirected\n"
    assert read(gephi, symmetrize=rule).edge_count == 3


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, write_json])
def test_what_networkx_writes(tmp_path, write):
    rows = [("a & <b>", 'Zl"ín', 2), ('Zl"ín', "a & <b>", 2), ("c", "a & <b>", 10**10)]
    rows += [("c", "d", 0.5), ("d", "007", math.inf)]
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(rows)
    write(graph, tmp_path / "graph")
    assert shape(cutstore.read_graph(tmp_path / "graph")) == shape(cutstore.read_graph(rows))
    write(nx.MultiDiGraph(graph), tmp_path / "graph")
    with pytest.raises(cutstore.InputError, match="directed"):
        cutstore.read_graph(tmp_path / "graph")
    assert cutstore.min_cut(tmp_path / "graph", symmetrize="max").value == 0.5


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("dense", [False, True])
def test_what_scipy_writes(tmp_path, symmetry, dense):
    matrix = nx.to_scipy_sparse_array(nx.karate_club_graph())
    scipy.io.mmwrite(tmp_path / "m.mtx", matrix.toarray() if dense else matrix, symmetry=symmetry)
    expected = [(u + 1, v + 1, w) for u, v, w in shape(cutstore.read_graph(matrix))[1]]
    assert shape(cutstore.read_graph(tmp_path / "m.mtx"))[1] == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 2\n2 1\n3 2\n",
            [(1, 2, 1), (2, 3, 1)],
        ),
        ("p edge 2 2\ne 1 2\ne 2 1\n", [(1, 2, 1)]),
        ("p cut 2 2\na 1 2 1\na 2 1 1\n", [(1, 2, 1), (1, 2, 1)]),
        ("% bip unweighted\n1 1\n1 2\n", [("L1", "R1", 1), ("L1", "R2", 1)]),
        ("% sym unweighted\n1 2 1 999\n", [(1, 2, 1)]),
        (
            '{"nodes": [{"id": "a"}, {"id": "b"}], '
            '"links": [{"source": 0, "target": 1, "value": 3}]}',
            [("a", "b", 3)],
        ),
        (
            '{"nodes": [{"id": [0, 1]}, {"id": [2]}], '
            '"edges": [{"source": [0, 1], "target": [2], "dist": 9}]}',
            [((0, 1), (2,), 1)],
        ),
        (
            'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]',
            [(1, 2, 1)],
        ),
    ],
)
def test_dialects(read, content, expected):
    assert shape(read(content, "input"))[1] == expected


def test_matpower_ids_and_unlimited_ratings(read):
    case = SAMPLES["g.m"].replace("0.1 0 2 0", "0.1 0 0 0")
    assert read(case, "g.m").edges == ((1, 2, 1, 1), (2, 3, 1, 3), (3, 1, 1, 5))
    assert read(case, "g.m", weight="rateA").edges[0].weight == math.inf


def test_input_format_overrides_the_name(read):
    assert read("1 2\n2 3\n", "g.graph", input_format="csv").edge_count == 2
    assert read("2 1\n2\n1\n", "g.csv", input_format="metis").edge_count == 1


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("blank.graph", "4 3 1", "4 6 1", "Halve"),
        ("blank.graph", "1 4 2 3\n", "", "cut short"),
        ("blank.graph", "2 2 3 4", "2 2 3 5", "Line [24] has no equal mirror"),
        ("blank.graph", "2 2 3 4", "2 2 7 4", "Line 2 names vertex 7"),
        ("g.dimacs", "a 1 3 4\n", "", "declares 3 edges"),
        ("g.dimacs", "a 1 2", "a 0 2", "vertex 0"),
        ("g.dimacs", "a 1 3 4", "a 1 3", "Line 6: the weight is missing"),
        ("g.max", "a 2 1 2", "a 2 1 5", "directed"),
        ("g.mtx", "3 1 4", "3 1 -4", "Line 8.*negative"),
        ("g.mtx", "real", "complex", "complex"),
        ("g.mtx", "4 4 5", "4 5 5", "square"),
        ("g.mtx", "SYMMETRIC", "general", "directed"),
        ("out.g", "sym", "asym", "directed"),
        ("out.g", "posweighted", "signed", "ratings"),
        ("out.g", "posweighted", "dynamic", "over time"),
        ("g.graphml", '"1" target="2"', '"1" target="2" directed="true"', "directed"),
        ("g.graphml", "<default>2</default>", "", "Line 7: the weight is missing"),
        ("g.graphml", '<node id="2"/>', "", "undeclared node '2'"),
        ("g.graphml", "</graphml>", "<graph/></graphml>", "2 graphs"),
        ("g.graphml", '<node id="2"/>', "<hyperedge/>", "hyperedge"),
        ("g.graphml", "</graphml>", "", "well-formed"),
        ("g.gml", "]\n]\n", "]\n", "cut short"),
        ("g.gml", "id 9", "id 8", "Two nodes"),
        ("g.gml", " value 2", "", "Line 7: the weight is missing"),
        ("g.json", "links", "arcs", "edges or links.*'arcs'"),
        ("g.json", '"target": 2', '"target": "2"', "undeclared node '2'"),
        ("g.m", "[BR_R BR_X]) =", "BR_STATUS) =", "Line 21 changes"),
        ("g.m", "1 2 0 0.1", "1 2 0 1 / 10", "columns"),
        ("g.m", "3 1 0 0.1", "3 8 0 0.1", "undeclared node 8"),
    ],
)
def test_refusals(read, name, old, new, message):
    assert old in SAMPLES[name]
    with pytest.raises(cutstore.InputError, match=message):
        read(SAMPLES[name].replace(old, new), name)


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.graph", f"{10**12} 1\n2\n1\n"),
        ("g.col", f"p edge {10**12} 1\ne 1 2\n"),
        ("g.mtx", f"%%MatrixMarket matrix coordinate pattern general\n{10**12} {10**12} 1\n1 2\n"),
        ("g.mtx", f"%%MatrixMarket matrix array real general\n{10**6} {10**6}\n1\n"),
        ("out.g", f"% sym unweighted\n% 1 {10**12} {10**12}\n1 2\n"),
        ("g.graphml", f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e9;</graphml>'),
    ],
)
def test_outsized_claims_are_refused_without_allocating(read, name, content):
    tracemalloc.start()
    try:
        with pytest.raises(cutstore.InputError, match="limit"):
            read(content, name)
        assert tracemalloc.get_traced_memory()[1] < 2e7
    finally:
        tracemalloc.stop()


@pytest.mark.heavy
def test_igraph():
    import igraph

    graph = igraph.Graph.TupleList([("a", "b", 2), ("a", "b", 3)], weights=True)
    graph.add_vertex("c")
    assert shape(cutstore.read_graph(graph)) == (["a", "b", "c"], [("a", "b", 2), ("a", "b", 3)])
    with pytest.raises(cutstore.InputError, match="directed"):
        cutstore.read_graph(igraph.Graph([(0, 1)], directed=True))


def test_data_frames():
    frame = pd.DataFrame({"Weight": [2.5, 3], "to": ["b", "c"], "from": ["a", "b"], "id": [7, 8]})
    assert cutstore.read_graph(frame).edges == (("a", "b", 2.5, 7), ("b", "c", 3, 8))
    assert shape(cutstore.read_graph(pd.DataFrame(TRIANGLE)))[1] == TRIANGLE
    assert cutstore.read_graph(pd.DataFrame(TRIANGLE), source=1, target=0, weight=2).edges[0] == (
        2,
        1,
        2,
        0,
    )
    for column in ("Weight", "to"):
        with pytest.raises(cutstore.InputError, match="Row 1"):
            cutstore.read_graph(frame.assign(**{column: [frame[column][0], np.nan]}))
    with pytest.raises(cutstore.InputError, match="'Weight', 'to'"):
        cutstore.read_graph(frame, weight="mw")


@pytest.mark.parametrize(
    "content",
    [
        "Köln,New York\n#1\n".encode("utf-16"),
        "My sets\nvertices\nKöln;New York;\r\n;;\r\n#1;;\r\n".encode("cp1252"),
        '# comment\nKöln "New York"\n\n#1'.encode(),
        gzip.compress("Köln\tNew York\n#1\n".encode(), mtime=0),
        '["Köln", "New York"]\n["#1"]\n'.encode(),
    ],
)
def test_files_of_sets(tmp_path, content):
    (tmp_path / "sets").write_bytes(content)
    sets = read_sets(tmp_path / "sets", {"Köln", "New York", "#1"}.__contains__)
    assert [words for _, words in sets] == [["Köln", "New York"], ["#1"]]


JUNK = [*b"\n ,;\t\"'#%[]{}<>&-.0e\\\xff\0"]
WORDS = [
    b"-1",
    b"nan",
    b"1e999",
    b"9" * 30,
    b"9" * 5000,
    b"null",
    b"[]",
    b"{}",
    b'""',
    "²٣".encode(),
]


def mangled(content, rng):
    data = bytearray(content.encode())
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        span = slice(at, at + rng.choice([0, 1, 1, 3, 20, 10**6]))
        data[span] = rng.choice([b"", bytes([rng.choice(JUNK)]), rng.choice(WORDS), data[span] * 2])
    return bytes(data)


@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
@pytest.mark.parametrize("name", SAMPLES | TABLES)
def test_mangled_text_gives_a_graph_or_our_error(read, tmp_path, name):
    rng, outcomes = random.Random(name), set()
    for _ in range(400):
        content = mangled((SAMPLES | TABLES)[name], rng)
        options = rng.choice(
            [{}, {}, {"symmetrize": "max"}, {"input_format": rng.choice(FORMATS).names[0]}]
        )
        try:
            graph = read(content, name, **options)
            assert all(edge.weight >= 0 for edge in graph.edges)
            assert graph.vertex_count > 10**5 or len(set(graph.vertices)) == graph.vertex_count
            assert read_sets(tmp_path / name, str.isdigit)
            outcomes.add("graph")
        except cutstore.CutstoreError:
            outcomes.add("error")
    assert outcomes == {"graph", "error"}
