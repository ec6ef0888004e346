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
import pytest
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
    monkeypatch.setattr("cutstore.analysis.estimation.WORK_LIMIT", 2**24)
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
    assert risk.split.explained == pytest.approx(bound - 1)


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


def test_a_great_loss_above_the_bound_is_not_denied(monkeypatch):
    monkeypatch.setattr("cutstore.analysis.estimation.WORK_LIMIT", 2**22)
    edges = [*torus(30, 30), (0, -1, 1), (5, -2, 1), (6, -2, 1)]
    store = cutstore.build(edges, supply=[100], demand={-1: 1, -2: 1e9}, max_value=1)
    with pytest.warns(cutstore.CutstoreWarning, match="--max-value 2"):
        risk = store.risk(1e-4)
    assert not risk.precise and holds(risk.lost, 10)


def test_rankings():
    edges = [("s", "a"), ("a", "b"), ("a", "b"), ("s", "c")]
    store = cutstore.build(edges, supply=["s"], demand={"a": 1, "b": 1000, "c": 5}, max_value=4)
    risk = store.risk({("s", "a"): 1e-6, ("a", "b"): 1e-2, 3: 1e-3})
    total = 1001e-6 + 0.1 + 0.005
    assert [each.edge.id for each in risk.edges()] == [1, 2, 3, 0]
    assert risk.edges(limit=1)[0].share == pytest.approx(0.1 / total, rel=0.01)
    assert dict(risk.vertices()) == pytest.approx({"c": 1e-3, "b": 101e-6, "a": 1e-6})
    plain = cutstore.build([(0, 1), (1, 2), (2, 3), (2, 4)]).risk(1e-3)
    assert dict(plain.vertices()) == pytest.approx({0: 2e-3, 1: 1e-3, 3: 1e-3, 4: 1e-3})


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
    monkeypatch.setattr("cutstore.analysis.estimation.WORK_LIMIT", 2**60)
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
