"""`diff`, against brute force."""

import itertools
import json
import math
import pickle
import random
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from oracle import cycle, vertices_of
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
EXAMPLES = Path(__file__).parents[2] / "examples"


def value_of(edges, side):
    return round(sum(w for u, v, w in edges if (u in side) != (v in side)), 9)


def connectivity(edges, root, vertex):
    others = vertices_of(edges) - {root, vertex}
    sides = itertools.chain(*(itertools.combinations(others, k) for k in range(len(others) + 1)))
    return min(value_of(edges, {vertex, *side}) for side in sides)


def cut_off(edges, kind, name, among):
    graph = nx.empty_graph(vertices_of(edges))
    graph.add_edges_from(
        e[:2] for e in edges if (name not in e[:2] if kind == "vertex" else e != name)
    )
    served = set() if (kind, name) == ("vertex", 0) else nx.node_connected_component(graph, 0)
    return len(among - served - {name})


@pytest.mark.parametrize("seed", range(40))
def test_two_inputs_with_other_rows_and_vertices(seed):
    rng, weights = random.Random(seed), [[1, 2], [0.1, 0.2, 0.3], [1, 1, math.inf]][seed % 3]
    old = [(v, rng.randrange(v), rng.choice(weights)) for v in range(1, 7)]
    more = rng.sample(list(itertools.combinations(range(6), 2)), 6)
    new = old[: rng.choice([5, 6])] + [(7, 3, weights[0])] * rng.randint(0, 1)
    for edges, pairs in ((old, more[:4]), (new, more[2:])):
        edges += [
            (u, v, weights[u % 2]) for u, v in pairs if all({u, v} != {*e[:2]} for e in edges)
        ]
        rng.shuffle(edges)
    kind = [{"supply": [0]}, {"supply": [0], "families": True}, {"separating": (0, 1)}, {}][
        seed % 4
    ]
    stores = [cutstore.build(each, max_value=3 * weights[0], **kind) for each in (old, new)]
    found = cutstore.diff(*stores)
    was, now = ([*(store.changed(families=False) if store.families else store)] for store in stores)
    known, remaining = vertices_of(old), vertices_of(new)
    assert {cut.side for cut in found.new_cuts} == {
        cut.side for cut in now if value_of(old, cut.side) > cut.value or cut.side - known
    }
    assert {cut.side for cut in found.cured_cuts} == {
        cut.side for cut in was if value_of(new, cut.side) > cut.value and cut.side <= remaining
    }
    assert set(found.stranded) == known - remaining
    assert {edge[:3] for edge in found.added} == set(new) - set(old)
    assert {edge[:3] for edge in found.removed} == set(old) - set(new)
    if kind:
        rows = {
            (v, connectivity(old, 0, v), connectivity(new, 0, v)) for v in known | remaining if v
        }
        assert set(found.vertices) == {row for row in rows if row[1] != row[2]}
    if "supply" in kind:
        elements = [*(("edge", edge) for edge in new), *(("vertex", v) for v in remaining)]
        worse = {
            e for e in elements if cut_off(new, *e, remaining) > cut_off(old, *e, known & remaining)
        }
        causes = (each.causes[0] for each in found.single_failures)
        assert {(kind, new[at] if kind == "edge" else at) for kind, at in causes} == worse


def test_each_way_to_be_weaker_counts_by_itself():
    def weaker(old, new):
        assert not cutstore.diff(new, old).weaker and not cutstore.diff(old, old).weaker
        return cutstore.diff(old, new)

    ring = {"graph": cycle(4), "supply": [0], "max_value": 0}
    found = weaker(*(cutstore.build(unavailability=p, **ring) for p in (0.01, 0.02)))
    assert found.weaker and found.expected_loss[1].value > 3 * found.expected_loss[0].value
    found = weaker(*(cutstore.build(rating=rating, **ring) for rating in (3, 2)))
    assert found.weaker and [each.causes for each in found.single_shortfalls] == [
        (("edge", 0),),
        (("edge", 3),),
    ]
    assert weaker(*(cutstore.build(supply_limit=limit, **ring) for limit in (4, 3))).weaker
    frame = pd.DataFrame(cycle(4), columns=["source", "target", "weight"])
    ducts = (frame.assign(duct=list(each)) for each in ("abcd", "abca"))
    found = weaker(*(cutstore.build(each, supply=[0], group="duct") for each in ducts))
    assert found.weaker and [each.groups for each in found.single_failures] == [("a",)]
    assert weaker(
        cutstore.build(cycle(4), supply=[0, 2]), cutstore.build(cycle(4), supply=[0])
    ).weaker
    town = cutstore.build(EXAMPLES / "town.inp", supply="auto", valves=EXAMPLES / "town_valves.csv")
    found = weaker(town, town.changed(stuck=[("P-5", "Market")]))
    assert found.weaker and not (found.vertices or found.new_cuts)


def test_restoring_a_site_makes_nothing_weaker():
    store = cutstore.build([*cycle(4), (2, 4, 1), (4, 5, 1)], supply=[0], max_value=3)
    dark = store.changed(down=[(2, 4)])
    assert cutstore.diff(store, dark).stranded == (4, 5)
    found = cutstore.diff(dark, store)
    assert not found.weaker and list(found.vertices) == [(4, 0, 1), (5, 0, 1)]


def test_one_label_of_text_does_not_make_every_vertex_new(read):
    old, new = (read(f"from,to\n1,2\n2,3\n3,1\n{more}") for more in ("", "1,x\nx,2\n"))
    found = cutstore.diff(cutstore.build(old), cutstore.build(new))
    assert not found.stranded and not found.removed and len(found.added) == 2


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        ({"graph": cycle(4), "supply": [0]}, "part demand from supply"),
        ({"graph": cycle(4), "separating": (0, 1)}, "between 0 and 1"),
        ({"graph": [("a", "b")]}, "no vertex has service in both"),
        ({"graph": cycle(4, 7)}, "their weights"),
        ({"graph": cycle(4), "demand": {0: 5}}, "count demand"),
    ],
)
def test_stores_that_cannot_be_compared(other, reason):
    with pytest.raises(cutstore.InputError, match=reason):
        cutstore.diff(cutstore.build([edge[:2] for edge in cycle(4)]), cutstore.build(**other))


def test_the_lists_are_tables_that_outlive_the_stores(build, tmp_path):
    old = build([*cycle(5), (4, 5, 1)], supply=[0], max_value=2)
    old.changed(tmp_path / "new.cutstore", down=[(0, 1), (4, 5)], add=[(3, 4)]).close()
    found = cutstore.diff(old.path, tmp_path / "new.cutstore")
    for name in ("vertices", "new_cuts", "cured_cuts", "single_failures"):
        rows = getattr(found, name)
        assert len(rows.to_pandas()) == len(rows)
        for suffix in ("csv", "xlsx", "sqlite"):
            assert rows.export(tmp_path / f"{name}.{suffix}") == len(rows)
    assert pd.read_csv(tmp_path / "vertices.csv").values.tolist() == [
        list(row) for row in found.vertices
    ]
    copy = pickle.loads(pickle.dumps(found))
    assert copy.weaker and copy.new_cuts == found.new_cuts and "weaker" in repr(copy)


def test_the_command(build, tmp_path):
    options = {"supply": [0], "max_value": 2, "unavailability": 0.01}
    ring, path = (str(build(edges, **options).path) for edges in (cycle(6), cycle(6)[:5]))
    run = CliRunner().invoke
    done = run(app, ["diff", ring, path, "--new-cuts", str(tmp_path / "new.csv")])
    assert done.exit_code == 1 and done.stdout.startswith("Weaker: ")
    assert "Edges removed: 5-0 #5" in done.stdout and "The expected loss goes from" in done.stdout
    assert len(pd.read_csv(tmp_path / "new.csv")) == 5
    done = run(app, ["diff", path, ring])
    assert done.exit_code == 0 and done.stdout.startswith("Not weaker: ")
    fields = json.loads(run(app, ["diff", ring, path, "--json", "--limit", "1"]).stdout)
    assert fields["weaker"] and fields["new_cuts"]["count"] == 5
    assert fields["new_cuts"]["first"][0]["side"] == [1, 2, 3, 4, 5]
    assert run(app, ["diff", ring, str(build(cycle(6)).path)]).exit_code == 2
