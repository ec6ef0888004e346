"""Graphs long enough for the flow search to cut walks short, take turns and scout."""

import networkx as nx
import pytest

import cutstore
from cutstore.algorithms.flow.tasks import Searchers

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


@SHAPES
def test_steps_follow_the_length(monkeypatch, make, bound):
    """Eight times the length would take 64 times the steps if every cut cost a walk."""
    search, steps = Searchers.search, []

    def counting(*arguments):
        cuts, work = search(*arguments)
        steps.append(work)
        return cuts, work

    def steps_for(length):
        steps.clear()
        cutstore.build(make(length), max_value=bound, minimal=True, method="flow")
        return sum(steps)

    monkeypatch.setattr(Searchers, "search", counting)
    assert 0 < steps_for(4000) < 16 * steps_for(500)
