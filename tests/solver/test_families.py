"""Stores of families, against every partition of small graphs."""

import itertools
import math
import pickle
import random
from collections import Counter, defaultdict

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import METHODS, cycle, exact, road_like, vertices_of

import cutstore
from cutstore.query import families

WEIGHTS = [(1,), (1, 1, 2), (0.5, 1, 1), (1, 1, 1, 0)]


def subdivided(seed):
    """A multigraph of up to ten vertices with runs of edges in series, loops and weights of 0."""
    rng = random.Random(seed)
    size, weights = rng.randint(2, 5), rng.choice(WEIGHTS)
    edges = [(v, rng.randrange(v), rng.choice(weights) or 1) for v in range(1, size)]
    edges += [
        (*rng.choices(range(size), k=2), rng.choice(weights)) for _ in range(rng.randint(1, 4))
    ]
    for size in range(size, rng.randint(size, 10)):  # noqa: B020
        u, v, weight = edges.pop(rng.randrange(len(edges)))
        edges += [(u, size, weight or 1), (size, v, rng.choice([weight, weight, weight * 2]))]
    return rng.sample(edges, len(edges))


def pieces(edges, supply, gone=()):
    """The number of components without some rows, once all supply is one vertex."""
    graph = nx.Graph(e[:2] for row, e in enumerate(edges) if e[2] and row not in gone)
    graph.add_nodes_from(vertices_of(edges))
    graph.add_edges_from(itertools.pairwise(supply))
    return nx.number_connected_components(graph)


def crossing(edges, side):
    return [row for row, (u, v, w) in enumerate(edges) if w and (u in side) != (v in side)]


def true_families(edges, supply, bound):
    """Each family's sides without the supply or vertex 0, and each edge's class."""

    def in_series(one, other):
        together = pieces(edges, supply, {one, other}) > 1
        no_bridge = pieces(edges, supply, {one}) == pieces(edges, supply, {other}) == 1
        return one == other or (together and no_bridge and edges[one][2] == edges[other][2])

    rows = range(len(edges))
    classes = [frozenset(other for other in rows if in_series(row, other)) for row in rows]
    others, found = sorted(vertices_of(edges) - set(supply or [0])), defaultdict(list)
    for size in range(1, len(others) + 1):
        for side in map(frozenset, itertools.combinations(others, size)):
            cut = crossing(edges, side)
            if (
                sum(exact(edges[row][2]) for row in cut) <= bound
                and pieces(edges, supply, cut) == 2
            ):
                found[frozenset(classes[row] for row in cut)].append(side)
    return list(found.values()), classes


def check(build, edges, supply, bound, method):
    everything = vertices_of(edges)
    demand = {v: v * 7 % 5 for v in everything}
    options = {"supply": supply or None, "demand": demand, "max_value": bound, "method": method}
    store, plain = build(edges, families=True, **options), build(edges, minimal=True, **options)
    expected, classes = true_families(edges, supply, bound)
    assert (len(store), store.counts()) == (len(expected), plain.counts())
    shown = {cut.id: cut for cut in store}
    for sides in expected:
        members = [store.lookup(side) for side in sides]
        (cut,) = {shown[member.id] for member in members}
        assert cut in members and {member.members for member in members} == {len(sides)}
        assert not supply or cut.lost == max(member.lost for member in members)
        own = {edge.id for edge in cut.edges}
        others = [{each.id for each in edges} for edges in cut.alternatives]
        assert others == [classes[edge.id] - own for edge in cut.edges]
    stored = set().union(*expected)
    for size in range(1, len(everything)):
        for side in map(frozenset, itertools.combinations(everything, size)):
            cut, other = store.lookup(side), plain.lookup(side)
            assert (cut is not None) == (side in stored or everything - side in stored)
            if cut is not None:
                assert (cut.value, cut.size, cut.edges) == (other.value, other.size, other.edges)
                assert cut.side in (side, everything - side)
                assert cut.side == other.side or (not supply and 2 * cut.size == len(everything))
                assert cut.lost == sum(map(demand.get, cut.side))
    store.verify(deep=True)


@given(st.integers(0, 10**6), st.integers(0, 2), st.sampled_from([2, 3, 4, 6]), METHODS)
def test_against_every_partition(build, seed, fed, bound, method):
    edges = subdivided(seed)
    count = len(vertices_of(edges))
    check(
        build, edges, random.Random(seed).sample(range(count), min(fed, count - 1)), bound, method
    )


@pytest.mark.parametrize("method", ["treefix", "flow"])
def test_edges_in_series_need_not_share_a_vertex(build, method):
    """Three triangles lie on a ring."""
    triangles = [(3 * at + v, 3 * at + (v + 1) % 3, 1) for at in range(3) for v in range(3)]
    check(build, [*triangles, (0, 4, 1), (3, 7, 1), (6, 1, 1)], [], 4, method)
    check(build, [*triangles, (0, 4, 1), (3, 7, 1), (6, 1, 1)], [2], 4, method)


def test_a_look_up_is_exact_when_every_fingerprint_collides(build, monkeypatch):
    edges = road_like(3, n=10)
    store, plain = build(edges, families=True, max_value=4), build(edges, minimal=True, max_value=4)
    sides = [side for size in range(1, 6) for side in itertools.combinations(range(10), size)]
    ids = [cut and cut.id for cut in map(store.lookup, sides)]
    assert [each is not None for each in ids] == [side in plain for side in sides]
    for cut in store:
        rows = np.array([edge.id for edge in cut.edges])
        with monkeypatch.context() as patch:
            one = store._finder._members.fingerprint(rows)
            patch.setattr(families.MemberFinder, "fingerprint", lambda *_, one=one: one)
            found = [each is not None for each in map(store.lookup, sides)]
        assert found == [each == cut.id for each in ids]


def test_a_long_ring_is_one_record():
    store = cutstore.build(np.array(cycle(20_000)), families=True)
    assert (len(store), store.counts()) == (1, {2: math.comb(20_000, 2)})
    assert (store.lookup(range(7, 5000)).size, store.lookup([1, 3])) == (4993, None)
    with pytest.raises(cutstore.TooManyCutsError, match="families="):
        cutstore.build(cycle(100), max_cuts=10)


def test_a_count_beyond_64_bits_is_exact(build, tmp_path):
    """Twelve paths of 50 edges join two hubs."""
    paths = [["s", *range(49 * at, 49 * at + 49), "t"] for at in range(12)]
    store = build(
        [e for path in paths for e in itertools.pairwise(path)], families=True, max_value=12
    )
    assert store.counts() == {2: 12 * math.comb(50, 2), 12: 50**12}
    store.export(tmp_path / "cuts.csv")
    assert f",{50**12}," in (tmp_path / "cuts.csv").read_text()
    store.export(tmp_path / "cuts.sqlite")
    assert store.to_pandas()["members"].iloc[-1] == pytest.approx(50**12)


def test_the_limits_go_by_family():
    edges = road_like(1)
    store = cutstore.build(edges, families=True, max_value=5)
    assert len(cutstore.build(edges, families=True, max_value=5, max_cuts=len(store))) == len(store)
    with pytest.raises(cutstore.TooManyCutsError):
        cutstore.build(edges, families=True, max_value=5, max_cuts=len(store) - 1)
    last = list(store)[9].value
    smallest = cutstore.build(edges, families=True, smallest=10)
    assert [cut.value for cut in smallest] == [cut.value for cut in store if cut.value <= last]


def test_an_ordinary_cut_stands_for_itself_and_a_member_can_be_pickled():
    cut = cutstore.build(cycle(5)).lookup([1])
    assert (cut.members, cut.alternatives) == (1, ())
    store = cutstore.build(cycle(5), families=True)
    copy = pickle.loads(pickle.dumps(store.lookup([1])))
    assert (copy.side, copy.members, len(copy.alternatives[0])) == ({1}, 10, 3)
    assert copy == store.lookup([1]) != store.lookup([2])
    assert Counter(cut.id for cut in store.lookup_many([[v % 5] for v in range(40)])) == {1: 40}
