"""The hard families of Chekuri, Goldberg, Karger, Levine and Stein (1997): answers and work."""

import pickle

import networkx as nx
import numpy as np
import pytest

import cutstore
from cutstore.algorithms import minimum_cut
from cutstore.algorithms.flow import bonds, minimum
from cutstore.algorithms.packing.greedy import Packing


def bicycle_wheel(size):
    rim = [(v, (v + 1) % size, size // 2 + 1) for v in range(size)]
    return [*rim, *((v, size + v % 2, 2) for v in range(size)), (size, size + 1, 4)]


def double_cycle(size):
    lighter, heavier = {0, 2, size // 2, size // 2 + 2}, {size - 2, 2, size // 2 - 2, size // 2 + 2}
    outer = [(v, (v + 1) % size, 997 if v in lighter else 1000) for v in range(size)]
    return outer + [(v, (v + 3) % size, 4 if v in heavier else 1) for v in range(size)]


def shuffled(edges, seed):
    """With the generator that people use most, and so with the build's own seed."""
    edges = np.array(edges)
    edges[:, :2] = np.random.default_rng(seed).permutation(edges[:, :2].max() + 1)[edges[:, :2]]
    return edges


FAMILIES = pytest.mark.parametrize("make", [bicycle_wheel, double_cycle])


@FAMILIES
def test_the_minimum_is_that_of_networkx(make):
    graph = nx.Graph()
    graph.add_weighted_edges_from(make(60))
    assert cutstore.min_cut(shuffled(make(60), 0)).value == nx.stoer_wagner(graph)[0]


@pytest.fixture
def work(monkeypatch):
    """A list whose sum is the arcs that flows have scanned, and the edges of each packed tree."""
    steps, smallest, more_cuts, grow = [], minimum._smallest, bonds.Searcher.more_cuts, Packing.grow

    def counted_smallest(*given):
        steps.append((result := smallest(*given)).work)
        return result

    def counted_cuts(searcher, *given):
        before = searcher.work
        try:
            return more_cuts(searcher, *given)
        finally:
            steps.append(searcher.work - before)

    monkeypatch.setattr(minimum, "_smallest", counted_smallest)
    monkeypatch.setattr(bonds.Searcher, "more_cuts", counted_cuts)
    monkeypatch.setattr(Packing, "grow", lambda self: steps.append(self.network.size) or grow(self))
    return steps


@pytest.mark.heavy
@FAMILIES
@pytest.mark.parametrize("seed", range(8))
def test_the_work_for_each_edge_stays_small_at_ten_times_the_size(work, make, seed):
    """A quadratic method would take tens of thousands of steps for each edge of the larger."""
    for size in (2000, 20_000):
        work.clear()
        store = cutstore.build(shuffled(make(size), seed), seed=seed, threads=1)
        assert store.certified and sum(work) <= 600 * 2 * size
    assert make is double_cycle or store.counts() == {size + 4: size + 2}


@pytest.mark.heavy
@FAMILIES
def test_the_turns_do_not_depend_on_the_threads(monkeypatch, make):
    monkeypatch.setattr("cutstore.algorithms.costs.least_flow_cost", lambda _: 1000)
    one, many = (cutstore.min_cut(shuffled(make(1500), 1), threads=count) for count in (1, 16))
    assert one == many


def test_trees_lower_a_bound_that_they_cannot_certify(monkeypatch):
    """Every vertex has a degree far above λ, and neither contraction nor flows may find that."""
    monkeypatch.setattr(minimum_cut._Search, "contract", lambda _: False)
    monkeypatch.setattr(minimum_cut.FlowProof, "search_more_roots", lambda *_: [])
    graph = nx.disjoint_union(nx.complete_graph(90), nx.complete_graph(90))
    graph.add_edges_from((v, 90 + v) for v in range(3))
    assert cutstore.min_cut(graph).value == 3


def test_the_edges_of_a_minimum_cut_are_those_of_the_input_as_it_was():
    edges = np.array([(0, 1, 5), (1, 2, 1)])
    cut = cutstore.min_cut(edges)
    edges[:, 2] = 9
    assert cut.edges == (cutstore.Edge(1, 2, 1, 1),)
    assert pickle.loads(pickle.dumps(cut)) == cut == cutstore.MinCut(1, cut.side, cut.edges)
