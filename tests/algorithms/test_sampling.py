"""Builds that accept a failure probability."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from oracle import ALPHAS, clique, graphs, records, small_cuts, stored_cuts, weighted
from test_algorithms import network_of

from cutstore.algorithms import minimum_cut
from cutstore.algorithms.packing import sampling
from cutstore.runtime.workers import Workers

pytestmark = pytest.mark.heavy


def test_sampled_store_says_so_and_scans_fewer_trees(build):
    edges = clique(600)
    certified, sampled = build(edges), build(edges, failure_probability=1e-9, method="treefix")
    assert (certified.certified, certified.failure_probability) == (True, 0)
    assert not sampled.certified
    assert 0 < sampled.failure_probability <= 1e-9
    assert sampled.info()["trees_packed"] < certified.info()["trees_packed"]
    assert stored_cuts(sampled) == stored_cuts(certified)


def test_sampling_against_brute_force(build):
    sampled = []

    @given(edges=graphs(), alpha=ALPHAS)
    def check(edges, alpha):
        options = {"alpha": alpha, "failure_probability": 1e-9}
        treefix, flow = (build(edges, method=method, **options) for method in ("treefix", "flow"))
        assert stored_cuts(treefix) == small_cuts(edges, alpha)
        assert records(treefix) == records(flow)
        assert math.log(len(treefix)) <= sampling.log_cut_count(
            len(treefix.vertices), int(treefix.max_value), treefix.min_cut_value
        )
        sampled.append(not treefix.certified)

    check()
    assert any(sampled)


@pytest.mark.parametrize("seed", range(3))
def test_sampled_minimum_is_not_the_lightest_vertex(build, monkeypatch, seed):
    monkeypatch.setattr("cutstore.algorithms.minimum_cut._Search.contract", lambda _: False)
    monkeypatch.setattr(minimum_cut.FlowProof, "search_more_roots", lambda *_: [])
    monkeypatch.setattr(minimum_cut._TreeProof, "_fewest_trees", lambda *_: math.inf)
    real, plans = minimum_cut.sampled_plan, []
    monkeypatch.setattr(minimum_cut, "sampled_plan", lambda *a: plans.append(real(*a)) or plans[-1])
    graph = nx.disjoint_union(nx.complete_graph(220), nx.complete_graph(220))
    graph.add_edges_from((v, 220 + v) for v in range(218))
    store = build(weighted(graph), failure_probability=1e-6, seed=seed)
    assert store.counts() == {218: 1}
    assert plans and all(plans) and not store.certified


def test_misses_through_a_skeleton_stay_within_the_proved_bound(monkeypatch):
    real, skeletons = sampling._skeleton, []
    monkeypatch.setattr(
        sampling, "_skeleton", lambda *a: skeletons.append(real(*a)) or skeletons[-1]
    )
    network = network_of(clique(500))
    missed = allowed = 0
    with Workers(1) as workers:
        for seed in range(8):
            rng = np.random.default_rng(seed)
            plan = sampling.sampled_plan(network, 499, 499, 0.0, 0.2, rng, workers)
            ends = [np.append(network.tails[tree], network.heads[tree]) for tree in plan.trees]
            missed += np.sum(np.min([np.bincount(each) for each in ends], axis=0) > plan.k)
            allowed += 500 * plan.failure_probability
    assert len(skeletons) >= 8
    assert all(len(skeleton.weights) < len(network.weights) / 2 for skeleton, _, _ in skeletons)
    assert missed <= allowed <= 8 * 500 * 0.2
