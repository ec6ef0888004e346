"""Inputs that could pass for another graph, and numbers at the edge of what a float holds."""

import math
import sqlite3
import warnings
from contextlib import closing

import networkx as nx
import pandas as pd
import pytest

import cutstore
from cutstore import CutstoreWarning, InputError


def shape(graph):
    return graph.vertex_count, graph.edge_count, cutstore.min_cut(graph).value


@pytest.mark.parametrize("size", [8, 40_000])
def test_rows_that_nearly_all_have_a_mirror(read, size):
    text = "".join(f"{v} {v + 1}\n{v + 1} {v}\n" for v in range(size))[4:]
    with pytest.warns(CutstoreWarning, match="opposite direction.*symmetrize='max'"):
        read(text)
    with warnings.catch_warnings(action="error"):
        assert shape(read(text, symmetrize="max")) == (size + 1, size, 1)
        assert read(text, duplicates="parallel").edge_count == 2 * size - 1


@pytest.mark.parametrize("name", ["reverse_capacity", "Capacity (back)"])
def test_a_capacity_for_each_direction(read, name):
    text = f"source,target,capacity,{name}\na,b,0.1,0.2\nb,a,5,\nb,c,7,-1\n"
    expected = {"sum": [0.3, 10, 7], "min": [0.1, 5, 0], "max": [0.2, 5, 7]}
    for rule, weights in expected.items():
        assert [edge.weight for edge in read(text, symmetrize=rule).edges] == weights
    with pytest.raises(InputError, match=r"Line 2 differs in 'capacity'.*symmetrize="):
        read(text)
    assert shape(read(f"source,target,capacity,{name}\na,b,4,4\n")) == (2, 1, 4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4 4\n0 1 1.0\n1 2 0.5\n2 3 1.0\n3 0 0.5\n", (4, 4, 1)),
        ("4\n4\n1 2 10\n2 3 5\n3 4 10\n4 1 5\n", (4, 4, 10)),
        ("5 2\n0 1 3\n1 0 3\n", (5, 2, 0)),
        ("p tw 5 4\n1 2\n2 3\n3 4\n4 1\n", (5, 4, 0)),
        ("c a title\np ds 4 4\n1 2\n2 3\nc half way\n3 4\n4 1\n", (4, 4, 2)),
    ],
)
def test_counts_above_the_edges(read, text, expected):
    assert shape(read(text, "graph.txt")) == expected


@pytest.mark.parametrize(
    ("text", "options"),
    [("p tw 4 4\n1 2\n2 3\n", {}), ("4 4\n0 1 1\n1 2 1\n", {"input_format": "concorde"})],
)
def test_a_file_that_is_cut_short(read, text, options):
    with pytest.raises(InputError, match="declares 4 edges, but there are 2"):
        read(text, "graph.txt", **options)


@pytest.mark.parametrize("size", [9, 12, 70, 1200])
@pytest.mark.parametrize("header", [False, True])
def test_graph6_and_sparse6_are_refused_by_name(read, size, header):
    graph = nx.gnm_random_graph(size, 3 * size, seed=size)
    for name in ("graph6", "sparse6"):
        with pytest.raises(InputError, match=f"It is {name}.*read_{name}"):
            read(getattr(nx, f"to_{name}_bytes")(graph, header=header), "graph.txt")
    assert shape(read("Hull|Leeds\nLeeds|York\n")) == (3, 2, 1)


@pytest.mark.parametrize(("ends", "keys"), [("{}", "{}.0"), ("{}.0", "{}"), ("{}", "{}.00")])
def test_ids_that_were_saved_as_floats(read, tmp_path, ends, keys):
    (sites := tmp_path / "sites.csv").write_text(
        "bus,load\n" + "".join(f"{keys.format(v)},{v - 100}\n" for v in (101, 102, 103))
    )
    a, b, c = (ends.format(v) for v in (101, 102, 103))
    graph = read(f"from,to\n{a},{b}\n{b},{c}\n", vertices=sites)
    valves = pd.DataFrame({"link": ["2.0"], "node": [keys.format(102)]})
    store = cutstore.build(graph, supply=[a], demand="load", valves=valves)
    assert store.outage([1]).lost == 5 and store.outage(breaks=[2]).lost == 3


def test_labels_that_differ_only_in_their_decimals_stay_apart(read, tmp_path):
    (tmp_path / "sites.csv").write_text("node,load\n1,0\n1.0,5\n1.1,7\n")
    with pytest.warns(CutstoreWarning, match="two vertices"):
        graph = read("from,to\n1,1.0\n1.0,1.1\n", vertices=tmp_path / "sites.csv")
    assert cutstore.build(graph, supply=["1"], demand="load").outage([1]).lost == 12


def test_demand_in_the_table_of_edges(read):
    with pytest.raises(InputError, match=r"column of the edges.*vertices="):
        cutstore.build(read("from,to,demand\na,b,5\n", unweighted=True), demand="demand")


def test_no_warning_about_weights_once_the_capacity_is_the_rating():
    graph = nx.cycle_graph(3)
    for name in ("capacity", "length"):
        nx.set_edge_attributes(graph, 5, name)
    table = pd.DataFrame({"from": [0, 1], "to": [1, 2], "mva": [9, 9], "r": [0.1, 0.2]})
    with warnings.catch_warnings(action="error"):
        cutstore.build(graph, supply=[0], rating="capacity")
        cutstore.build(table, supply=[0], rating="mva")


@pytest.mark.parametrize(
    "options",
    [
        {"failure_rate": 1e200, "repair_hours": 1e200},
        {"smallest": 3},
        {"smallest": 3, "separating": (0, 3)},
    ],
)
def test_figures_too_large_for_a_float_are_refused(options):
    edges = [(0, 1, 1e308), (1, 2, 1e308), (2, 0, 1e308), (2, 3, 1.0)]
    with pytest.raises(InputError, match="too large for a float"):
        cutstore.build(edges, **options)


def test_huge_budgets_and_coordinates():
    graph = nx.path_graph(3)
    assert cutstore.build(graph).reinforce([(0, 2)], budget=1.7976931348623157e308).cost == 1
    nx.set_node_attributes(graph, {v: (1e200 * v, 1.0) for v in graph}, "pos")
    with pytest.raises(InputError, match="too large to measure"):
        cutstore.build(graph).reinforce()


def test_a_family_with_more_members_than_a_float_holds(tmp_path):
    paths = [edge for at in range(1030) for edge in (("s", at), (at, "t"))]
    store = cutstore.build(paths, families=True, max_value=1030, supply=["s"])
    assert store.to_pandas(sides=False)["members"].max() == 2**1030
    store.export(tmp_path / "cuts.sqlite", sides=False)
    with closing(sqlite3.connect(tmp_path / "cuts.sqlite")) as connection:
        assert connection.execute("SELECT max(members) FROM cuts").fetchone() == (math.inf,)
    cutstore.write_report(store, tmp_path / "page.html")
