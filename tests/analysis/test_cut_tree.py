"""The cut tree and the connectivity of each vertex, against every partition."""

import itertools
import json
import math
import pickle
import sqlite3
from contextlib import closing

import networkx as nx
import oracle
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
WEIGHTS = [[1], [0, 1, 2, 3], [0.25, 0.5, 1.5], [1, 2**40], [0.1, 0.2, 0.3], [1, 2, math.inf]]


@st.composite
def loose_graphs(draw):
    """They may be disconnected, with parallel edges and loops."""
    size, weight = draw(st.integers(2, 7)), st.sampled_from(draw(st.sampled_from(WEIGHTS)))
    vertex = st.integers(0, size - 1)
    more = draw(st.lists(st.tuples(vertex, vertex, weight), max_size=2 * size))
    return size, [(v, draw(vertex), draw(weight)) for v in range(size)] + more


def value_of(edges, side):
    return round(sum(weight for u, v, weight in edges if (u in side) != (v in side)), 9)


def least_between(size, edges, outside, inside):
    sides = ({v for v in range(size) if bits >> v & 1} for bits in range(2**size))
    return min(value_of(edges, side) for side in sides if inside in side and not side & outside)


@given(loose_graphs())
def test_the_tree_has_a_minimum_cut_of_every_pair(graph):
    size, edges = graph
    tree = pickle.loads(pickle.dumps(cutstore.cut_tree(edges)))
    pairs = itertools.permutations(range(size), 2)
    least = {(u, v): least_between(size, edges, {u}, v) for u, v in pairs}
    for (u, v), value in least.items():
        cut = tree.min_cut(u, v)
        assert tree.value(u, v) == cut.value == value_of(edges, cut.side) == value
        assert v in cut.side and u not in cut.side
    drawn = nx.Graph(edge[:2] for edge in tree.edges)
    assert len(drawn) == size and nx.is_tree(drawn)
    for u, v, value in tree.edges:
        side = nx.node_connected_component(nx.restricted_view(drawn, [], [(u, v)]), u)
        assert value_of(edges, side) == value
    for k in {*least.values(), 1}:
        sets = (
            frozenset(v for v in range(size) if v == u or least[u, v] >= k) for u in range(size)
        )
        assert set(tree.components(k)) == set(sets)


@pytest.mark.parametrize("seed", range(4))
def test_a_larger_tree_has_the_values_of_networkx(seed):
    edges, graph = oracle.road_like(seed, 60, weights=(1, 2, 7, 90)), nx.Graph()
    graph.add_weighted_edges_from(edges, "capacity")
    expected = sorted(value for *_, value in nx.gomory_hu_tree(graph).edges(data="weight"))
    assert [edge.value for edge in cutstore.cut_tree(graph, weight="capacity").edges] == expected


@given(oracle.graphs(most=7), st.sampled_from(["supply", "families", "pair", "hub"]))
def test_each_vertex_has_a_smallest_cut_whatever_the_bound(edges, kind):
    size = len(oracle.vertices_of(edges))
    options = {
        "supply": {"supply": range(size // 2)},
        "families": {"supply": [0], "families": True},
        "pair": {"separating": (1, 0)},
        "hub": {},
    }[kind]
    rows = cutstore.build(edges, **options).connectivity()
    roots = {row.vertex for row in rows if row.value == math.inf}
    if kind == "hub":
        assert [value_of(edges, roots)] == [max(value_of(edges, {v}) for v in range(size))]
    else:
        assert roots == set(options.get("supply", [1]))
    assert [row.value for row in rows] == sorted(row.value for row in rows) and len(rows) == size
    for row in pickle.loads(pickle.dumps(rows))[: -len(roots)]:
        assert row.value == least_between(size, edges, roots, row.vertex)
        assert row.value == sum(edge.weight for edge in row.edges)
        failed, left = {edge.id for edge in row.edges}, nx.empty_graph(size)
        left.add_edges_from(
            edge[:2] for at, edge in enumerate(edges) if edge[2] and at not in failed
        )
        assert not nx.node_connected_component(left, row.vertex) & roots


@pytest.fixture
def town(tmp_path):
    """A ring round the supply A, with a spur to D, an idle spur to E, and F out of service."""
    links = "from,to,in_service\nA,B,1\nB,C,1\nC,A,1\nC,D,1\nB,E,1\nF,A,0\n"
    sites = zip("ABCDEF", (0, 1, 1, 5, 0, 9), range(6), strict=True)
    (tmp_path / "links.csv").write_text(links)
    (tmp_path / "sites.csv").write_text(
        "site,customers,lon,lat\n" + "".join(f"{v},{demand},{x},50\n" for v, demand, x in sites)
    )
    roles = {"supply": ["A"], "demand": "customers", "vertices": tmp_path / "sites.csv"}
    with cutstore.build(tmp_path / "links.csv", tmp_path / "town.cutstore", **roles) as store:
        yield store


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_a_stranded_vertex_comes_first_and_fails_any_requirement(town):
    expected = [("F", 0), ("D", 1), ("E", 1), ("B", 2), ("C", 2), ("A", math.inf)]
    assert [row[:2] for row in town.connectivity()] == expected
    done = run("connectivity", town.path, "--require", 2)
    assert done.exit_code == 1
    assert done.stdout.startswith("no:") and done.stdout.splitlines()[0].endswith("F, D.")


def test_a_requirement_that_holds_exits_with_0_and_names_the_hub(build):
    path = build([*oracle.cycle(5), (0, 2, 1), (0, 3, 1)]).path
    done = run("connectivity", path, "--require", 2)
    assert done.exit_code == 0 and "0, the vertex of highest degree" in done.stdout.splitlines()[0]
    assert run("connectivity", path, "--require", 3, "--limit", 0).exit_code == 1


def test_both_are_tables_in_every_form(town, tmp_path):
    for result, name, values in (
        (town.connectivity(), "vertex_cuts", [0, 1, 1, 2, 2, math.inf]),
        (cutstore.cut_tree(town), "tree_edges", [1, 1, 2, 2]),
    ):
        assert list(result.to_pandas()["value"]) == values
        for suffix, reader in (("csv", pd.read_csv), ("xlsx", pd.read_excel)):
            result.export(tmp_path / f"{name}.{suffix}")
            assert list(reader(tmp_path / f"{name}.{suffix}")["value"].astype(float)) == values
        result.export(tmp_path / f"{name}.sqlite")
        with closing(sqlite3.connect(tmp_path / f"{name}.sqlite")) as database:
            assert [value for (value,) in database.execute(f"SELECT value FROM {name}")] == values
    rows = json.loads(run("connectivity", town.path, "--json").stdout)
    assert [row["vertex"] for row in rows] == list("FDEBCA")
    for source in (town.path, tmp_path / "links.csv"):
        rows = json.loads(run("cut-tree", source, "--json").stdout)
        assert [row["value"] for row in rows] == [1, 1, 2, 2]


def test_parquet_holds_the_values(town, tmp_path):
    pytest.importorskip("pyarrow")
    town.connectivity().export(tmp_path / "rows.parquet")
    assert list(pd.read_parquet(tmp_path / "rows.parquet")["value"]) == [0, 1, 1, 2, 2, math.inf]


def test_rows_about_vertices_are_points_on_a_map(town, tmp_path):
    town.connectivity().export(tmp_path / "rows.geojson")
    town.risk(0.01).vertices().export(tmp_path / "downtimes.geojson")
    for name in ("rows", "downtimes"):
        features = json.loads((tmp_path / f"{name}.geojson").read_text())["features"]
        places = {each["properties"]["vertex"]: each["geometry"] for each in features}
        assert places["D"] == {"type": "Point", "coordinates": [3, 50]}


def test_an_interruption_from_progress_stops_the_work():
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cutstore.cut_tree(oracle.cycle(9), progress=interrupt)


def test_bad_questions_are_refused(town):
    with pytest.warns(cutstore.CutstoreWarning, match="no service even now: F"):
        tree = cutstore.cut_tree(town)
    for ask in (lambda: tree.value("A", "A"), lambda: tree.min_cut("A", "Z")):
        with pytest.raises(cutstore.InputError):
            ask()
    with pytest.raises(cutstore.InputError, match="read already"):
        cutstore.cut_tree(town, unweighted=True)
