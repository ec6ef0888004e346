"""Filters, outages, critical edges and clusters, against brute force."""

import csv
import io
import json
import random
from collections import defaultdict

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, cycle, graphs, road_like, small_cuts, vertices_of

import cutstore

pytestmark = pytest.mark.filterwarnings("ignore:The store holds no cuts above")


def smaller(edges, side):
    return min(len(side), len(vertices_of(edges)) - len(side))


def without_zero(edges, cut):
    return vertices_of(edges) - cut.side if 0 in cut.side else cut.side


@given(edges=graphs() | graphs(weights=(0.1, 0.2, 0.3)), alpha=ALPHAS, data=st.data())
def test_filters(build, monkeypatch, edges, alpha, data):
    monkeypatch.setattr("cutstore.query.selection._PAGE_FIELDS", 20)  # several pages
    monkeypatch.setattr("cutstore.storage.table._FIRST_BATCH", 2)
    store, vertex = build(edges, alpha=alpha), st.sampled_from(sorted(vertices_of(edges)))
    tests = {
        "max_value": lambda side, value, most: float(value) <= most,
        "min_side": lambda side, value, least: smaller(edges, side) >= least,
        "separating": lambda side, value, pair: len(side & set(pair)) == 1 and pair[0] != pair[1],
        "through": lambda side, value, row: (edges[row][0] in side) != (edges[row][1] in side),
    }
    choices = {
        "max_value": st.sampled_from([0, 0.3, 0.6, 2, 3.5, 6]),
        "min_side": st.integers(0, 4),
        "separating": st.tuples(vertex, vertex),
        "through": st.integers(0, len(edges) - 1),
    }
    filters = data.draw(st.fixed_dictionaries({}, optional=choices))
    expected = [
        side
        for side, value in small_cuts(edges, alpha).items()
        if all(tests[name](side, value, given) for name, given in filters.items())
    ]
    by_value, by_balance = (
        list(store.cuts(order=each, **filters)) for each in ("value", "balance")
    )
    assert sorted(sorted(without_zero(edges, cut)) for cut in by_value) == sorted(
        map(sorted, expected)
    )
    assert store.count(**filters) == len(expected)
    assert by_value == sorted(by_value, key=lambda cut: (cut.value, -cut.size))
    assert by_balance == sorted(by_value, key=lambda cut: -cut.size)
    limit = data.draw(st.integers(0, 5))
    assert list(store.cuts(limit=limit, **filters)) == by_value[:limit]
    assert list(store.cuts(order="balance", limit=limit, **filters)) == by_balance[:limit]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": "size"}, "value, balance"),
        ({"limit": -1}, "0 or more"),
        ({"separating": (0, 99)}, "Unknown vertex 99"),
        ({"separating": 0}, "two vertices"),
        ({"through": (0, 2)}, "Unknown edge"),
        ({"through": {}}, "Unknown edge"),
    ],
)
def test_bad_filters_are_refused_before_iterating(build, options, message):
    with pytest.raises(cutstore.InputError, match=message):
        build(cycle(5)).cuts(**options)


def test_asking_beyond_the_bound_warns(build):
    with pytest.warns(cutstore.CutstoreWarning, match="above 2"):
        assert build(cycle(5)).count(max_value=4) == 10


def check_outage(store, edges, failed):
    graph = nx.Graph((u, v) for row, (u, v, w) in enumerate(edges) if w and row not in failed)
    graph.add_nodes_from(vertices_of(edges))
    parts = sorted(map(sorted, nx.connected_components(graph)))
    outage = store.outage(failed)
    assert sorted(map(sorted, [outage.mainland, *outage.islands])) == parts
    assert outage.splits == (len(parts) > 1)
    sizes = list(map(len, [outage.mainland, *outage.islands]))
    assert sizes == sorted(sizes, reverse=True)
    assert [edge.id for edge in outage.edges] == sorted(failed)


@pytest.mark.parametrize("bits", [64, 1])
@given(edges=graphs(most=12), data=st.data())
def test_outages(build, monkeypatch, bits, edges, data):
    """With marks of one bit nearly every set looks like a cut, and the answer must still hold."""
    rng = np.random.default_rng(0)
    marks = "cutstore.analysis.outages._random_marks"
    monkeypatch.setattr(marks, lambda count: rng.integers(0, 2**bits, count, np.uint64))
    store = build(edges, max_value=0)
    for _ in range(5):
        check_outage(store, edges, data.draw(st.sets(st.integers(0, len(edges) - 1))))


def test_large_outages(build):
    edges, rng = road_like(0, 400), random.Random(0)
    store = build(edges)
    for count in [*range(1, 40), 100, 300, len(edges)]:
        check_outage(store, edges, set(rng.sample(range(len(edges)), count)))


def test_ways_to_name_an_edge(build):
    store = build(nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c"), ("c", "d"), ("d", "b")]))
    assert store.outage([("b", "a")]).islands == ({"a"},)
    assert not store.outage([("a", "b", 0)]).splits
    assert store.outage([1, ["a", "b", 0]]).islands == ({"a"},)
    assert store.outage(store.lookup(["c"]).edges).islands == ({"c"},)
    for edges, message in (
        ([0], "several edges"),
        ([("a", "c")], "Unknown edge"),
        ("ab", "collection"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            store.outage(edges)


@given(edges=graphs(), alpha=ALPHAS, minimal=st.booleans())
def test_critical_edges(build, monkeypatch, edges, alpha, minimal):
    monkeypatch.setattr("cutstore.storage.table._LARGE_BATCH_FIELDS", 20)
    values = defaultdict(list)
    for side, value in small_cuts(edges, alpha, minimal=minimal).items():
        for row, (u, v, _) in enumerate(edges):
            if (u in side) != (v in side):
                values[row].append(value)
    ranked = build(edges, alpha=alpha, minimal=minimal).critical_edges()
    found = [(each.edge.id, (each.value, each.count)) for each in ranked]
    assert sorted(found) == sorted((row, (min(each), len(each))) for row, each in values.items())
    assert ranked == sorted(ranked, key=lambda each: (each.value, -each.count))
    assert all(each.edge in each.cut.edges for each in ranked)


@given(edges=graphs(most=9), max_value=st.integers(0, 9))
def test_clusters(build, edges, max_value):
    sides, classes = list(small_cuts(edges, max_value=max_value)), defaultdict(list)
    for vertex in sorted(vertices_of(edges)):
        classes[tuple(vertex in side for side in sides)].append(vertex)
    found = build(edges, max_value=max_value).clusters()
    assert sorted(map(sorted, found)) == sorted(classes.values())
    assert found == sorted(found, key=len, reverse=True)


@pytest.fixture
def network(build, tmp_path):
    rows = "id,from,to\nL1,a,b-1\nL2,a,b-1\nL3,b-1,c\nL4,c,=d\nL5,=d,b-1\nL6,=d,e\n"
    (tmp_path / "links.csv").write_text(rows)
    return build(tmp_path / "links.csv", max_value=2, minimal=True).path


def test_list_and_count_commands(cli, network):
    filters = ["--separating", "a", "e", "--through", "b-1-c", "--min-side", 2, "--max-value", 2]
    (cut,) = json.loads(cli("list", network, *filters, "--order", "balance", "--json").stdout)
    assert cut["side"] == ["a", "b-1"]
    assert json.loads(cli("count", network, *filters, "--json").stdout) == {"count": 1}
    assert cli("count", network).stdout == "5\n"


def test_outage_command(cli, network):
    assert "cuts off nobody" in cli("outage", network, "L1").stdout
    assert json.loads(cli("outage", network, "a-b-1", "L6", "--json").stdout)["islands"] == [
        ["a"],
        ["e"],
    ]
    for sets in ("L1;L2\n#L3;c-=d #L4\nL5\n", '["L1", "L2"]\n[["c", "b-1"], "L4"]\n["L5"]'):
        done = cli("outage", network, "--file", "-", "--json", stdin=sets)
        assert [each["islands"] for each in json.loads(done.stdout)] == [[["a"]], [["c"]], []]
    done = cli("outage", network, "--file", "-", stdin="L1\nL9\n")
    assert done.returncode == 2 and "Line 2: Unknown edge 'L9'" in done.stderr


def test_critical_and_clusters_commands(cli, network):
    top = json.loads(cli("critical", network, "--json").stdout)[0]
    assert (top["id"], top["value"], top["count"]) == ("L6", 1, 1)
    table = list(csv.DictReader(io.StringIO(cli("critical", network, "--format", "csv").stdout)))
    assert table[0]["source"] == "'=d"
    assert [each["size"] for each in json.loads(cli("clusters", network, "--json").stdout)] == [
        1
    ] * 5
