"""Graphs long enough for the flow search to need its heuristics. Each has a test of its work."""

import gc
import re
import weakref

import networkx as nx
import numpy as np
import pytest

import cutstore
from cutstore.algorithms.flow import bonds, minimum, search
from cutstore.algorithms.flow.minimum import FlowProof
from cutstore.algorithms.flow.ranking import ranked
from cutstore.algorithms.flow.tasks import BREADTH_FIRST, IN_LINE, LAST_ATTEMPT, UNLIMITED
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
def work(monkeypatch):
    """Builds by flows on one thread. Returns the arcs scanned, and notes the attempts made."""
    more_cuts, prepare, counts = bonds.Searcher.more_cuts, search._search_all, []

    def counting(searcher, *arguments):
        before, cuts = searcher.work, more_cuts(searcher, *arguments)
        counts.append(searcher.work - before)
        return cuts

    def noting(job, workers):
        run.attempts.append(job.prepared.attempt)
        return prepare(job, workers)

    def run(graph, **options):
        counts.clear()
        run.attempts = []
        run.store = cutstore.build(graph, method="flow", threads=1, **options)
        return sum(counts)

    run.attempts = []
    monkeypatch.setattr(bonds.Searcher, "more_cuts", counting)
    monkeypatch.setattr(search, "_search_all", noting)
    return run


def lattice(rows, columns):
    at = np.arange(rows * columns).reshape(rows, columns)
    steps = (at[1:], at[:-1]), (at[:, 1:], at[:, :-1])
    return np.concatenate([np.column_stack((a.ravel(), b.ravel())) for a, b in steps])


def with_weights(pairs, weights):
    return np.column_stack((pairs, np.maximum(1, np.round(weights)).astype(np.int64)))


def chorded(length):
    return np.vstack((lattice(4, length), np.random.default_rng(5).integers(0, 4 * length, (3, 2))))


def random_clique(size):
    pairs = np.column_stack(np.triu_indices(size, 1))
    return with_weights(pairs, np.random.default_rng(1).integers(1, 100, len(pairs)))


@SHAPES
def test_turns_and_the_core_keep_the_work_linear(work, make, bound):
    """Eight times the length would take 64 times the work if every cut cost a walk."""
    long, short = (
        sum(work(make(length), max_value=bound, minimal=True, seed=seed) for seed in range(4))
        for length in (4000, 500)  # one seed's ratio varies by a factor of six
    )
    assert 0 < long < 16 * short


def test_kept_flows_make_most_rankings_good_and_restarts_leave_the_others(work):
    graph, attempts, counts = chorded(15_000), [], set()
    for seed in range(4):
        assert work(graph, max_value=6, minimal=True, seed=seed) < 1200 * len(graph) * 2
        attempts.append(len(work.attempts))
        counts.add(len(work.store))
    assert (min(attempts), max(attempts) > 1, len(counts)) == (1, True, 1)


def uneven_strip(length):
    pairs = lattice(4, length)
    return with_weights(pairs, np.random.default_rng(1).integers(1, 10, len(pairs)))


def test_what_the_search_keeps_to_undo_stays_near_the_size_of_the_graph(monkeypatch):
    """Under uneven weights, each step on a strip relabels the nodes up to a distant bottleneck."""
    graph, more_cuts, rows = uneven_strip(3000), bonds.Searcher.more_cuts, []

    def measuring(searcher, *arguments):
        rows.append(len(searcher._flow.trail))
        return more_cuts(searcher, *arguments)

    monkeypatch.setattr(bonds.Searcher, "more_cuts", measuring)
    cutstore.build(graph, max_value=25, minimal=True, method="flow")
    assert 0 < max(rows) < 16 * len(graph)


def test_leaders_in_line_tame_a_strip_with_uneven_weights(work, monkeypatch):
    graph, options = uneven_strip(10_000), {"max_value": 25, "minimal": True}
    in_line, counts = work(graph, **options), work.store.counts()
    assert work.attempts[-1] == IN_LINE
    monkeypatch.setattr(search, "ranked", lambda *given: ranked(*given[:-1]))
    assert work(graph, **options) > 2 * in_line
    assert work.store.counts() == counts


def test_the_last_attempt_has_no_allowance(work, monkeypatch):
    graph = chorded(400)
    expected = cutstore.build(graph, max_value=6, minimal=True).counts()
    for name in ("_LEADER_WORK_PER_ARC", "_LEADER_WORK_PER_CUT"):
        monkeypatch.setattr(f"cutstore.algorithms.flow.tasks.{name}", 0)
    work(graph, max_value=6, minimal=True)
    assert (work.attempts, work.store.counts()) == (list(range(LAST_ATTEMPT + 1)), expected)


def test_an_attempt_that_is_given_up_frees_its_memory(monkeypatch):
    search_all, ranks, alive = search._search_all, [], []

    def noting(job, workers):
        ranks.append(weakref.ref(job.prepared.network.ranks))
        alive.append(sum(each() is not None for each in ranks))
        return search_all(job, workers)

    monkeypatch.setattr(search, "_search_all", noting)
    for name in ("_LEADER_WORK_PER_ARC", "_LEADER_WORK_PER_CUT"):
        monkeypatch.setattr(f"cutstore.algorithms.flow.tasks.{name}", 0)
    gc.disable()
    try:
        cutstore.build(chorded(400), max_value=6, minimal=True, method="flow", threads=1)
    finally:
        gc.enable()
    # The caller holds the first attempt, and the thread may still be leaving the previous one.
    assert len(alive) == LAST_ATTEMPT + 1 and max(alive) <= 3, alive


def test_scaling_and_heavy_first_tame_uneven_weights(work):
    pairs = lattice(150, 150)
    graph = with_weights(pairs, 100 * np.random.default_rng(3).lognormal(0, 1.5, len(pairs)))
    assert work(graph, max_value=560, minimal=True) < 400 * len(graph)


def test_stars_exits_and_several_paths_a_search_tame_dense_graphs(work):
    graph = random_clique(500)
    assert work(graph, alpha=1.9) < 250 * len(graph)
    assert len(work.store) == 500


def test_a_breadth_first_ranking_takes_as_much_work_a_vertex_on_a_larger_torus(work):
    large, small = (work(nx.grid_2d_graph(n, n, periodic=True)) / n**2 for n in (320, 80))
    assert 0 < large < 1.1 * small
    assert (work.attempts, work.store.counts()) == ([BREADTH_FIRST], {4: 80**2})


def test_a_breadth_first_ranking_is_given_up_on_a_ring_and_loses_no_cut(work):
    work(thin_torus(3000))
    assert (work.attempts, work.store.counts()) == ([BREADTH_FIRST, 0], {4: 12_000})


def test_a_hopeless_bound_is_refused_early_and_one_that_fits_is_not(work):
    """Each edge is a chain of 30, so one cut of the search stands for up to 30⁸ cuts."""
    graph = nx.Graph()
    for u, v in nx.grid_2d_graph(12, 12, periodic=True).edges:
        nx.add_path(graph, [u, *((u, v, at) for at in range(29)), v])
    with pytest.raises(cutstore.TooManyCutsError, match="smallest="):
        work(graph, max_value=8, minimal=True)
    work(tied_strip(300), max_value=6, minimal=True)
    assert work(tied_strip(300), max_value=6, minimal=True, max_cuts=len(work.store))


def test_a_long_search_reports_the_cuts_found_so_far(monkeypatch):
    monkeypatch.setattr("cutstore.runtime.routes.POLL_SECONDS", 0.001)
    stages = set()
    options = {"max_value": 6, "minimal": True, "progress": lambda stage, *_: stages.add(stage)}
    cutstore.build(tied_strip(4000), **options)
    assert any(re.fullmatch(r"Searching by flows \([0-9,]+ found\)", stage) for stage in stages)


@pytest.mark.parametrize("shuffled", [False, True])
def test_a_ranking_that_is_given_up_proves_no_minimum(monkeypatch, shuffled):
    drawn, at_random = [], minimum.at_random
    monkeypatch.setattr(minimum, "at_random", lambda *a, **k: drawn.append(1) or at_random(*a, **k))
    rings = nx.disjoint_union(*[nx.circular_ladder_graph(4000)] * 2)
    rings.add_edges_from((at, 8000 + at) for at in (1000, 3000))
    numbers = np.random.default_rng(1).permutation(16000) if shuffled else np.arange(16000)
    tails, heads = numbers[np.array(rings.edges)].astype(np.int32).T.copy()
    network = from_edges(len(rings), tails, heads, np.ones(len(tails), np.int64))
    with Workers(2) as workers:  # contraction would find this cut before the flows
        found = FlowProof(network, 0).search_more_roots(2, UNLIMITED / 2, workers, "")
    ((value, side),) = found
    assert value == 2
    assert sorted(side) in (sorted(numbers[:8000]), sorted(numbers[8000:]))
    assert drawn


def test_flows_renumber_a_lattice_only_if_its_nodes_are_shuffled():
    pairs = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(60, 60)).edges)

    def mean_gaps(numbers):
        tails, heads = numbers[pairs].astype(np.int32).T.copy()
        given = from_edges(3600, tails, heads, np.ones(len(tails), np.int64))
        return [abs(each.tails - each.heads).mean() for each in (given, minimum._compact(given)[0])]

    before, after = mean_gaps(np.arange(3600))
    assert before == after
    before, after = mean_gaps(np.random.default_rng(1).permutation(3600))
    assert after < 120 < 1000 < before
