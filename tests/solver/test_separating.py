"""The cuts between two given vertices, against every partition of small graphs."""

import itertools
import json
import math
import random
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import cycle

import cutstore


def between(edges, pair, minimal):
    """The value of each side that holds the second vertex and not the first."""
    graph = nx.Graph(edge[:2] for edge in edges)
    others, cuts = [vertex for vertex in graph if vertex not in pair], {}
    for size in range(len(others) + 1):
        for more in itertools.combinations(others, size):
            side = frozenset((pair[1], *more))
            sides = side, set(graph) - side
            if not minimal or all(nx.is_connected(graph.subgraph(each)) for each in sides):
                crossing = [w for u, v, w in edges if (u in side) != (v in side)]
                if math.inf not in crossing:
                    cuts[side] = sum(Fraction(str(weight)) for weight in crossing)
    return cuts


@pytest.mark.parametrize("minimal", [False, True])
@given(seed=st.integers(0, 2**32))
def test_against_every_partition(minimal, seed):
    rng = random.Random(seed)
    count, weights = (
        rng.randint(4, 9),
        rng.choice([(1,), (1, 2, 5), (0.1, 0.7), (1, 3, 3, math.inf)]),
    )
    pairs = [(rng.randrange(v), v) for v in range(1, count)]
    pairs += [rng.sample(range(count), 2) for _ in range(rng.randint(1, 9))]
    edges, pair = (
        [(*ends, rng.choice(weights)) for ends in pairs],
        tuple(rng.sample(range(count), 2)),
    )
    cuts = between(edges, pair, minimal)
    values = sorted(cuts.values()) or [math.inf]
    least, kth = values[0], values[:4][-1]
    for options, bound in (
        ({"alpha": 2.5}, least * 5 / 2),
        ({"max_value": 3}, 3),
        ({"smallest": 4}, kth),
    ):
        store = cutstore.build(edges, separating=pair, minimal=minimal, seed=seed % 7, **options)
        expected = {side: float(value) for side, value in cuts.items() if value <= bound}
        assert {cut.side: cut.value for cut in store} == expected
        assert (len(store), store.min_cut_value) == (len(expected), float(least))
        assert all(store.lookup(side).size == len(side) for side in expected)
        assert store.lookup(pair) is None
        store.verify(deep=True)
    cut = cutstore.min_cut(edges, separating=pair)
    assert cut.value == float(least) == float(cuts.get(cut.side, math.inf))


def test_weights_that_have_to_be_rounded():
    edges = [
        (0, 1, 1e-9 / 3),
        (1, 2, math.pi),
        (2, 3, math.e),
        (3, 1, math.sqrt(2)),
        (3, 4, 1e12 / 7),
    ]
    store = cutstore.build(edges, separating=(1, 4), minimal=True)
    assert [(cut.side, cut.value) for cut in store] == [
        ({3, 4}, pytest.approx(math.e + math.sqrt(2)))
    ]


def test_disconnected_graphs_and_refusals():
    edges = [*cycle(5), (7, 8, 2)]
    assert cutstore.min_cut(edges, separating=(0, 7)).side == {7, 8}
    assert cutstore.min_cut(edges, separating=(7, 8)).value == 2
    for options, message in (
        ({"separating": (0, 7), "largest_component": True}, "not both in the graph's largest"),
        ({"separating": (0, 9), "largest_component": True}, "Unknown vertex 9"),
        ({"separating": (0, 1), "supply": [0]}, "Both separating"),
        ({"separating": (0, 1), "largest_component": True, "method": "treefix"}, "Only flows"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            cutstore.build(edges, **options)
    with pytest.raises(cutstore.TooManyCutsError):
        cutstore.build(cycle(20), separating=(0, 10), max_cuts=99)


def test_the_commands(cli, tmp_path):
    (tmp_path / "net.csv").write_text("from,to\na,b\nb,c\nc,a\nc,d\n")
    assert "λ = 2 between a and b" in cli("build-index", "net.csv", "--separating", "a", "b").stdout
    assert "does not separate a from b" in cli("query", "net.cutstore", "d").stdout
    assert cli("query", "net.cutstore", "a").returncode == 0
    assert "Only the cuts that separate a from b" in cli("clusters", "net.cutstore").stderr
    cli("report", "net.cutstore")
    assert "separates a from b" in (tmp_path / "report.html").read_text()
    assert json.loads(cli("min-cut", "net.csv", "--separating", "a", "d", "--json").stdout)[
        "side"
    ] == ["d"]
    cli("build-index", "net.csv", "--force")
    said = cli("list", "net.cutstore", "--separating", "a", "b").stderr
    assert "above the store's bound of 1" in said and "--separating a b" in said


def test_questions_about_failures_keep_to_the_pair(build, cli):
    """Between 0 and 2 lie two paths of two edges. The spur to 9 is far weaker, but beside them."""
    store = build([*cycle(4), (3, 9, 1)], separating=(0, 2), unavailability=0.01)
    apart = (1 - 0.99**2) ** 2
    assert store.risk().split.value == pytest.approx(apart, rel=0.01)
    assert "0 and 2 cannot reach each other" in cli("risk", store.path).stdout
    assert not store.outages("edge") and len(store.outages("edge", up_to=2)) == 4
    before, after = store.reinforce([(0, 2)]).expected_loss()
    assert (before.value, after.value) == (pytest.approx(apart, rel=0.01), 0)


@pytest.mark.parametrize("size", [3, 4, 5])
def test_the_limit_counts_only_the_cuts_between_the_two(size):
    """Of a clique's partitions, half part the pair."""
    graph, count = nx.complete_graph(size), 2 ** (size - 2)
    store = cutstore.build(graph, separating=(0, 1), max_value=size**2, max_cuts=count)
    assert len(store) == count
    store.verify(deep=True)
    with pytest.raises(cutstore.TooManyCutsError, match=f"{count - 1} "):
        cutstore.build(graph, separating=(0, 1), max_value=size**2, max_cuts=count - 1)
