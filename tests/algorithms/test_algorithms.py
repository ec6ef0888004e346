"""Each algorithm alone, against its definition."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import all_cuts, graphs, is_minimal, vertices_of

from cutstore.algorithms import costs, edge_sets, minimum_cut
from cutstore.algorithms.contraction import contract
from cutstore.algorithms.network import simplified
from cutstore.algorithms.packing.greedy import Packing
from cutstore.algorithms.treefix.duplicates import SeenSet
from cutstore.algorithms.treefix.tasks import Query, ScanPiece, scan_pieces
from cutstore.runtime.workers import Workers


def network_of(edges):
    tails, heads, weights = np.array(edges).T.copy()
    size = len(vertices_of(edges))
    return simplified(size, tails.astype(np.int32), heads.astype(np.int32), weights)


def crossings(network, tree, side):
    return sum((network.tails[edge] in side) != (network.heads[edge] in side) for edge in tree)


@pytest.mark.parametrize(
    ("k", "sweep"), [(1, False), (2, True), (2, False), (3, False), (5, False)], ids=str
)
@given(
    edges=graphs(most=9), bound=st.integers(1, 25), minimal=st.booleans(), split=st.integers(1, 9)
)
def test_scan_finds_exactly_the_cuts_that_respect_its_tree(
    monkeypatch, k, sweep, edges, bound, minimal, split
):
    monkeypatch.setattr(costs, "prefers_sweep", lambda *_: sweep)
    monkeypatch.setattr(edge_sets, "_FIRST_CAPACITY", (3, 10))  # so that buffers overflow
    network = network_of(edges)
    tree = Packing(network, 0).grow()
    borders = sorted({1, min(split, network.size) if k > 1 else 1, network.size})
    pieces = [ScanPiece(0, tree, *span) for span in itertools.pairwise(borders)]
    found = []
    for each in scan_pieces(np.zeros(1, bool), (network, Query(k, bound, 10**6, minimal)), pieces):
        for row, value in zip(each.edges, each.values, strict=True):
            side = frozenset()
            for edge in row[row > 0]:
                side ^= frozenset(each.tree.nodes[edge : each.tree.ends[edge]].tolist())
            found.append((side, value))
    expected = [
        (side, value)
        for side, value in all_cuts(edges).items()
        if value <= bound and crossings(network, tree, side) <= k
        if not minimal or is_minimal(edges, side)
    ]
    assert Counter(found) == Counter(expected)


@given(edges=graphs(), bound=st.integers(1, 20))
def test_certificate_holds_after_every_tree(edges, bound):
    network = network_of(edges)
    packing = Packing(network, 1)
    small = [side for side, value in all_cuts(edges).items() if value <= bound]
    for _ in range(7):
        tree = packing.grow()
        assert nx.is_tree(nx.Graph(zip(network.tails[tree], network.heads[tree], strict=True)))
        for side in small:
            fewest = min(crossings(network, tree, side) for tree in packing.trees)
            assert fewest <= packing.certified_k(bound)


@given(edges=graphs(most=10), bound=st.integers(0, 12))
def test_kernel_splits_no_node_across_a_small_cut(edges, bound):
    kernel, node_of = contract(network_of(edges), bound)
    for side, value in all_cuts(edges).items():
        if value <= bound:
            inside = np.isin(np.arange(kernel.size), node_of[list(side)])
            assert set(np.flatnonzero(inside[node_of])) == side
            assert kernel.weights[inside[kernel.tails] != inside[kernel.heads]].sum() == value


@pytest.mark.parametrize("sweep", [False, True])
@given(edges=graphs(most=10))
def test_trees_alone_find_the_minimum(monkeypatch, sweep, edges):
    monkeypatch.setattr(minimum_cut._Search, "contract", lambda _: False)
    monkeypatch.setattr(minimum_cut.FlowProof, "search_more_roots", lambda *_: [])
    monkeypatch.setattr(costs, "prefers_sweep", lambda _, k: sweep and k == 2)
    with Workers(2) as workers:
        value, inside, _ = minimum_cut.minimum_cut(network_of(edges), 0, workers)
    cuts = all_cuts(edges)
    assert value == cuts[frozenset(np.flatnonzero(inside != inside[0]))] == min(cuts.values())


def test_seen_set_compares_all_128_bits():
    rng, seen, reference = np.random.default_rng(0), SeenSet(), set()
    for size in (1, 50, 3000):
        highs, lows = rng.integers(0, 40, (2, size)).astype(np.uint64) | np.uint64(2**63)
        for fresh, *pair in zip(seen.add(highs, lows), highs, lows, strict=True):
            assert fresh == (tuple(pair) not in reference)
            reference.add(tuple(pair))
