"""cutstore beside VieCut, igraph and networkx. Every time starts from the same edge array."""

import math
from functools import partial

import graphs
from timing import best, building, heading, in_child, row, seconds, shown

import cutstore

PATIENCE = 10  # seconds for a peer


def viecut(edges, algorithm, threads):
    import chszlablib
    import scipy.sparse

    size = edges[:, :2].max() + 1
    half = scipy.sparse.coo_matrix((edges[:, 2], (edges[:, 0], edges[:, 1])), (size, size))
    matrix = (half + half.T).tocsr()
    graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, edge_weights=matrix.data)
    return chszlablib.Decomposition.mincut(graph, algorithm=algorithm, threads=threads).cut_value


def with_igraph(edges):
    import igraph

    return igraph.Graph(edges[:, :2].tolist()).mincut_value(capacity=edges[:, 2].tolist())


def with_networkx(edges):
    import networkx as nx

    graph = nx.Graph()
    graph.add_weighted_edges_from(edges.tolist())
    return nx.stoer_wagner(graph)[0]


def _timed(solver, edges, value, settings):
    solver(graphs.cycle(5), *settings)
    least = math.inf
    yield least
    for _ in range(3):
        answers = []
        least = min(least, seconds(lambda: answers.append(solver(edges, *settings))))  # noqa: B023
        assert answers == [value], f"{solver.__name__} found {answers}, and cutstore {value}"
        yield least


def peer_seconds(solver, edges, value, *settings):
    return in_child(_timed, solver, edges, value, settings, patience=PATIENCE)


def beside(theirs, ours):
    if theirs is None:
        return "crashed"
    if theirs == math.inf:
        return f"> {PATIENCE} s"
    return f"{shown(theirs)} ({theirs / ours:.1f}×)"


def peers():
    """All minimum cuts, and one minimum cut."""
    columns = "build", "cactus", "VieCut cactus", "min_cut", "VieCut exact", "igraph", "networkx"
    heading("Graph", "Vertices", "Edges", "Minimum cuts", *columns)
    for name, make in graphs.MINIMUM_CUTS.items():
        edges = make()
        cuts, value = building(edges)(), cutstore.min_cut(edges).value
        ours = (partial(each, edges) for each in (cutstore.cactus, cutstore.min_cut))
        stored, every, one = best(building(edges), *ours)
        cactus, exact = (
            min(
                filter(None, (peer_seconds(viecut, edges, value, algorithm, n) for n in (1, 2))),
                default=None,
            )
            for algorithm in ("cactus", "exact")
        )
        others = [peer_seconds(solver, edges, value) for solver in (with_igraph, with_networkx)]
        sizes = (f"{count:,}" for count in (edges[:, :2].max() + 1, len(edges), cuts))
        singles = (beside(time, one) for time in (exact, *others))
        row(name, *sizes, shown(stored), shown(every), beside(cactus, every), shown(one), *singles)


def deep():
    """Bounds that no peer offers."""
    heading("Graph", "Options", "Cuts", "build")
    for name, options in graphs.DEEP_BOUNDS.items():
        run = building(graphs.MINIMUM_CUTS[name](), **options)
        settings = ", ".join(f"{key}={value}" for key, value in options.items())
        row(name, f"`{settings}`", f"{run():,}", shown(*best(run)))
