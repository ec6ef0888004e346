"""Right answers by brute force, and graphs to ask about. Nothing here uses cutstore."""

import random
import sqlite3
from contextlib import closing
from fractions import Fraction

import networkx as nx
from hypothesis import strategies as st

ALPHAS = st.sampled_from([1, "1.2", "4/3", "1.499", "1.5", 2, 3])
METHODS = st.sampled_from(["auto", "treefix", "flow"])


@st.composite
def graphs(draw, most=8, weights=(1, 1, 1, 2, 3, 5)):
    """A connected multigraph on 0..n-1, with ties, loops, zero weights and parallel edges."""
    n = draw(st.integers(2, most))
    weight, vertex = st.sampled_from(weights), st.integers(0, n - 1)
    edges = [(draw(st.integers(0, v - 1)), v, draw(weight)) for v in range(1, n)]
    extra = st.tuples(vertex, vertex, weight | st.just(0))
    return draw(st.permutations(edges + draw(st.lists(extra, max_size=2 * n))))


def vertices_of(edges):
    return frozenset(end for edge in edges for end in edge[:2])


def exact(weight):
    return weight if weight == float("inf") else Fraction(str(weight))


def all_cuts(edges):
    """The value of every cut, under its side without vertex 0."""
    others = sorted(vertices_of(edges) - {0})
    weights = [exact(weight) for _, _, weight in edges]
    cuts = {}
    for mask in range(1, 2 ** len(others)):
        side = frozenset(v for bit, v in enumerate(others) if mask >> bit & 1)
        crossing = [
            w for (u, v, _), w in zip(edges, weights, strict=True) if (u in side) != (v in side)
        ]
        cuts[side] = float("inf") if float("inf") in crossing else sum(crossing)
    return cuts


def small_cuts(edges, alpha=None, max_value=None, minimal=False):
    cuts = all_cuts(edges)
    bound = (
        Fraction(str(alpha or 1)) * min(cuts.values()) if max_value is None else exact(max_value)
    )
    small = {side: value for side, value in cuts.items() if value <= bound}
    return {side: value for side, value in small.items() if not minimal or is_minimal(edges, side)}


def is_minimal(edges, side):
    graph = nx.Graph((u, v) for u, v, w in edges if w and (u in side) == (v in side))
    graph.add_nodes_from(vertices_of(edges))
    return nx.number_connected_components(graph) == 2


def stored_cuts(store):
    """A store's cuts in the form of `all_cuts`."""
    everything = frozenset(store.vertices)
    cuts = {everything - cut.side if 0 in cut.side else cut.side: cut.value for cut in store.cuts()}
    assert len(cuts) == len(store), "a cut is stored twice"
    return cuts


def records(store):
    """The rows of `cuts`, as plain SQL sees them."""

    with closing(sqlite3.connect(store.path)) as connection:
        columns = "id, value, size, tree, edge1, edge2, more_edges"
        return connection.execute(f"SELECT {columns} FROM cuts").fetchall()


def weighted(graph, seed=0, weights=(1,)):
    """A networkx graph as rows on 0..n-1."""
    rng = random.Random(seed)
    numbered = nx.convert_node_labels_to_integers(graph)
    return [(u, v, rng.choice(weights)) for u, v in numbered.edges()]


def cycle(n, weight=1):
    return [(v, (v + 1) % n, weight) for v in range(n)]


def torus(rows, columns):
    return weighted(nx.grid_2d_graph(rows, columns, periodic=True))


def clique(n):
    return weighted(nx.complete_graph(n))


def road_like(seed, n=40, weights=(1, 1, 2)):
    """A sparse graph with bridges, chains and a few blocks."""
    rng = random.Random(seed)
    graph = nx.Graph((rng.randrange(max(0, v - 4), v), v) for v in range(1, n))
    for _ in range(n // 2):
        v = rng.randrange(n)
        graph.add_edge(v, (v + rng.randint(1, 9)) % n)
    return weighted(graph, seed, weights)
