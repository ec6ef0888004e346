"""The cactus, against every partition of small graphs whose minimum cuts nest and cross."""

import itertools
import json
import math
import pickle
import random

import networkx as nx
import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")


def tours(size, count, rng, weight=1):
    """The sum of tours that differ by reversed stretches, as in a subtour LP."""
    order, edges = rng.sample(range(size), size), []
    for _ in range(count):
        edges += [(u, v, weight) for u, v in itertools.pairwise([*order, order[0]])]
        start, stop = sorted(rng.sample(range(size + 1), 2))
        order[start:stop] = order[start:stop][::-1]
    return edges


small_graphs = oracle.graphs() | st.builds(
    tours, st.integers(2, 9), st.integers(1, 3), st.randoms(use_true_random=True)
)


def without_0(sides, edges):
    everything = oracle.vertices_of(edges)
    return [everything - side if 0 in side else side for side in sides]


def drawn_sides(cactus):
    """The sides that removing an edge, or two edges of one cycle, leaves."""
    rings = [list(itertools.pairwise([*cycle, cycle[0]])) for cycle in cactus.cycles]
    drawn = nx.Graph([*cactus.edges, *itertools.chain(*rings)])
    pairs = (pair for ring in rings for pair in itertools.combinations(ring, 2))
    for removed in [*([edge] for edge in cactus.edges), *pairs]:
        part = nx.node_connected_component(nx.restricted_view(drawn, [], removed), 0)
        yield frozenset().union(*(cactus.nodes[at] for at in part))


@given(small_graphs)
def test_it_has_each_minimum_cut_and_no_other(edges):
    cactus, expected = pickle.loads(pickle.dumps(cutstore.cactus(edges))), oracle.small_cuts(edges)
    size = len(oracle.vertices_of(edges))
    assert (cactus.value, cactus.count) == (min(expected.values()), len(expected))
    assert set(without_0(drawn_sides(cactus), edges)) == set(expected)
    cuts = list(cactus.cuts())
    assert len(cuts) == len(expected)
    assert set(without_0((cut.side for cut in cuts), edges)) == set(expected)
    assert all(sum(edge.weight for edge in cut.edges) == cut.value for cut in cuts)
    assert sum(map(len, cactus.nodes)) == size and len(cactus.nodes) <= 2 * size


@given(small_graphs, st.lists(st.integers(0, 9), min_size=9, max_size=9) | st.none())
def test_the_most_balanced_cut(edges, weights):
    vertices, sides = oracle.vertices_of(edges), oracle.small_cuts(edges)
    given_weights = weights and {v: weights[v] for v in vertices if weights[v]}

    def unevenness(side):
        return abs(sum((weights[v] if weights else 1) * (-1) ** (v in side) for v in vertices))

    (side,) = without_0([cutstore.cactus(edges).most_balanced(given_weights).side], edges)
    assert side in sides and unevenness(side) == min(map(unevenness, sides))


@pytest.mark.parametrize("seed", range(12))
def test_larger_graphs_have_the_cuts_of_a_store(seed):
    rng = random.Random(seed)
    weight = [1, 0.1, 1 / 3, math.pi][seed % 4]
    edges = [
        (u, v, w * (1 + (seed % 4 == 3) * rng.uniform(-1e-13, 1e-13)))
        for u, v, w in tours(40, rng.randint(2, 9), rng, weight)
    ]
    cactus, store = cutstore.cactus(edges), cutstore.build(edges)
    assert (cactus.value, cactus.count) == (pytest.approx(store.min_cut_value), len(store))
    assert set(without_0(drawn_sides(cactus), edges)) == set(oracle.stored_cuts(store))


def test_a_long_ring_of_double_circuits_is_one_cycle():
    edges = np.array(oracle.cycle(12_000) * 2)
    cactus = cutstore.cactus(edges)
    assert (cactus.count, len(cactus.cycles), cactus.edges) == (math.comb(12_000, 2), 1, ())
    assert len(cactus.most_balanced().side) == 6000 and next(cactus.cuts()).value == 4


@given(small_graphs, st.sampled_from(["supply", "families", "pair"]))
def test_a_store_gives_its_graph_with_the_supply_joined(edges, kind):
    supply = set(range(len(oracle.vertices_of(edges)) // 2)) if kind != "pair" else set()
    options = (
        {"supply": supply, "families": kind == "families"} if supply else {"separating": (0, 1)}
    )
    cactus = cutstore.cactus(cutstore.build(edges, max_value=0, **options))
    cuts = {side: value for side, value in oracle.all_cuts(edges).items() if not side & supply}
    expected = {side for side, value in cuts.items() if value == min(cuts.values())}
    sides = [cut.side for cut in cactus.cuts()]
    assert set(sides if supply else without_0(sides, edges)) == expected


def test_the_drawn_graph_has_the_same_minimum_cuts(tmp_path):
    names = ["<a>&", 'b"', "c\x01", 7, (1, "é"), "f"]
    edges = [(names[u], names[v], w) for u, v, w in [*oracle.cycle(5, 1.5), (0, 5, 3)]]
    cactus = cutstore.cactus(edges)
    cactus.export(tmp_path / "cactus.graphml")
    written, drawn = nx.read_graphml(tmp_path / "cactus.graphml", int), cactus.to_networkx()
    assert nx.utils.edges_equal(written.edges(data=True), drawn.edges(data=True))
    for node, (label,) in drawn.nodes(data="vertices"):
        assert json.loads(written.nodes[node]["vertices"]) == json.loads(json.dumps([label]))
    for again in (drawn, tmp_path / "cactus.graphml"):
        assert cutstore.build(again).counts() == {3: 11} and cactus.count == 11


def test_infinite_weights():
    assert cutstore.cactus([(0, 1, math.inf), (1, 2, 2), (2, 0, 2)]).count == 1
    cactus = cutstore.cactus([(0, 1, math.inf)])
    assert (cactus.value, cactus.count, cactus.nodes) == (math.inf, 0, ({0, 1},))
    assert (cactus.edges, cactus.cycles, list(cactus.cuts())) == ((), (), [])
    with pytest.raises(cutstore.InputError, match="no cut of finite value"):
        cactus.most_balanced()


def test_what_is_refused(tmp_path):
    with pytest.raises(cutstore.InputError, match=r"disconnected.*largest_component="):
        cutstore.cactus([("a", "b"), ("c", "d")])
    with pytest.raises(cutstore.InputError, match="Round the weights"):
        cutstore.cactus([(v, (v + 1) % 9, math.pi * (1 + v * 2e-10)) for v in range(9)])
    cactus = cutstore.cactus(oracle.cycle(5))
    for weights in ({9: 1}, {0: -1}, {0: math.nan}, [1, 2]):
        with pytest.raises(cutstore.InputError):
            cactus.most_balanced(weights)
    with pytest.raises(cutstore.InputError, match=r"End it in \.graphml"):
        cactus.export(tmp_path / "cactus.csv")


@pytest.mark.parametrize(
    ("copies", "options", "offered"),
    [
        (1, {}, {"cactus", "families="}),
        (2, {}, {"cactus"}),
        (2, {"max_value": 4}, {"cactus"}),
        (2, {"alpha": 2}, {"minimal="}),
        (2, {"separating": (0, 15)}, set()),
    ],
)
def test_the_error_for_too_many_cuts_offers_only_what_helps(copies, options, offered):
    with pytest.raises(cutstore.TooManyCutsError) as caught:
        cutstore.build(oracle.cycle(30) * copies, max_cuts=10, **options)
    assert {
        word for word in ("cactus", "families=", "minimal=") if word in str(caught.value)
    } == offered


def test_the_command(tmp_path, build):
    (tmp_path / "ring.csv").write_text("from,to\na,b\nb,c\nc,a\n")
    run, target = CliRunner().invoke, str(tmp_path / "ring.graphml")
    done = run(app, ["cactus", str(tmp_path / "ring.csv"), "-o", target])
    assert (
        done.stdout.startswith("3 minimum cuts of value 2.") and len(nx.read_graphml(target)) == 3
    )
    assert run(app, ["cactus", str(tmp_path / "ring.csv"), "-o", target]).exit_code == 2
    store = str(build(tmp_path / "ring.csv", supply=["a", "b"]).path)
    assert "all the supply on one side" in run(app, ["cactus", store]).stdout
    fields = json.loads(run(app, ["cactus", store, "--json"]).stdout)
    assert (fields["count"], sorted(fields["nodes"])) == (1, [["a", "b"], ["c"]])
