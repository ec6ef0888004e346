"""`changed`, against a build of the edited input."""

import json
import math
import random
import shutil
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from oracle import cycle
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app
from cutstore.model.graph import attributes_of
from cutstore.store import stored_graph

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
EXAMPLES = Path(__file__).parents[2] / "examples"


def links(rng, pairs, prefix):
    rows = [
        (
            f"{prefix}{at}",
            u,
            v,
            rng.randint(1, 2),
            rng.randint(1, 9),
            rng.random() / 9,
            rng.choice("xy"),
        )
        for at, (u, v) in enumerate(pairs)
    ]
    columns = ["id", "source", "target", "weight", "rating", "unavailability", "group"]
    return pd.DataFrame(rows, columns=columns)


def by_name(store):
    """Every stored attribute under the name of its edge or vertex, and the sets of the segments."""
    graph, found = stored_graph(store).graph, {}
    for kind, names in (("edge", graph.edges), ("vertex", graph.vertices)):
        for attribute, declared in attributes_of(kind).items():
            if (values := getattr(graph, attribute)) is not None and declared.encoding:
                values = (
                    graph.demand_scale.amounts(values) * 1.0 if attribute == "demand" else values
                )
                found[attribute] = dict(zip(names, map(str, values), strict=True))
    if graph.valves is not None:
        found["segments"] = {e: set(store.outage(breaks=[e]).edges) for e in graph.edges}
    return found, {name: (graph.group_unavailability or {}).get(name) for name in graph.group_rows}


def answers(store):
    cuts = {(cut.value, cut.lost, cut.members if store.families else cut.side) for cut in store}
    return store.counts(), cuts, store.stranded, store.supply, by_name(store)


@pytest.mark.parametrize("seed", range(30))
def test_it_equals_a_build_of_the_edited_input(seed, tmp_path):
    rng = random.Random(seed)
    size = rng.randint(4, 8)
    pairs = [(v, rng.randrange(v)) for v in range(1, size)]
    old = links(rng, pairs + [rng.sample(range(size), 2) for _ in range(size)], "e")
    old["in_service"] = [at == 0 or rng.random() < 0.7 for at in range(len(old))]
    sites = pd.DataFrame({"id": range(size), "x": range(size), "y": 1})
    sites = sites.assign(demand=[rng.choice([1, 2.5, 7]) for _ in range(size)], p=sites.x / 100)
    sites["kv"] = [110] + [20] * (size - 1)
    valves = [(e.id, end) for e in old.itertuples() for end in e[2:4] if rng.random() < 0.5]
    options = {"supply": [0], "demand": "demand", "rating": "rating", "supply_limit": 20}
    options |= {"unavailability": "unavailability", "vertex_unavailability": "p", "group": "group"}
    options |= {"group_unavailability": {"x": 0.1}, "vertices": sites, "duplicates": "parallel"}
    options |= [{"max_value": 4}, {"alpha": 2, "families": True}, {"smallest": 3}][seed % 3]

    def build(frame, valves, path=None):
        table = pd.DataFrame(valves, columns=["link", "node"])
        return cutstore.build(frame, path, valves=table, largest_component=True, **options)

    with build(old, valves, tmp_path / "old.cutstore") as store:
        served = [edge.id for edge in stored_graph(store).graph.edges]
        down = rng.sample(served[1:], min(len(served) - 1, rng.randint(0, 2)))
        close = [name for name in old.id[~old.in_service] if rng.random() < 0.6]
        stuck, added = valves[1 : rng.randint(1, 3)], links(rng, [rng.sample(range(size), 2)], "n")
        new = pd.concat([old, added.assign(in_service=True)], ignore_index=True)
        new["in_service"] = (new.in_service | new.id.isin(close)) & ~new.id.isin(down)
        ends = [("n0", end) for end in added.loc[0, ["source", "target"]]]
        expected = answers(build(new, [each for each in valves if each not in stuck] + ends))
        assert answers(store.changed(down=down, add=added, close=close, stuck=stuck)) == expected
        with store.changed(tmp_path / "step.cutstore", down=down) as step:
            step.verify(deep=True)
            assert answers(step.changed(add=added, close=close).changed(stuck=stuck)) == expected
            assert answers(step.changed(close=down)) == answers(store)


def test_one_way_links_and_bends_return_with_their_edges(read):
    model = """[JUNCTIONS]\nA 0 1\nB 0 2\nC 0 4\n[RESERVOIRS]\nR 50\n[PIPES]\np1 R A 10 9 9
p2 A B 20 9 9\np3 C B 30 9 9 0 CV\np4 A C 40 9 9\n[COORDINATES]\nR 0 0\nA 10 0\nB 20 5\nC 20 -5
[VERTICES]\np4 12 -9\n"""
    store = cutstore.build(read(model, "model.inp"), supply="auto", max_value=2)
    after = store.changed(down=["p4"])
    assert after.stranded == {"C"} and sum("One-way links" in n for n in after.info()["notes"]) == 1
    assert answers(after.changed(down=["p3"]).changed(close=["p3", "p4"])) == answers(store)


@pytest.mark.parametrize("seed", range(12))
def test_what_an_outage_cuts_off_becomes_stranded(seed):
    rng, graph = random.Random(seed), nx.MultiGraph(nx.random_labeled_tree(9, seed=seed))
    graph.add_edges_from(rng.sample(range(9), 2) for _ in range(3))  # so ids repeat
    for *_, attributes in graph.edges(data=True):
        attributes["duct"] = rng.choice("abcdef")
    store = cutstore.build(graph, group="duct", supply=[0, 1] if seed % 2 else None)
    outage = store.outage(vertices=[rng.randrange(1, 9)], groups=[attributes["duct"]])
    after = store.changed(down=outage)
    assert after.stranded == set(graph) - outage.mainland
    assert answers(after.changed(close=outage.edges)) == answers(store)


def test_a_store_in_which_only_the_supply_is_left_answers_every_question(tmp_path):
    store = cutstore.build([("s", "a"), ("a", "b")], supply=["s"], unavailability=0.1, rating=5)
    with store.changed(tmp_path / "dark.cutstore", down=[("s", "a")]) as after:
        after.verify(deep=True)
        assert (after.stranded, len(after), after.risk().lost.value) == ({"a", "b"}, 0, 0)
        assert not after.outages(["edge", "vertex"], up_to=2) and not after.shortfalls()
        assert [row.value for row in after.connectivity()] == [0, 0, math.inf]
        cutstore.write_report(after, tmp_path / "dark.html")
        assert cutstore.diff(store, after).weaker and not cutstore.diff(after, store).weaker
        assert answers(after.changed(close=[0])) == answers(store)
    for command in ("info", "list", "critical", "clusters", "risk", "cactus"):
        assert run(command, tmp_path / "dark.cutstore").exit_code == 0, command


def test_the_options_of_the_search_stay_unless_they_are_given():
    store = cutstore.build(cycle(6), alpha=2, minimal=True, seed=3, unavailability=0.1)
    assert store.changed(add=cycle(6)).counts() == {4: 15} and store.changed().info()["seed"] == 3
    assert store.changed(max_value=4, minimal=False).counts() == {2: 15, 4: 15}
    assert len(store.changed(families=True)) == 1
    likely = store.changed(min_probability=0.009)
    assert len(likely) == 15 and len(likely.changed(add=[(0, 3, {"unavailability": 0.5})])) == 6


def test_a_pair_store_keeps_its_pair():
    store = cutstore.build([*cycle(4), (0, 4, 1)], separating=(0, 2))
    after = store.changed(down=[(0, 1), (0, 4)])
    assert (after.separating, after.counts(), after.stranded) == ((0, 2), {1: 2}, {4})
    with pytest.raises(cutstore.InputError, match="part 0 from 2"):
        after.changed(down=[(0, 3)])


def test_a_series_still_goes_by_the_rows_of_the_frame():
    frame = pd.DataFrame({"u": [0, 1], "v": [1, 2], "p": [0.5, 0.25]}, index=[1, 0])
    store = cutstore.build(frame, source="u", target="v", supply=[0], unavailability=0)
    after = store.changed(add=[(1, 2)])
    assert after.risk(frame.p).lost.value == pytest.approx(1)


def test_what_is_assumed_for_a_new_edge_is_said(tmp_path):
    edges = [(0, 1, 3), (1, 2, 5), (2, 0, 9), (2, 3, 1)]
    store = cutstore.build(edges, supply=[0], rating=9, unavailability=0.1)
    with pytest.warns(cutstore.CutstoreWarning) as caught:
        after = store.changed(add=[(0, 3), {"source": 1, "target": 3, "weight": 2, "length": 1}])
    said = " ".join(str(each.message) for each in caught)
    assert all(words in said for words in ("weight 5", "any amount", "never fails", "'length'"))
    assert after.outage(vertices=[3]).edges[1:] == ((0, 3, 5, 4), (1, 3, 2, 5))
    assert after.info()["changes"] == ["Added: 0-3 #4, 1-3 #5."]
    links = store.reinforce([(0, 3)], time_limit=0)
    links.export(tmp_path / "links.csv")
    assert answers(store.changed(add=links)) == answers(store.changed(add=tmp_path / "links.csv"))


def test_reinforce_counts_a_tie_with_its_own_probability():
    frame = pd.DataFrame(cycle(3), columns=["source", "target", "weight"])
    frame = frame.assign(in_service=[True, True, False], p=[0.1, 0.1, 0.5])
    store = cutstore.build(frame, supply=[0], demand={2: 1}, unavailability="p")
    links = store.reinforce(time_limit=0)
    assert links.expected_loss()[1].value == pytest.approx(0.19 * 0.5, rel=0.02)
    assert store.changed(add=links).info()["changes"] == ["Closed: 2-0 #2."]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"down": "ab"}, "Give a collection"),
        ({"down": [9]}, "In down: Unknown edge"),
        ({"close": [0]}, "in service already"),
        ({"close": [3]}, "could not keep"),
        ({"stuck": [1]}, "no valves"),
        ({"add": [(0, 9)]}, "In add: Unknown vertex"),
        ({"add": [(0,)]}, "A new edge is"),
        ({"add": [(0, 1, -1)]}, "0 or more"),
        ({"add": [(0, 1, {"unavailability": 2})]}, "from 0 to 1"),
        ({"add": [(0, 1, {"id": 3})]}, "Another edge has the id"),
        ({"supply": [1]}, "no option 'supply'"),
        ({"alpha": 2, "smallest": 1}, "only one"),
    ],
)
def test_bad_changes_are_refused(changes, message, tmp_path):
    frame = pd.DataFrame([*cycle(3), (0, 1, -1)], columns=["source", "target", "weight"])
    frame = frame.assign(in_service=[1, 1, 1, 0])
    store = cutstore.build(frame, supply=[0], unavailability=0.1, duplicates="parallel")
    with pytest.raises(cutstore.InputError, match=message):
        store.changed(tmp_path / "new.cutstore", **changes)
    assert not list(tmp_path.iterdir())
    with pytest.raises(cutstore.InputError, match="all the supply"):
        store.changed(down=store.outage(vertices=[0]))


def test_the_stores_of_earlier_releases_can_be_changed(tmp_path):
    paths = sorted((Path(__file__).parents[1] / "data").glob("*.cutstore"))
    assert paths
    for path in paths:
        with cutstore.open(shutil.copy(path, tmp_path)) as store:
            same = store.changed()
            assert same.counts() == store.counts() and not cutstore.diff(store, same).weaker


def test_an_older_store_says_to_build_again(build, monkeypatch):
    frame = pd.DataFrame(cycle(3), columns=["source", "target", "weight"])
    monkeypatch.setattr("cutstore.storing.idle_arrays", lambda _: {})
    store = build(frame.assign(in_service=[1, 1, 0]))
    stored_graph(store).file.facts["input_notes"] = None
    with pytest.raises(cutstore.InputError, match=r"older store.*Build it again"):
        store.changed(close=[2])


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_the_command(build, tmp_path):
    store = build(EXAMPLES / "town.inp", supply="auto", valves=EXAMPLES / "town_valves.csv")
    new, before = tmp_path / "new.cutstore", store.path.read_bytes()
    changes = "--break", "P-7", "--add", "Market-Hospital", "--stuck", "P-5,Market"
    done = run("change", store.path, "-o", new, *changes, "--max-value", 2)
    assert done.exit_code == 0, done.output
    assert all(words in done.stdout for words in ("Down: segment P-5", "on P-5 beside Market"))
    again = run("change", new, "-o", tmp_path / "again.cutstore", "--close", "P-5", "--json")
    assert json.loads(again.stdout)["changes"][-1].startswith("Closed: P-5")
    assert run("change", store.path, "-o", store.path, "--force").exit_code == 2
    assert run("change", store.path, "-o", new).exit_code == 2 and store.path.read_bytes() == before


@pytest.mark.parametrize(("cell", "weight"), [("NaN", 2), ("", 2), ("inf", math.inf)])
def test_a_missing_weight_of_a_new_edge_is_the_median_and_not_infinite(cell, weight, tmp_path):
    (path := tmp_path / "new.csv").write_text(f"from,to,weight\n0,2,{cell}\n1,3,5\n")
    changed = cutstore.build([(u, v, 2) for u, v, _ in cycle(4)]).changed(add=path)
    assert stored_graph(changed).graph.weights[4:].tolist() == [weight, 5]


@pytest.mark.parametrize("content", ["", "from,to\n"])
def test_a_file_with_no_new_edges_is_refused(content, tmp_path):
    (path := tmp_path / "new.csv").write_text(content)
    with pytest.raises(cutstore.InputError, match="has no edges"):
        cutstore.build(cycle(4)).changed(add=path)


@pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")
def test_a_bare_pair_warns_if_it_is_also_the_ends_of_an_edge():
    store = cutstore.build(cycle(6))
    for question in store.outage, lambda edges: store.changed(down=edges):
        with pytest.warns(cutstore.CutstoreWarning, match=r"two edge ids.* pass \[\(1, 2\)\]"):
            question((1, 2))
    for edges in [1, 2], (1, 3), ((0, 1), (1, 2)):
        assert len(store.outage(edges).causes) == 2
    with pytest.raises(cutstore.InputError, match="no edge joins those two vertices"):
        store.outage([(0, 3)])


def test_a_difference_gives_the_demand_that_lost_its_service(tmp_path):
    """The expected loss falls here, because the site that was most at risk is now dark."""
    edges, old, new = [*cycle(3), (2, 3, 1)], tmp_path / "old", tmp_path / "new"
    options = {"supply": [0], "demand": {1: 1, 2: 2, 3: 763.5}, "unavailability": 0.01}
    with cutstore.build(edges, old, **options) as store:
        store.changed(new, down=[(2, 3)]).close()
    printed = CliRunner().invoke(app, ["diff", str(old), str(new)]).stdout
    assert printed.startswith("Weaker: the new network has no service for 1 vertex (763.5)")
    assert "so a fall is no gain" in printed
