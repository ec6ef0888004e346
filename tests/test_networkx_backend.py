"""The backend for networkx, beside networkx's own functions."""

import math
import os
import random
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cutstore

pytestmark = pytest.mark.filterwarnings("error")
SERVED = "stoer_wagner edge_connectivity minimum_edge_cut is_k_edge_connected k_edge_components"


def random_graph(seed):
    """It may be empty or disconnected, and cutstore has no labels for some of its nodes."""
    rng = random.Random(seed)
    count = rng.choice([0, 1, 2, 5, 7, 9, 9])
    graph = nx.gnp_random_graph(count, rng.choice([0.3, 0.6, 0.9]), seed)
    numbers = rng.choice([[0, 1, 5], [0.25, 2.5, 3.0], [np.int64(2), np.int64(7)], [1] * 30 + [-1]])
    for *_, data in list(graph.edges(data=True))[1:]:
        data["weight"] = data["capacity"] = rng.choice(numbers)
    return nx.relabel_nodes(graph, dict(enumerate([object(), frozenset([1]), "1", 2.5, (), print])))


def outcome(function, *arguments, **options):
    try:
        return function(*arguments, **options)
    except (nx.NetworkXException, ValueError) as error:
        return type(error), str(error)


def both(function, *arguments, **options):
    return (outcome(function, *arguments, backend=b, **options) for b in ("cutstore", "networkx"))


@given(st.integers(0, 10**6))
def test_results_types_and_errors_are_those_of_networkx(seed):
    graph = random_graph(seed)
    nodes = [*graph, "unknown"]
    pairs = [(), (nodes[0], None), (nodes[0], nodes[0]), (nodes[0], nodes[-1]), tuple(nodes[-3:-1])]
    for pair in pairs:
        for cutoff in (None, 2):
            ours, theirs = both(nx.edge_connectivity, graph, *pair, cutoff=cutoff)
            assert (ours, type(ours)) == (theirs, type(theirs))
        ours, theirs = both(nx.minimum_edge_cut, graph, *pair)
        if pair or not theirs or isinstance(theirs, tuple):
            assert ours == theirs
        else:
            assert len(ours) == len(theirs) and isinstance(ours, set)
            assert not nx.is_connected(nx.restricted_view(graph, [], ours))
    for k in range(6):
        ours, theirs = both(nx.is_k_edge_connected, graph, k)
        assert (ours, type(ours)) == (theirs, type(theirs))
        ours, theirs = both(nx.k_edge_components, graph, k)
        if k:
            assert iter(ours) is ours
            ours, theirs = ({(type(s), frozenset(s)) for s in each} for each in (ours, theirs))
        assert ours == theirs
    for weight in ("weight", "missing"):
        ours, theirs = both(nx.stoer_wagner, graph, weight)
        assert ours[0] == theirs[0]
        if not isinstance(theirs[0], type):
            value, (one, other) = ours
            assert one and other and {*one} ^ {*other} == {*graph} and isinstance(one, list)
            assert nx.cut_size(graph, one, weight=weight) == value


@given(st.integers(0, 10**6))
def test_a_gomory_hu_tree_has_the_nodes_and_values_of_networkx(seed):
    graph = random_graph(seed)
    if any(capacity < 0 for *_, capacity in graph.edges(data="capacity", default=0)):
        return
    ours, theirs = both(nx.gomory_hu_tree, graph)
    if isinstance(theirs, tuple):
        assert ours == theirs
    else:
        values = [sorted(value for *_, value in t.edges(data="weight")) for t in (ours, theirs)]
        assert list(ours) == list(theirs) and values[0] == values[1]


def test_the_components_of_a_ring_need_no_list_of_its_cuts():
    assert len(list(nx.k_edge_components(weighted(math.nan), 3, backend="cutstore"))) == 100


def test_a_value_has_the_type_of_the_weights_and_follows_their_changes():
    graph = nx.cycle_graph(4)
    graph.add_edge(0, 0, weight=-1)
    for weight in (3, 3.0, 0.1 + 1e-15):
        for u, v in nx.cycle_graph(4).edges:
            graph[u][v]["weight"] = weight  # which leaves the cache of conversions as it is
        value = nx.stoer_wagner(graph, backend="cutstore")[0]
        assert (value, type(value)) == (2 * weight, type(weight))
    assert nx.edge_connectivity(graph, backend="cutstore") == 2


@pytest.fixture
def automatic(monkeypatch):
    """Gives the backend priority, and lists the calls that reach cutstore."""
    calls = []
    for name in ("min_cut", "cut_tree"):
        real = getattr(cutstore, name)
        monkeypatch.setattr(cutstore, name, lambda *a, f=real, **k: calls.append(f) or f(*a, **k))
    before, nx.config.backend_priority = nx.config.backend_priority, ["cutstore"]
    yield calls
    nx.config.backend_priority = before


def test_automatic_use_is_for_graphs_on_which_it_is_quicker(automatic):
    small, large = nx.cycle_graph(5), nx.circular_ladder_graph(60)
    assert nx.stoer_wagner(small)[0] == 2 and nx.is_k_edge_connected(large, 2)
    assert not nx.is_k_edge_connected(large, 4) and not automatic
    assert nx.stoer_wagner(large)[0] == 3 and nx.is_k_edge_connected(large, 3)
    assert len(automatic) == 2


def weighted(weight):
    return nx.Graph((u, v, {"weight": weight}) for u, v in nx.cycle_graph(100).edges)


def own_flow(*arguments, **options):
    return nx.flow.edmonds_karp(*arguments, **options)


@pytest.mark.parametrize(
    ("ask", "expected"),
    [
        (lambda **b: nx.edge_connectivity(nx.cycle_graph(30, nx.DiGraph), **b), 1),
        (lambda **b: nx.edge_connectivity(nx.cycle_graph(30, nx.MultiGraph), **b), 2),
        (lambda **b: nx.edge_connectivity(weighted(1), flow_func=own_flow, **b), 2),
        (lambda **b: nx.edge_connectivity(weighted(1), cutoff=1.5, **b), 1.5),
        (lambda **b: nx.is_k_edge_connected(weighted(1), 1.5, **b), True),
        (lambda **b: nx.stoer_wagner(weighted(Fraction(1, 3)), **b)[0], Fraction(2, 3)),
        (lambda **b: nx.stoer_wagner(weighted(10**400), **b)[0], 2 * 10**400),
    ],
)
def test_what_it_cannot_do_is_left_to_networkx(automatic, ask, expected):
    assert ask() == expected
    with pytest.raises(NotImplementedError):
        ask(backend="cutstore")


def test_networkx_is_never_passed_on_to_cutstore_in_the_other_tests():
    assert "cutstore" in nx.utils.backends.backends and not nx.config.backend_priority.algos


def python(program, folder, **variables):
    done = subprocess.run(
        [sys.executable, "-c", program],
        env=os.environ | variables,
        cwd=folder,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_cutstore_is_not_imported_until_that_pays(tmp_path):
    program = """
import sys, networkx as nx
assert not [name for name in sys.modules if "cutstore" in name]
graph = nx.cycle_graph(100)
assert nx.stoer_wagner(graph)[0] == 2 and "cutstore" not in sys.modules
assert all(nx.stoer_wagner(graph)[0] == 2 for _ in range(100)) and "cutstore" in sys.modules
"""
    python(program, tmp_path, NETWORKX_BACKEND_PRIORITY="cutstore")


@pytest.mark.heavy
def test_the_tests_of_networkx_pass_and_reach_cutstore(tmp_path):
    program = f"""
import sys, pytest, cutstore
reached = set()
def watched(real):
    def call(*arguments, **options):
        result, frame = real(*arguments, **options), sys._getframe()
        while (frame := frame.f_back).f_globals["__name__"] == "cutstore_networkx":
            outermost = frame.f_code.co_name
        reached.add(outermost)
        return result
    return call
cutstore.min_cut, cutstore.cut_tree = watched(cutstore.min_cut), watched(cutstore.cut_tree)
assert pytest.main(["-q", "--pyargs", "networkx.algorithms.connectivity"]) == 0
assert reached == set({SERVED!r}.split()), reached
"""
    python(program, tmp_path, NETWORKX_TEST_BACKEND="cutstore", NETWORKX_FALLBACK_TO_NX="True")
