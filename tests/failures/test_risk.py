"""Risk, against a sum over all states and against closed forms."""

import itertools
import json
import math
import pickle
import random
import signal
import threading
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from failing import random_case
from oracle import cycle, road_like, torus, vertices_of

import cutstore


def exactly(edges, chances, supply, demand):
    """The chance of a split, and the expected loss."""
    order, split, lost = list(dict.fromkeys(end for edge in edges for end in edge[:2])), 0, 0
    for state in itertools.product((False, True), repeat=len(edges)):
        chance = math.prod(p if down else 1 - p for p, down in zip(chances, state, strict=True))
        graph = nx.empty_graph(order)
        graph.add_edges_from(
            e[:2] for e, down in zip(edges, state, strict=True) if e[2] and not down
        )
        parts = sorted(
            nx.connected_components(graph), key=lambda p: (-len(p), min(map(order.index, p)))
        )
        dark = [part for part in parts if not part & supply] if supply else parts[1:]
        split += chance * bool(dark)
        lost += chance * sum(demand[vertex] for part in dark for vertex in part)
    return split, lost


def holds(estimate, exact):
    return estimate.low <= exact * (1 + 1e-9) and exact * (1 - 1e-9) <= estimate.high


@pytest.mark.filterwarnings("ignore:The limit of work")
def test_against_all_states(monkeypatch):
    monkeypatch.setattr("cutstore.failures.risk.estimator.WORK_LIMIT", 2**24)
    held, precise = [], 0
    for seed in range(60):
        rng = random.Random(seed)
        n = rng.randint(3, 6)
        edges = [(rng.randrange(v), v, rng.choice((1, 1, 2))) for v in range(1, n)]
        edges += [(rng.randrange(n), rng.randrange(n), rng.choice((1, 1, 0))) for _ in range(9 - n)]
        scale = rng.choice((0.9, 0.1, 1e-3, 1e-5))
        chances = [rng.choice([0, 1] + [scale * rng.uniform(0.1, 1)] * 20) for _ in edges]
        supply = set(rng.sample(range(n), rng.randint(0, 2)))
        demand = {vertex: rng.choice((0, 1, 2.5, 300)) for vertex in range(n)}
        options = {"max_value": rng.randint(0, 6), "minimal": rng.random() < 0.5}
        store = cutstore.build(edges, supply=supply or None, demand=demand, **options)
        risk = store.risk(dict(enumerate(chances)), precision=0.02)
        precise += risk.precise
        for estimate, exact in zip(
            (risk.split, risk.lost), exactly(edges, chances, supply, demand), strict=True
        ):
            held.append(holds(estimate, exact))
            assert not risk.precise or estimate.value == pytest.approx(exact, rel=0.04)
    assert sum(held) >= len(held) - 3 and precise >= 45


@pytest.mark.parametrize("p", [0.05, 1e-3, 1e-6])
@pytest.mark.parametrize("bound", [1, 2])
@pytest.mark.heavy
def test_a_cycle(p, bound):
    """A vertex i steps from the supply is cut off when both ways round are broken."""
    n, up = 300, math.log1p(-p)
    risk = cutstore.build(cycle(n), supply=[0], max_value=bound).risk(p)
    split = sum(math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(2, n + 1))
    lost = sum(math.expm1(i * up) * math.expm1((n - i) * up) for i in range(n))
    assert risk.precise and holds(risk.split, split) and holds(risk.lost, lost)
    assert risk.split.explained == pytest.approx(1)


@pytest.mark.heavy
def test_searches_and_union_find_agree_on_a_large_network():
    edges, rng = road_like(3, 600), random.Random(0)
    for supply in ([0, 300], None):
        store = cutstore.build(edges, supply=supply, max_value=2, minimal=True)
        for _ in range(8):
            down = rng.sample(range(len(edges)), rng.choice((3, 20, 200)))
            risk, outage = (
                store.risk({row: row in down for row in range(len(edges))}),
                store.outage(down),
            )
            assert (risk.split.value, risk.lost.value) == pytest.approx(
                (int(outage.splits), outage.lost)
            )


def test_large_and_rare():
    risk = cutstore.build(torus(30, 30), max_value=6).risk(1e-3)
    assert risk.precise and holds(risk.split, 900e-12 + 1800e-18)


def test_a_great_loss_above_the_bound_is_found():
    edges = [*torus(30, 30), (0, -1, 1), (5, -2, 1), (6, -2, 1)]
    risk = cutstore.build(edges, supply=[100], demand={-1: 1, -2: 1e9}, max_value=1).risk(1e-4)
    assert risk.precise and holds(risk.lost, 10 + 1e-4)


def test_a_great_loss_beyond_the_limit_of_work_is_not_denied(monkeypatch):
    monkeypatch.setattr("cutstore.failures.risk.estimator.WORK_LIMIT", 2**18)
    monkeypatch.setattr("cutstore.failures.risk.estimator._CHEAP_LISTING", 0)
    edges = [*torus(30, 30), (0, -1, 1), (5, -2, 1), (6, -2, 1)]
    store = cutstore.build(edges, supply=[100], demand={-1: 1, -2: 1e9})
    with pytest.warns(cutstore.CutstoreWarning, match="limit of work"):
        risk = store.risk(1e-4)
    assert risk.precise is False and risk.order == 1 and holds(risk.lost, 10)


def all_states(case, chances, pair):
    """The exact split, loss and downtimes, over the elements that can fail."""
    split, lost, down = 0, 0, dict.fromkeys(case.demand, 0)
    for state in itertools.product((False, True), repeat=len(chances)):
        chance = math.prod(
            p if on else 1 - p for p, on in zip(chances.values(), state, strict=True)
        )
        failed = list(itertools.compress(chances, state))
        dark, gone = set().union(*case.islands(failed)), {v for k, v in failed if k == "vertex"}
        split += chance * bool(gone & set(pair) or case.harm(failed, pair) if pair else dark)
        lost += chance * case.lost(failed)
        for vertex in dark | gone:
            down[vertex] += chance
    return split, lost, down


def test_edges_vertices_and_groups_against_all_states():
    held = []
    for seed in range(45):
        rng, case = random.Random(seed), random_case(seed, seed % 2, vertices=5, extra=3)
        scale, elements = rng.choice((0.8, 0.1, 1e-3, 1e-5)), case.elements()
        chances = {
            e: scale * rng.uniform(0.1, 1) for e in rng.sample(elements, min(9, len(elements)))
        }
        pair = tuple(rng.sample(sorted(case.demand), 2)) if seed % 3 == 0 else None
        edges, vertices, groups = (
            {name: chances.get((kind, name), 0) for kind, name in case.elements([kind])}
            for kind in ("edge", "vertex", "group")
        )
        risk = case.store.risk(edges, vertices=vertices, groups=groups, separating=pair)
        split, lost, down = all_states(case, chances, pair)
        lost = split * case.demand[pair[1]] if pair else lost
        held += [holds(risk.split, split), holds(risk.lost, lost)]
        assert risk.precise
        assert (risk.split.value, risk.lost.value) == pytest.approx((split, lost), rel=0.02)
        if not pair:
            ours = dict.fromkeys(down, 0) | dict(risk.vertices())
            assert ours == pytest.approx(down, rel=0.005, abs=1e-300)
    assert sum(held) >= len(held) - 2


@pytest.mark.heavy
def test_how_often_the_intervals_hold_on_a_ring_of_200():
    """A vertex is served if it is up and either way round is whole, which gives a closed form."""
    n, held = 200, []
    store = cutstore.build(cycle(n), supply=[0])
    for seed in range(60):
        p, q = [(3e-4, 1e-4), (3e-3, 1e-3), (0.02, 0.001), (0.001, 0.02)][seed % 4]
        ways = [(1 - p) ** i * (1 - q) ** (i - 1) for i in range(1, n)]
        served = sum((1 - q) * (a + b - a * b) for a, b in zip(ways, ways[::-1], strict=True))
        risk = store.risk(p, vertices=dict.fromkeys(range(1, n), q), seed=seed, precision=0.02)
        held.append(holds(risk.lost, n - 1 - served))
    assert sum(held) >= 59


def test_the_output_says_when_an_interval_rests_on_the_assumption(build, cli):
    large, small = build(torus(30, 30), supply=[0]), build(cycle(5), supply=[0])
    assert large.risk(1e-3).assumed and not small.risk(1e-3).assumed
    for store, says in ((large, True), (small, False)):
        assert (
            "They assume that" in cli("risk", store.path, "--unavailability", 1e-3).stdout
        ) == says


def ring_downtimes(n, p, q):
    """A vertex is served if it is up and either way round to vertex 0 is whole."""
    ways = {i: (1 - p) ** i * (1 - q) ** (i - 1) for i in range(1, n)}
    return {i: q + (1 - q) * (1 - ways[i]) * (1 - ways[n - i]) for i in ways}


@pytest.mark.parametrize(("n", "p", "q"), [(40, 0.01, 0), (60, 0.004, 0.002), (300, 0.1, 0)])
def test_each_downtime_on_a_ring(n, p, q):
    risk = cutstore.build(cycle(n), supply=[0]).risk(p, vertices=dict.fromkeys(range(1, n), q))
    exact, ranked = ring_downtimes(n, p, q), risk.vertices()
    assert len(ranked) == n - 1 and all(holds(each, exact[each.vertex]) for each in ranked)
    for each in ranked[:20]:
        assert (each.low, each.high) == pytest.approx([each.probability] * 2, rel=0.05)
    assert q or ranked[0].probability <= risk.split.value


@pytest.mark.parametrize("supplied", [True, False])
@pytest.mark.parametrize("scale", [0.6, 0.05, 1e-3])
def test_sampled_downtimes_against_all_states(monkeypatch, supplied, scale):
    monkeypatch.setattr("cutstore.failures.risk.states._MOST_STATES", 1)
    monkeypatch.setattr("cutstore.failures.risk.downtimes._WORK_FOR_ALL", 2**21)
    monkeypatch.setattr("cutstore.failures.risk.downtimes._WORK_FOR_LONGEST", 2**22)
    for seed in range(6):
        rng, case = random.Random(seed), random_case(seed, supplied, vertices=6, extra=3)
        chances = {e: scale * rng.uniform(0.1, 1) for e in rng.sample(case.elements(), 6)}
        chances[rng.choice(case.elements(["edge"]))] = seed % 2
        edges, vertices, groups = (
            {name: chances.get((kind, name), 0) for kind, name in case.elements([kind])}
            for kind in ("edge", "vertex", "group")
        )
        ranked = case.store.risk(edges, vertices=vertices, groups=groups, precision=0.1).vertices()
        exact = all_states(case, chances, None)[2]
        assert all(holds(each, exact[each.vertex]) for each in ranked)
        assert ranked[0].probability == pytest.approx(max(exact.values()), rel=0.05)


@pytest.mark.heavy
def test_downtimes_on_a_large_tree_of_rings():
    """So many edges are down at once that the islands are found by searches."""
    edges = [(0, 1 + 3 * leg, 1) for leg in range(2000)]
    edges += [
        (1 + 3 * leg + a, 1 + 3 * leg + (a + 1) % 3, 1) for leg in range(2000) for a in range(3)
    ]
    p = 0.012
    for each in cutstore.build(edges, supply=[0]).risk(p).vertices(50):
        behind = 0 if each.vertex % 3 == 1 else p * (1 - (1 - p) ** 2)
        assert holds(each, p + (1 - p) * behind)


def test_a_wide_interval_and_rough_shares_are_shown(build, cli, tmp_path):
    store = build(torus(30, 30), supply=[0], unavailability=0.25)
    shown = cli("risk", store.path, "--limit", 1, "--precision", 0.2).stdout
    assert "(between " in shown and "These shares are rough" in shown
    top = json.loads(cli("risk", store.path, "--json", "--precision", 0.2).stdout)["vertices"][0]
    assert top["low"] < top["probability"] < top["high"]
    assert "(between " not in (rare := cli("risk", store.path, "--unavailability", 1e-4).stdout)
    assert "rough" not in rare


@pytest.mark.parametrize(
    ("edges", "centre", "p", "lost"),
    [
        ([("A", "B"), ("B", "C")], "B", 1e-3, 1e-6),
        ([(leaf, 9) for leaf in range(5)], 9, 1e-3, 1e-15),
    ],
)
def test_a_loss_that_needs_every_failure_takes_few_samples(edges, centre, p, lost):
    risk = cutstore.build(edges, demand={centre: 1}).risk(p)
    assert risk.precise and risk.samples < 10**5 and risk.lost.value == pytest.approx(lost)


@pytest.mark.heavy
def test_common_failures_on_a_mesh_take_what_plain_sampling_takes(build, cli):
    graph, rng, stages = nx.grid_2d_graph(60, 60), random.Random(0), set()
    store = build(graph)
    risk = store.risk(0.3, precision=0.02, progress=lambda stage, *_: stages.add(stage))
    losses = []
    for _ in range(150):
        left = nx.Graph(edge for edge in graph.edges if rng.random() > 0.3)
        losses.append(3600 - max(map(len, nx.connected_components(left))))
    assert risk.precise and risk.samples < 20_000 and "Sampling" in stages
    assert risk.lost.value == pytest.approx(sum(losses) / 150, rel=0.06)
    shown = cli("risk", store.path, "--unavailability", 0.3, "--limit", 0).stdout
    assert "the states which no sample met" in shown


def test_an_outage_within_a_larger_one_is_counted_once():
    """The duct cuts off `big` by itself, so the edge beside it gets no share of that loss."""
    links = [("s", "big", {"duct": "D"}), ("s", "a", {"duct": "D"}), ("s", "a", {})]
    store = cutstore.build(links, group="duct", supply=["s"], demand={"big": 1000, "a": 1})
    risk = store.risk({0: 0, 1: 0, 2: 0.5}, groups=1e-3)
    assert risk.edges()[0].share == pytest.approx(0.5 / 1000.5)


def test_a_risk_of_nothing_needs_no_samples():
    store = cutstore.build(torus(20, 20), supply=[0])
    tree = set(map(frozenset, nx.bfs_edges(nx.Graph(e[:2] for e in torus(20, 20)), 0)))
    chances = {row: 0.1 * (frozenset(e[:2]) not in tree) for row, e in enumerate(torus(20, 20))}
    for risk in (store.risk(0), store.risk(chances)):
        assert (risk.split, risk.lost.high, risk.samples, risk.precise) == (
            (0, 0, 0, 1),
            0,
            0,
            True,
        )


def test_a_vertex_that_is_always_down_is_never_cut_off():
    risk = cutstore.build([(0, 1)], supply=[0]).risk(0.1, vertices={1: 1})
    assert (risk.split.high, risk.lost.value, risk.samples) == (0, 1, 0)


def test_groups_and_vertices_are_ranked_beside_edges_and_never_ignored_in_silence():
    links = [("s", "a", {"duct": "D"}), ("s", "a", {"duct": "D"}), ("a", "b", {})]
    store = cutstore.build(links, group="duct", supply=["s"], demand={"a": 1, "b": 10})
    with pytest.warns(cutstore.CutstoreWarning, match="1 group .* ignores them"):
        assert store.risk(1e-4).kinds == ("edge",)
    risk = store.risk(1e-4, vertices={"a": 2e-4}, groups={"D": "0.1%"})
    assert [each[:2] for each in risk.elements(3)] == [("group", "D"), ("vertex", "a"), ("edge", 2)]
    assert risk.lost_at_failed_vertices == pytest.approx(2e-4)
    assert risk.elements(kind="vertex")[0].share == pytest.approx(22 / 142, rel=0.01)
    assert repr(pickle.loads(pickle.dumps(risk))).startswith(
        "<Risk: split with probability 0.0013 (68"
    )


DATA = pd.DataFrame(
    {"from": ["s", "a", "a"], "to": ["a", "b", "b"], "duct": ["D", "D;E", "E"], "km": [2, 4, 4]}
).assign(up=["99.9%", "99.8 %", "0.998"], rate=[0.5, 1, 1], dig=[0.01, 0.03, 0.02])


@pytest.mark.parametrize(
    ("options", "edges", "vertices", "groups"),
    [
        ({"availability": "up"}, [0.001, 0.002, 0.002], None, 0),
        ({"availability": {"edge": "99.9%", "vertex": {"a": 0.99}}}, [0.001] * 3, {"a": 0.01}, 0),
        ({"failure_rate": "rate", "repair_hours": 10}, [5 / 8771, 10 / 8776, 10 / 8776], None, 0),
        (
            {"failure_rate": 0.1, "length": "km", "repair_hours": "km"},
            [0.4 / 8766.4, 1.6 / 8767.6, 1.6 / 8767.6],
            None,
            0,
        ),
        ({"group_unavailability": "dig"}, [0] * 3, None, {"D": 0.01, "E": 0.02}),
        (
            {"group_unavailability": {"E": 0.1}, "vertex_unavailability": 0.01},
            [0] * 3,
            0.01,
            {"E": 0.1},
        ),
        ({"failure_rate": {"vertex": 2}, "repair_hours": {"vertex": 3}}, [0] * 3, 6 / 8772, 0),
    ],
)
@pytest.mark.filterwarnings("ignore:The store has 2 groups")
def test_a_store_keeps_probabilities_in_the_forms_that_operators_have(
    build, options, edges, vertices, groups
):
    common = {"group": "duct", "supply": ["s"], "unweighted": True}
    kept = build(DATA, **common, **options)
    asked = build(DATA, **common).risk(dict(enumerate(edges)), vertices=vertices, groups=groups)
    assert kept.risk().lost.value == pytest.approx(asked.lost.value, rel=1e-6)
    assert any("are down with probability" in note for note in kept.info()["notes"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"failure_rate": "rate"}, "failure_rate= together with repair_hours="),
        ({"availability": 0.9, "unavailability": 0.1}, "either an unavailability"),
        ({"availability": {"pipe": 0.9}}, "the kind 'pipe'"),
        ({"availability": "km"}, "has 2 in 'km'"),
        ({"failure_rate": -1, "repair_hours": 1}, "0 or more"),
        ({"group_unavailability": 0.1}, "no groups"),
        ({"group_unavailability": {"X": 0.1}, "group": "duct"}, "no such group"),
        ({"group_unavailability": "dig", "group": "km"}, "Group 4 has different figures"),
    ],
)
def test_probabilities_that_are_refused(options, message):
    with pytest.raises(cutstore.InputError, match=message):
        cutstore.build(DATA, unweighted=True, **options)


def test_the_command_with_rates_vertices_and_a_pair(cli, tmp_path):
    DATA.to_csv(tmp_path / "net.csv", index=False)
    rates = "--failure-rate", "rate", "--repair-hours", "10", "--availability", "vertex=99.9%"
    built = cli("build-index", "net.csv", "--unweighted", "--group", "duct", *rates).stdout
    assert "from 'rate' failures a year and '10' hours of repair" in built
    shown = cli("risk", "net.cutstore", "--separating", "s", "b", "--group-unavailability", 0)
    assert "s and b cannot reach each other" in shown.stdout and not shown.stderr
    assert "failures of edges and vertices; groups are taken never to fail" in shown.stdout
    assert "given twice" in cli("build-index", "net.csv", *rates, "--repair-hours", "edge=3").stderr


def test_rankings():
    edges = [("s", "a"), ("a", "b"), ("a", "b"), ("s", "c")]
    store = cutstore.build(edges, supply=["s"], demand={"a": 1, "b": 1000, "c": 5}, max_value=4)
    risk = store.risk({("s", "a"): 1e-6, ("a", "b"): 1e-2, 3: 1e-3})
    total = 1001e-6 + 0.1 + 0.005
    assert [each.edge.id for each in risk.edges()] == [1, 2, 3, 0]
    assert risk.edges(limit=1)[0].share == pytest.approx(0.1 / total, rel=0.01)
    assert dict(risk.vertices()) == pytest.approx({"c": 1e-3, "b": 101e-6 - 1e-10, "a": 1e-6})
    plain = cutstore.build([(0, 1), (1, 2), (2, 3), (2, 4)]).risk(1e-3)
    path = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (2, 4, 1)]
    assert dict(plain.vertices()) == pytest.approx(
        {v: exactly(path, [1e-3] * 4, set(), [v == u for u in range(5)])[1] for v in range(5)}
    )


def test_the_same_seed_gives_the_same_figures():
    store = cutstore.build(road_like(1), max_value=2)
    one, two, other = (
        store.risk(0.02, threads=n, seed=s).lost for n, s in ((1, 5), (3, 5), (1, 6))
    )
    assert one == two != other


def test_a_store_of_format_1():
    edges = [*cycle(7), (0, 1, 1), (2, 5, 1)]
    with cutstore.open(Path(__file__).parents[1] / "data" / "format1.cutstore") as store:
        assert holds(store.risk(0.01).split, exactly(edges, [0.01] * 9, set(), [1] * 7)[0])
        assert next(iter(store)).probability is None


def test_the_cuts_that_are_likely_enough(build):
    rng = random.Random(1)
    edges = [(u, v, rng.choice((0.1, 0.1, 0.01, 0.001))) for u, v, _ in torus(3, 3)] + [(1, 5, 0)]
    rows = [(u, v, {"p": p}) for u, v, p in edges]
    store = build(rows, unavailability="p", min_probability=1e-9, supply=[0])
    sides = (
        frozenset(each)
        for size in range(1, 9)
        for each in itertools.combinations(vertices_of(edges) - {0}, size)
    )
    chances = {
        side: math.prod(p for u, v, p in edges if (u in side) != (v in side)) for side in sides
    }
    expected = {side: chance for side, chance in chances.items() if chance > 0.99e-9}
    assert len(expected) > 3
    assert {
        cut.side: pickle.loads(pickle.dumps(cut)).probability for cut in store
    } == pytest.approx(expected, rel=1e-9, abs=0)
    assert store.risk().split.value == pytest.approx(sum(expected.values()), rel=0.05)
    store.verify(deep=True)


@pytest.mark.parametrize(
    ("built", "asked", "message"),
    [
        ({}, {}, "no probabilities"),
        ({}, {"unavailability": 1.5}, "from 0 to 1"),
        ({}, {"unavailability": math.nan}, "from 0 to 1"),
        ({}, {"unavailability": {0: 0.1}}, "for 1 of the edges, such as b-c"),
        ({}, {"unavailability": {0: -1, 1: 0}}, "unavailability of 0 is -1"),
        ({}, {"unavailability": 0.1, "precision": 0}, "precision"),
        ({"unavailability": "p"}, {}, "Edge b-c #1 has nothing"),
        ({"unavailability": "q"}, {}, "has 2 in 'q'"),
        ({"min_probability": 1e-9}, {}, "needs each edge's chance"),
        ({"min_probability": 0, "unavailability": 0.1}, {}, "every cut"),
        ({"min_probability": 0.1, "alpha": 2}, {}, "only one"),
    ],
)
def test_refusals(built, asked, message):
    with pytest.raises(cutstore.InputError, match=message):
        cutstore.build([("a", "b", {"p": 0.1, "q": 2}), ("b", "c", {})], **built).risk(**asked)


def test_ctrl_c(monkeypatch):
    store = cutstore.build(torus(20, 20))
    store.risk(0.3, precision=1)
    monkeypatch.setattr("cutstore.failures.risk.estimator.WORK_LIMIT", 2**60)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        store.risk(0.3, precision=1e-9)


def test_command(cli, tmp_path):
    (tmp_path / "net.csv").write_text("from;to;down\nplant;a;0,001\na;b;0,002\n")
    cli(
        "build-index",
        "net.csv",
        "--supply",
        "plant",
        "--unavailability",
        "down",
        "--min-probability",
        1e-6,
    )
    shown = cli("risk", "net.cutstore").stdout
    assert "0.002998" in shown and "1,577 minutes a year" in shown and "a-b #2" in shown
    other = json.loads(cli("risk", "net.cutstore", "--unavailability", 0.5, "--json").stdout)
    assert other["lost"]["value"] == pytest.approx(1.25, rel=0.02)
