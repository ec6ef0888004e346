"""The expected shortfall, against a sum over every state and against a published figure."""

import itertools
import json
import math
import pickle
import random

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import pytest
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")


def unserved(edges, demand, limits, dead=()):
    """By networkx's maximum flow. Each edge is (u, v, rating)."""
    graph = nx.DiGraph()
    graph.add_nodes_from(("source", "sink"))
    arcs = [arc for u, v, most in edges for arc in ((u, v, most), (v, u, most))]
    arcs += [("source", v, most) for v, most in limits.items()]
    for u, v, most in [*arcs, *((v, "sink", amount) for v, amount in demand.items())]:
        if u not in dead and v not in dead:
            graph.add_edge(
                u, v, capacity=most + graph.get_edge_data(u, v, {"capacity": 0})["capacity"]
            )
    return sum(demand.values()) - nx.maximum_flow_value(graph, "source", "sink")


@pytest.mark.parametrize("seed", range(8))
def test_it_allows_for_every_state_of_edges_vertices_and_groups(seed):
    rng, p = random.Random(seed), [1e-6, 1e-3, 0.05, 0.4][seed % 4]
    edges = [(u, v, rng.randint(2, 9)) for u, v, _ in [*oracle.cycle(4), (0, 2, 1), (0, 2, 1)]]
    demand, limits = {v: rng.randint(0, 4) for v in range(4)}, {0: 9, 1: 3}
    frame = pd.DataFrame(edges, columns=["source", "target", "mva"]).assign(
        duct=[*"aa", *[None] * 4]
    )
    roles = {"supply": limits, "demand": demand, "supply_limit": limits, "rating": "mva"}
    store = cutstore.build(frame, group="duct", duplicates="parallel", **roles)
    risk = pickle.loads(pickle.dumps(store.risk(p, vertices={1: p}, groups=p)))
    exact = 0
    for *down, vertex, duct in itertools.product((0, 1), repeat=8):
        left = [edge for at, edge in enumerate(edges) if not down[at] and not (duct and at < 2)]
        count = sum(down) + vertex + duct
        exact += p**count * (1 - p) ** (8 - count) * unserved(left, demand, limits, [1] * vertex)
    value, low, high, _ = risk.shortfall
    assert low <= exact <= high and high - low <= 0.0201 * value and value >= risk.lost.value


def generating_units():
    """The IEEE Reliability Test System of 1979 at its peak, as (count, MW, unavailability)."""
    kinds = [(5, 12, 0.02), (4, 20, 0.1), (6, 50, 0.01), (4, 76, 0.02), (3, 100, 0.04)]
    kinds += [(4, 155, 0.04), (3, 197, 0.05), (1, 350, 0.08), (2, 400, 0.12)]
    sizes, chances = zip(
        *((size, p) for count, size, p in kinds for _ in range(count)), strict=True
    )
    roles = {"supply": range(32), "demand": {"load": 2850}, "supply_limit": dict(enumerate(sizes))}
    return cutstore.build([(at, "load") for at in range(32)], **roles), sizes, np.array(chances)


def test_the_published_figure_of_the_reliability_test_system():
    store, _, chances = generating_units()
    found = store.risk(dict(enumerate(chances)), precision=0.03).shortfall
    assert found.low <= 14.69 <= found.high


@pytest.mark.heavy
@pytest.mark.parametrize("scale", [0.01, 0.2, 1])
def test_the_intervals_seldom_miss(scale):
    """A 99% interval misses more than 3 of 100 times with a probability under 2%."""
    (store, sizes, chances), available = generating_units(), np.ones(1)
    for size, p in zip(sizes, scale * chances, strict=True):
        available = np.convolve(available, np.r_[p, np.zeros(size - 1), 1 - p])
    exact = available @ np.maximum(2850 - np.arange(len(available)), 0)
    given = dict(enumerate(scale * chances))
    found = [store.risk(given, precision=0.05, seed=seed).shortfall for seed in range(100)]
    assert sum(not each.low <= exact <= each.high for each in found) <= 3


def test_rare_splits_of_many_edges_are_not_missed(monkeypatch):
    monkeypatch.setattr("cutstore.failures.risk.estimator.WORK_LIMIT", 2**22)
    risk = cutstore.build(oracle.torus(8, 8), supply=[0], rating=1000).risk(1e-4)
    assert risk.shortfall.value == pytest.approx(126e-16, rel=0.02)


def test_segments_and_one_way_links_count(read):
    model = "[JUNCTIONS]\nA 0 1\nB 0 2\n[RESERVOIRS]\nR 5\n[PIPES]\na R A 1 9 9\nb A B 1 9 9\n"
    graph = read(model + "c B R 1 9 9 0 CV\n", "model.inp")
    valves = pd.DataFrame({"link": [*"abc"], "node": [*"RBR"]})
    store = cutstore.build(graph, supply="auto", rating=9, valves=valves)
    assert store.risk({"a": 0.5, "b": 0, "c": 0}).shortfall.value == pytest.approx(1.5, rel=0.01)


@pytest.fixture
def town(build):
    """Either circuit alone leaves 40 MW unserved."""
    lines = [("plant", "town"), ("plant", "town"), ("town", "farm")]
    sites = pd.DataFrame({"id": ["plant", "town", "farm"], "load (MW)": [0, 99, 1]})
    roles = {"vertices": sites, "demand": "load (MW)", "rating": 60, "unavailability": 0.001}
    return build(lines, supply=["plant"], **roles)


def test_the_elements_are_ranked_by_their_share(town):
    risk = town.risk()
    assert risk.elements()[0].name == 2
    ranked = risk.elements(by="shortfall")
    assert [each.name for each in ranked] == [0, 1, 2]
    assert ranked[0].share == pytest.approx(40 / 81, rel=0.01)
    without = cutstore.build(oracle.cycle(4), supply=[0]).risk(0.1)
    assert without.shortfall is None
    for by in ("shortfall", "size"):
        with pytest.raises(cutstore.InputError):
            without.edges(by=by)


def test_the_commands_lead_with_it(town, tmp_path):
    def run(*arguments):
        return CliRunner().invoke(app, list(map(str, arguments))).stdout

    assert run("risk", town.path).startswith("Expected shortfall  71")
    fields = json.loads(run("risk", town.path, "--json", "--shortfall-shares", tmp_path / "s.csv"))
    assert math.isclose(fields["shortfall"]["value"], 0.081, rel_tol=0.01)
    assert list(pd.read_csv(tmp_path / "s.csv").name) == [0, 1, 2]
    (tmp_path / "links.csv").write_text("from,to,cost\ntown,farm,1\n")
    lines = run("reinforce", town.path, tmp_path / "links.csv").splitlines()
    assert lines[0].startswith("The expected shortfall falls by 1.")
    assert "still leaves 40 MW unserved" in lines[1] and "`change --add`" in lines[2]
    fields = json.loads(run("reinforce", town.path, tmp_path / "links.csv", "--json"))
    assert math.isclose(fields["shortfall_after"]["value"], 0.08, rel_tol=0.01)
    new = tmp_path / "new.cutstore"
    town.changed(new, add=[("plant", "town", {"rating": 60, "unavailability": 0.001})]).close()
    assert "The expected shortfall goes from 71" in run("diff", town.path, new)
