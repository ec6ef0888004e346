"""Choosing new links, against trying every subset of a few candidates."""

import gc
import itertools
import json
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracle import cycle

import cutstore
from cutstore.cli import app
from cutstore.failures.reinforce import cheapest, coverage_program, greedy, highs
from cutstore.failures.reinforce.words import outcome
from cutstore.model import places

GEANT = Path(__file__).parents[2] / "examples" / "geant2012.csv"
pytestmark = pytest.mark.filterwarnings("ignore:.*no candidate crosses")


def random_problem(seed):
    rng = random.Random(seed)
    count = rng.randint(5, 9)
    pairs = [(rng.randrange(v), v) for v in range(1, count)] + [rng.sample(range(count), 2)]
    edges = [(u, v, {"p": rng.choice([0.1, 0.01, 0])}) for u, v in pairs]
    store = cutstore.build(
        edges,
        max_value=2,
        minimal=seed % 3 > 0,
        supply=[0] if seed % 2 else None,
        demand={vertex: rng.randint(0, 9) for vertex in range(count)},
        unavailability="p" if seed % 4 < 2 else None,
        unweighted=True,
    )
    return store, [(*rng.sample(range(count), 2), rng.randint(0, 9)) for _ in range(7)]


def crossed(store, links):
    return {cut for cut in store for u, v, *_ in links if (u in cut.side) != (v in cut.side)}


def worth(cuts):
    return sum(cut.lost * (1 if cut.probability is None else cut.probability) for cut in cuts)


def check(store, offers, links, budget):
    """The gains are as promised, and the choice is allowed."""
    for at, link in enumerate(links):
        assert link[:3] in offers
        assert link.gain == pytest.approx(
            worth(crossed(store, [link]) - crossed(store, links[:at]))
        )
    assert all(one.gain >= other.gain - 1e-12 for one, other in itertools.pairwise(links))
    assert set(links.uncrossed) == set(store) - crossed(store, offers)
    assert (
        crossed(store, links) == crossed(store, offers) if budget is None else links.cost <= budget
    )


@pytest.mark.heavy
@pytest.mark.parametrize("budget", [None, 7])
def test_against_every_subset(budget):
    for seed in range(24):
        store, offers = random_problem(seed)
        links = store.reinforce(offers, budget=budget)
        check(store, offers, links, budget)
        subsets = [each for size in range(8) for each in itertools.combinations(offers, size)]
        results = [(sum(link[2] for link in each), crossed(store, each)) for each in subsets]
        if budget is None:
            assert links.cost == min(cost for cost, cuts in results if cuts == results[-1][1])
        else:
            best = max(worth(cuts) for cost, cuts in results if cost <= budget)
            assert sum(link.gain for link in links) == pytest.approx(best)
            quick = store.reinforce(offers, budget=budget, time_limit=0)
            assert sum(link.gain for link in quick) * (1 + quick.gap) >= best * (1 - 1e-5)
        assert (links.optimal, links.gap) == (True, 0)


@pytest.mark.parametrize("budget", [None, 7])
def test_the_greedy_choice_does_not_depend_on_the_size_of_its_tables(monkeypatch, budget):
    monkeypatch.setattr(highs, "is_installed", lambda: False)
    monkeypatch.setattr(cheapest, "_FIRST_ROWS", 1)
    for seed in range(16):
        store, offers = random_problem(seed)
        offers = [(u, v, cost + at / 97) for at, (u, v, cost) in enumerate(offers)]  # no ties
        check(store, offers, links := store.reinforce(offers, budget=budget), budget)
        assert any(note.startswith("This is the greedy choice") for note in links.notes)
        with monkeypatch.context() as patch:
            patch.setattr(greedy, "_PAIRS_AT_ONCE", 1)
            assert set(store.reinforce(offers, budget=budget)) == set(links)


def ring(size, count):
    rng = random.Random(size)
    offers = [(*rng.sample(range(size), 2), rng.randint(1, 1000)) for _ in range(count)]
    return cutstore.build(cycle(size)), offers


@pytest.mark.heavy
def test_a_ring_against_the_full_programs(monkeypatch):
    from scipy.optimize import LinearConstraint, milp

    store, offers = ring(16, 120)
    matrix = np.array([[(u in cut.side) != (v in cut.side) for u, v, _ in offers] for cut in store])
    costs, worths = [cost for *_, cost in offers], np.array([cut.lost for cut in store])
    exact = {"integrality": 1, "bounds": (0, 1), "options": {"mip_rel_gap": 0}}
    links = store.reinforce(offers)
    assert links.optimal and crossed(store, links) == set(store)
    assert links.cost == round(milp(costs, constraints=LinearConstraint(matrix, 1), **exact).fun)
    rows = LinearConstraint(np.hstack((matrix, -np.eye(len(store)))), 0)
    for budget in (60, 150, 400):
        spent = LinearConstraint([costs + [0] * len(store)], ub=budget)
        best = -milp(np.append([0] * 120, -worths), constraints=[rows, spent], **exact).fun
        links = store.reinforce(offers, budget=budget)
        assert links.optimal and sum(link.gain for link in links) == pytest.approx(best)
        with monkeypatch.context() as patch:
            patch.setattr(coverage_program, "_MOST_ENTRIES", 0)
            links = store.reinforce(offers, budget=budget)
            assert sum(link.gain for link in links) * (1 + links.gap) >= best - 1e-6


@pytest.mark.heavy
@pytest.mark.parametrize("unit", [10**9, 10**11])
def test_a_choice_that_is_just_over_a_large_budget_is_not_the_last_word(unit):
    store = cutstore.build(nx.star_graph(4), supply=[0], demand={1: 11, 2: 10, 3: 10, 4: 12})
    offers = [(0, 1, unit + 1), (0, 2, unit), (0, 3, unit), (0, 4, unit + 2)]
    links = store.reinforce(offers, budget=2 * unit)
    assert links.optimal and {link.target for link in links} == {2, 3}


@pytest.mark.heavy
def test_threads_progress_and_an_interrupt(capfd):
    store, offers = ring(30, 150)
    with ThreadPoolExecutor(2) as pool:
        costs = list(pool.map(lambda _: store.reinforce(offers).cost, range(4)))
    assert len(set(costs)) == 1

    def interrupt(stage, *_):
        if stage == "Choosing links":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        store.reinforce(offers, progress=interrupt)
    assert capfd.readouterr().out == ""


def test_candidates_in_a_table(tmp_path):
    store = cutstore.build(nx.path_graph(4))
    frame = pd.DataFrame(
        {"from": [0, 0, 1], "to": [3, 2, 3], "Cost (EUR)": [9, 2, 3], "km": [1, 4, 4]}
    )
    frame.to_csv(tmp_path / "offers.csv", index=False)
    (tmp_path / "bare.txt").write_text("0 3 9\n0 2 2\n1 3 3\n")
    for table in (frame, tmp_path / "offers.csv", tmp_path / "bare.txt", frame.to_numpy()[:, :3]):
        assert store.reinforce(table).cost == 5
    assert store.reinforce(frame, cost="km")[0] == (0, 3, 1, 4)
    with pytest.warns(cutstore.CutstoreWarning, match="Every candidate costs 1.*'km'"):
        assert len(store.reinforce(frame.drop(columns="Cost (EUR)"))) == 1
    with pytest.warns(cutstore.CutstoreWarning, match="1 cut will stay as weak.*around 3"):
        assert repr(store.reinforce([(0, 2)])).startswith("<1 new link for a cost of 1, ")
    for given, options, message in (
        (None, {}, "no coordinates"),
        ([], {}, "no candidates"),
        ([0, 1], {}, "A candidate is 0"),
        ([(0, 9)], {}, "Unknown vertex 9"),
        ([(0, 1, -2)], {}, "costs -2"),
        ([(0, 1)], {"cost": "km"}, "go with a table"),
        ([(0, 1)], {"budget": -1}, "negative"),
        (frame.assign(price=1), {}, "could be the cost"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            store.reinforce(given, **options)


def test_nearby_vertices_are_offered_at_their_distance(monkeypatch):
    links = cutstore.build(GEANT).reinforce(time_limit=0)
    assert "in kilometres" in str(links.notes) and not links.optimal
    monkeypatch.setattr(places, "find_spec", lambda _: None)
    assert list(cutstore.build(GEANT).reinforce(time_limit=0)) == list(links)
    quarter = places.distances(np.array([[0.0, 0]]), np.array([[10.0, 90]]), degrees=True)
    assert quarter == pytest.approx(10_007.5, rel=1e-4)


def test_the_expected_loss_before_and_after_counts_what_the_store_does_not():
    edges, options = [*cycle(4), (0, 4, 1)], {"supply": [0], "vertex_unavailability": {1: 0.001}}
    links = cutstore.build(edges, unavailability=0.01, **options).reinforce([(4, 2)])
    chances = dict(enumerate([0.01] * 5 + [0]))
    stronger = cutstore.build([*edges, (4, 2, 1)], **options).risk(chances)
    before, after = links.expected_loss()
    assert after.value == pytest.approx(stronger.lost.value, rel=0.02) and before.value > 0.011
    assert links[0].gain == pytest.approx(before.value - after.value, rel=0.05)


def test_the_notes_say_what_stays_weak_and_what_is_hardly_worth_its_cost():
    demand = {1: 5000, 2: 1, 3: 2000, 4: 3000}
    store = cutstore.build(nx.star_graph(4), supply=[0], demand=demand)
    links = store.reinforce([(0, 1, 4), (0, 2, 3), (0, 3, 9)], budget=7)
    assert "remove 50% of the loss" in outcome(links)[0]
    assert "With 1 link fewer, the cost would be 4 and not 7" in links.notes[0]
    assert "together would gain 1.4 times as much" in links.notes[1]


def test_slight_links_are_found_anywhere_in_the_list_and_beside_free_ones():
    """The free link gains a million. Two expensive ones add nothing beside the other paid ones."""
    demand = {1: 10**6, 2: 5000, 3: 2, 4: 1, 5: 40}
    store = cutstore.build(nx.star_graph(5), supply=[0], demand=demand)
    offers = [(0, 1, 0), (0, 2, 10), (0, 3, 500), (0, 4, 400), (0, 5, 1)]
    notes = store.reinforce(offers, budget=1000).notes
    assert "With 2 links fewer, the cost would be 11 and not 911" in notes[0]


@pytest.mark.parametrize(
    ("column", "first_line", "gain"),
    [
        (
            "load (MW)",
            "falls by 9.0%, from 1,927 to 1,753 MWh a year. Of what remains, 1,753",
            "MWh",
        ),
        ("customers", "to 5,260 minutes a year for the average unit of demand", "minutes"),
    ],
)
def test_the_command_leads_with_the_whole_expected_loss(tmp_path, capsys, column, first_line, gain):
    """The site is down 1% of the time, and its one edge 0.1%. So a link removes little."""
    sites = pd.DataFrame({"node": ["s", "a"], column: [0, 20]})
    options = {"unavailability": 0.001, "vertex_unavailability": {"a": 0.01}, "rating": 50}
    path, offers = tmp_path / "s.cutstore", tmp_path / "offers.csv"
    cutstore.build(
        [("s", "a")], path, vertices=sites, demand=column, supply=["s"], **options
    ).close()
    offers.write_text("from,to,cost\ns,a,1\n")
    app(["reinforce", str(path), str(offers), "--budget", "5"], standalone_mode=False)
    shortfall, loss, _, _, row, *sentences = capsys.readouterr().out.splitlines()
    assert shortfall.startswith("The expected shortfall falls by 9.")
    assert first_line in loss and row.endswith(f"{gain} a year")
    assert "by connectivity alone" in sentences[0] and len(sentences) <= 3
    assert not any(". " in sentence for sentence in sentences)


def test_a_link_that_only_passes_supply_on_is_not_called_slight():
    """When the hub fails, the town gets supply only through the stub, which has no demand."""
    edges = [("s", "hub"), ("hub", "stub"), ("hub", "town"), ("hub", "shed")]
    demand = {"town": 10**5, "shed": 1}
    store = cutstore.build(edges, supply=["s"], demand=demand, vertex_unavailability={"hub": 0.01})
    links = store.reinforce(
        [("s", "stub", 1), ("stub", "town", 2), ("s", "shed", 4)], budget=7, time_limit=0
    )
    assert not any("would be 0" in note or "would be 2" in note for note in links.notes)
    pytest.importorskip("highspy")  # the greedy choice misses two links that help only together
    offers = [("s", "stub", 0), ("stub", "town", 2), ("s", "shed", 4)]
    assert "cost would be 2 and not 6" in store.reinforce(offers, budget=7).notes[0]


def test_a_report_refuses_candidates_in_place_of_links(tmp_path):
    with pytest.raises(cutstore.InputError, match="not the candidates themselves"):
        cutstore.write_report(cutstore.build(cycle(4)), tmp_path / "r.html", links=[(0, 2)])
    assert not any(tmp_path.iterdir())


def test_the_command(cli, tmp_path):
    cutstore.build(GEANT, tmp_path / "s", max_value=2, minimal=True, unavailability=0.001)
    shown = cli("reinforce", "s", "--budget", 1500, "--report", "links.html").stdout
    assert "No choice among the candidates is better" in shown and "expected loss falls by" in shown
    assert 'id="links"' in (tmp_path / "links.html").read_text()
    (tmp_path / "mine.html").write_text("mine")
    refused = cli("reinforce", "s", "no such table", "--report", "mine.html")
    assert "--force" in refused.stderr and (tmp_path / "mine.html").read_text() == "mine"
    forced = cli("reinforce", "s", "--budget", 0, "--report", "mine.html", "--force")
    assert "budget is too small" in forced.stdout and (tmp_path / "mine.html").stat().st_size > 4
    (tmp_path / "offers.csv").write_text("a;b;cost\nMT;GR;2,5\nMT;ES;3\n")
    result = json.loads(cli("reinforce", "s", "offers.csv", "--json").stdout)
    assert result["lost_after"]["value"] < result["lost_before"]["value"] and result["uncrossed"]
    done = cli("reinforce", "s", "offers.csv", "--format", "csv", "--time-limit", 0)
    assert done.stdout.startswith("source,target,cost,gain\nMT,") and "not known" in done.stderr


@pytest.mark.parametrize("time_limit", [0, 5])
def test_decimal_costs_in_a_mapping_meet_the_budget_exactly(time_limit):
    store = cutstore.build([(0, 1), (0, 2), (0, 3)], supply=[0])
    links = store.reinforce({(0, v): 0.1 for v in (1, 2, 3)}, budget=0.3, time_limit=time_limit)
    assert [link.cost for link in links] == [0.1] * 3
    with pytest.raises(TypeError, match="buget"):
        store.reinforce([(1, 2)], buget=0)


@pytest.mark.parametrize(
    ("labels", "row"),
    [
        ([(0, 0), (0, 1), (1, 1)], '"(0, 0)","[1,1]"'),
        ([("x", 0), ("x", 1), ("y", 1)], "\"('x', 0)\",\"('y', 1)\""),
        ([0.5, 1.0, 2.25], "0.50,2.25"),
        ([1.0, 1.5, 2.0], "1,2.0"),
    ],
)
def test_a_table_names_tuples_and_floats_as_they_print(tmp_path, labels, row):
    store = cutstore.build([labels[:2], labels[1:]])
    (file := tmp_path / "offers.csv").write_text(f"from,to,cost\n{row},3\n")
    assert [link[:3] for link in store.reinforce(file)] == [(labels[0], labels[2], 3)]
    file.write_text("from,to,cost\n9.5,St. Ives,3\n")
    with pytest.raises(cutstore.InputError, match=r"Unknown vertex '9\.5'"):
        store.reinforce(file)


@pytest.mark.parametrize("in_memory", [True, False])
def test_the_result_can_be_pickled(tmp_path, in_memory):
    file = None if in_memory else tmp_path / "s.cutstore"
    with cutstore.build(
        [tuple("ab"), tuple("bc"), tuple("cd")], file, supply=["a"], unavailability=0.01
    ) as store:
        with pytest.warns(cutstore.CutstoreWarning, match="no candidate crosses"):
            links = store.reinforce([("a", "c")])
        pickled = pickle.dumps(links)
        assert (
            pickle.loads(pickle.dumps(pickle.loads(pickled))).expected_loss()
            == links.expected_loss()
        )
    if file:
        gc.collect()  # the copies above opened the file, and Windows cannot remove an open one
        file.unlink()
    copy = pickle.loads(pickled)
    assert (list(copy), copy.notes) == (list(links), links.notes)
    assert [cut.side for cut in copy.uncrossed] == [{"d"}]
