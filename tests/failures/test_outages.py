"""The minimal outages of edges, vertices and groups, against brute force."""

import csv
import itertools
import json
import pickle
import random
import sqlite3
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from functools import cache
from multiprocessing import get_context

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from failing import random_case
from hypothesis import given
from hypothesis import strategies as st

import cutstore

KINDS = ["edge", "vertex", "group"]
WATER = """[JUNCTIONS]\nA 0 1\nB 0 2\nC 0 4\nD 0 8\n[RESERVOIRS]\nR 100\n[PIPES]
P1 R A 1 1 1\nP2 R B 1 1 1\nP3 A B 1 1 1\nP4 B C 1 1 1
P5 C A 1 1 1 0 CV\nP6 D A 1 1 1 0 CV\n[END]\n"""


def brute_force(case, kinds, up_to, pair):
    harm = cache(lambda failed: case.harm(failed, pair))
    elements = [
        each for each in case.elements(kinds) if each not in [("vertex", v) for v in pair or ()]
    ]
    found = {}
    for size in range(1, up_to + 1):
        for failed in itertools.combinations(elements, size):
            smaller = (part for n in range(size) for part in itertools.combinations(failed, n))
            if harm(failed).difference(*map(harm, smaller)):
                found[frozenset(failed)] = case.lost(failed)
    return found


@pytest.mark.parametrize("meaning", ["supply", "plain", "pair"])
@given(seed=st.integers(0, 2**32))
def test_against_brute_force(meaning, seed):
    rng = random.Random(seed)
    case = random_case(seed, meaning == "supply" or (meaning == "pair" and seed % 2))
    pair = tuple(rng.sample(sorted(case.demand), 2)) if meaning == "pair" else None
    kinds, up_to = rng.sample(KINDS, rng.choice([1, 2, 3, 3])), rng.choice([1, 2, 3, 3])
    found = case.store.outages(kinds, up_to=up_to, separating=pair)
    expected = brute_force(case, kinds, up_to, pair)
    assert len(found) == len(expected)
    assert {frozenset(outage.causes): outage.lost for outage in found} == expected
    assert [outage.lost for outage in found] == sorted(expected.values(), reverse=True)
    for outage in found[:5]:
        assert set(outage.islands) == set(map(frozenset, case.islands(outage.causes)))
    top = case.store.outages(kinds, up_to=up_to, separating=pair, limit=2)
    assert ([each.causes for each in top], top.total) == ([x.causes for x in found[:2]], len(found))


@pytest.mark.parametrize("supply", [None, [1]])
def test_a_hub_with_more_edges_than_the_marks_can_judge(supply):
    """A wheel splits when its hub fails with two rim vertices that are not neighbours."""
    store = cutstore.build(nx.wheel_graph(51), supply=supply)
    found = [each for each in store.outages("vertex", up_to=3) if 1 not in each.vertices]
    assert len(found) == 49 * 48 // 2 - 48
    for outage in found[::40]:
        assert (0 in outage.vertices, outage.lost) == (True, store.outage([], outage.vertices).lost)


def test_all_the_separators_of_a_pair_agree_with_networkx():
    graph = nx.grid_2d_graph(3, 4)
    ends = (0, 0), (2, 3)
    found = cutstore.build(graph).outages("vertex", up_to=10**6, separating=ends)
    inner = [vertex for vertex in graph if vertex not in ends]

    def parts(gone):
        return not nx.has_path(nx.restricted_view(graph, gone, []), *ends)

    sets = (set(each) for n in range(1, 7) for each in itertools.combinations(inner, n))
    minimal = [each for each in sets if parts(each) and not any(parts(each - {v}) for v in each)]
    assert sorted(map(sorted, minimal)) == sorted(sorted(each.vertices) for each in found)


def test_the_released_form_is_a_list_and_a_vertex_may_lose_only_its_own_demand():
    store = cutstore.build([(0, 1), (1, 2), (0, 3)], supply=[0], demand={2: 1, 3: 50})
    plain = store.outages("vertex")
    assert (type(plain), [each.vertices for each in plain]) == (list, [(0,), (1,)])
    assert "The largest is 3, with 50" in store.outages(["vertex"]).notes[0]
    whole = store.outages(["vertex"], own_demand=True)
    assert ([each.lost for each in whole], whole.notes) == ([51, 50, 1, 1], ())
    assert pickle.loads(pickle.dumps(whole[-1])).causes == (("vertex", 2),)
    assert repr(whole).startswith("<4 of 4 minimal outages, the worst being <Outage of vertex 0: ")


def test_bad_questions_and_too_many_outages():
    store = cutstore.build(nx.cycle_graph(30))
    assert len(store.outages("edge", up_to=2, max_outages=435)) == 435
    for most in (434, 10):
        with pytest.raises(cutstore.TooManyCutsError, match=f"more than {most} such outages"):
            store.outages("edge", up_to=2, max_outages=most, limit=1)
    with pytest.raises(cutstore.TooManyCutsError):
        cutstore.build(nx.path_graph(9)).outages("edge", max_outages=3)
    for kind, options, message in (
        ([], {}, "The kind is"),
        (["edge", "group"], {}, "no groups"),
        ("edge", {"up_to": 0}, "up_to"),
        ("edge", {"separating": (1, 1)}, "twice"),
        ("edge", {"separating": 1}, "Give two vertices"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            store.outages(kind, **options)
    with pytest.raises(cutstore.InputError, match="No path joins 0 and 3"):
        cutstore.build([(0, 1), (2, 3)], supply=[0, 2]).outages("edge", separating=(0, 3))


def test_one_way_links(tmp_path):
    """Water can only leave C by P5, and can only leave D at all."""
    (tmp_path / "net.inp").write_text(WATER)
    with pytest.warns(cutstore.CutstoreWarning) as caught:
        store = cutstore.build(tmp_path / "net.inp", supply="auto")
    assert "keep supply from 1 vertex ('D') with a demand of 8" in str(caught[-1].message)
    assert (store.outage(["P4"]).islands, store.outage(["P6"]).lost) == (({"C"},), 0)
    assert [(each.causes, each.lost) for each in store.outages("edge")] == [((("edge", "P4"),), 4)]
    assert [(each.vertices, each.lost) for each in store.outages("vertex")] == [
        (("R",), 7),
        (("B",), 6),
    ]
    with pytest.warns(cutstore.CutstoreWarning, match="as if the one-way links were two-way"):
        found = store.outages(["edge", "vertex"], up_to=2)
    for outage in found:
        edges = [name for kind, name in outage.causes if kind == "edge"]
        assert outage.lost == store.outage(edges, outage.vertices).lost


@pytest.mark.heavy
def test_threads_and_processes_give_the_same_list():
    store, stages = cutstore.build(nx.grid_2d_graph(20, 20), supply=[(0, 0), (9, 9)]), set()

    def causes(**options):
        return [each.causes for each in store.outages(["edge", "vertex"], up_to=3, **options)]

    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert causes(threads=1) == causes(executor=pool, progress=lambda s, *_: stages.add(s))
    assert "Listing outages" in stages


@pytest.mark.parametrize(
    "suffix", ["csv", "xlsx", "sqlite", pytest.param("parquet", marks=pytest.mark.heavy)]
)
def test_exports(tmp_path, suffix):
    found, path = random_case(5, True).store.outages(KINDS, up_to=2), tmp_path / f"outages.{suffix}"
    assert found.export(path) == len(found) > 5
    expected = [(each.lost, sorted(f"{k} {name}" for k, name in each.causes)) for each in found]
    if suffix == "sqlite":
        with closing(sqlite3.connect(path)) as database:
            sql = (
                "SELECT lost, group_concat(kind || ' ' || name) "
                "FROM outages JOIN outage_causes ON id = outage_id GROUP BY id"
            )
            assert [(x, sorted(y.split(","))) for x, y in database.execute(sql)] == expected
        return
    if suffix == "parquet":
        rows = pd.read_parquet(path).to_numpy().tolist()
    else:
        if suffix == "csv":
            _, *rows = csv.reader(path.read_text().splitlines())
        else:
            _, *rows = openpyxl.load_workbook(path)["outages"].values
        rows = [
            [*row[:4], *((cell or "").replace(";", "").split() for cell in row[4:])] for row in rows
        ]
    named = [
        [f"{k} {x}" for k, own in zip(KINDS, row[4:7], strict=True) for x in own] for row in rows
    ]
    assert [(int(row[3]), sorted(x)) for row, x in zip(rows, named, strict=True)] == expected


def test_the_command(cli, tmp_path):
    cutstore.build(
        [(0, 1), (1, 2), (2, 0), (0, 3)], tmp_path / "s", supply=[0], demand={2: 1, 3: 50}
    )
    mixed = "outage", "s", "--each", "edge", "--each", "vertex", "--up-to", "2"
    assert cli(*mixed, "--limit", "1").stdout.split()[4:6] == ["vertex", "0"]
    apart = json.loads(cli(*mixed, "--separating", "2", "3", "--json").stdout)
    assert [["vertex", 0]] in [each["causes"] for each in apart]
    assert "Wrote" in cli(*mixed, "-o", "all.csv").stdout
    assert json.loads(cli(*mixed, "-o", "all.csv", "--force", "--json").stdout)["outages"] > 3
    assert "no such outage" in cli("outage", "s", "--each", "edge", "--separating", "1", "2").stderr
    assert "go with --each" in cli("outage", "s", "--up-to", "2").stderr
