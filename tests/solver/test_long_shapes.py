"""Graphs long enough for the flow search to cut walks short, take turns and scout."""

import networkx as nx
import numpy as np
import pytest

import cutstore
from cutstore.algorithms.flow.minimum import smallest_by_flows
from cutstore.algorithms.flow.tasks import UNLIMITED, Searchers
from cutstore.algorithms.network import from_edges
from cutstore.runtime.workers import Workers

pytestmark = pytest.mark.heavy


def tube(length):
    return nx.grid_2d_graph(5, length, periodic=(True, False))


def band(length):
    return nx.grid_2d_graph(4, length, periodic=(False, True))


def thin_torus(length):
    return nx.grid_2d_graph(4, length, periodic=True)


def tied_strip(length):
    graph = nx.grid_2d_graph(4, length)
    graph.add_edge((0, 0), (0, length - 1))
    return graph


def necklace(length):
    graph = nx.cartesian_product(nx.path_graph(length), nx.complete_graph(4))
    graph.add_edge((0, 0), (length - 1, 0))
    return graph


SHAPES = pytest.mark.parametrize(
    ("make", "bound"), [(tube, 6), (band, 6), (thin_torus, 6), (tied_strip, 6), (necklace, 6)]
)


@SHAPES
def test_counts_follow_the_line_through_the_scans_of_short_ones(make, bound):
    """No cut is heavy enough to cross the shape twice, so each further column adds as many."""
    options = {"max_value": bound, "minimal": True}
    short, longer = (cutstore.build(make(n), method="treefix", **options).counts() for n in (7, 8))
    expected = {value: count + 593 * (longer[value] - count) for value, count in short.items()}
    for seed in range(3):
        assert cutstore.build(make(600), method="flow", seed=seed, **options).counts() == expected


@pytest.fixture
def steps(monkeypatch):
    """The work of each search so far."""
    search, counts = Searchers.search, []

    def counting(*arguments):
        cuts, work = search(*arguments)
        counts.append(work)
        return cuts, work

    monkeypatch.setattr(Searchers, "search", counting)
    return counts


@SHAPES
def test_steps_follow_the_length(steps, make, bound):
    """Eight times the length would take 64 times the steps if every cut cost a walk."""

    def steps_for(length):
        steps.clear()
        cutstore.build(make(length), max_value=bound, minimal=True, method="flow")
        return sum(count for count in steps if count <= UNLIMITED)

    assert 0 < steps_for(4000) < 16 * steps_for(500)


def test_a_sweep_takes_as_many_steps_a_vertex_on_a_larger_torus(steps):
    def steps_a_vertex(side):
        steps.clear()
        torus = nx.grid_2d_graph(side, side, periodic=True)
        assert cutstore.build(torus, method="flow").counts() == {4: side**2}
        return sum(steps) / side**2

    assert 0 < steps_a_vertex(320) < 1.1 * steps_a_vertex(80)


def test_a_sweep_gives_up_on_a_ring_and_loses_no_cut(steps):
    assert cutstore.build(thin_torus(3000), method="flow").counts() == {4: 12_000}
    assert max(steps) > UNLIMITED


def test_a_sweep_that_gives_up_proves_no_minimum(steps):
    rings = nx.disjoint_union(*[nx.circular_ladder_graph(4000)] * 2)
    rings.add_edges_from((at, 8000 + at) for at in (1000, 3000))
    tails, heads = np.array(rings.edges, np.int32).T.copy()
    network = from_edges(len(rings), tails, heads, np.ones(len(tails), np.int64))
    with Workers(2) as workers:  # contraction would find this cut before the flows
        found = smallest_by_flows(network, 2, 0, UNLIMITED, workers, "")
    assert [(value, len(side)) for value, side in found] == [(2, 8000)]
    assert max(steps) > UNLIMITED
