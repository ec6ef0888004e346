"""How many edges must fail to cut off each vertex, whatever the store's bound."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.crossings import crossing_edges
from cutstore.algorithms.structures.cut_tree import lightest_above
from cutstore.errors import quote
from cutstore.export.cuts import lost_column
from cutstore.export.ranking import Ranking, small_table
from cutstore.export.table import Column, Type
from cutstore.model.arrays import Array, Int64s
from cutstore.model.editing import with_more_vertices
from cutstore.model.graph import (
    Edge,
    Graph,
    anchored,
    anchors,
    bare_vertices,
    demand_units,
    edges_at,
    has_one_way_supply,
)
from cutstore.model.labels import Label, as_list, pick
from cutstore.model.notes import Note
from cutstore.model.ragged import Ragged
from cutstore.model.weights import Number, as_numbers
from cutstore.query.scope import unrecorded_stranded
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress
from cutstore.solver.cut_tree import solve_cut_tree


class VertexConnectivity(NamedTuple):
    """A vertex, and a smallest set of edges that cuts it off, with their total weight."""

    vertex: Label
    value: Number
    edges: tuple[Edge, ...]


class Strengths(NamedTuple):
    """By vertex of `graph`, which has the store's vertices and then its other stranded ones."""

    graph: Graph
    values: Array  # 0 if it is stranded, and inf if nothing cuts it off
    demands: Array  # in the user's unit
    cut_of: Int64s  # its list in `cuts`
    cuts: Ragged  # as rows of edges. The first is empty
    source: str  # what the vertices are cut off from, in words
    notes: list[Note]


def strengths(graph: Graph, progress: Progress | None, root: int | None = None) -> Strengths:
    """`root` takes the place of the supply in a graph with no anchors. The default is its hub."""
    rooted, source = _with_anchor(graph, root)
    joined, node_of = anchored(rooted)
    solved = solve_cut_tree(joined, progress)
    positions = lightest_above(solved.tree, solved.units)[solved.tree.positions[node_of]]
    values = solved.values[positions].astype(object if solved.values.dtype.kind == "i" else float)
    values[positions == 0] = np.inf

    number_of = (
        {label: at for at, label in enumerate(as_list(graph.labels))}
        if graph.stranded.labels
        else {}
    )
    values[[number_of[label] for label in graph.stranded.labels if label in number_of]] = 0
    positions[(values == 0) | (values == np.inf)] = 0
    distinct, cut_of = np.unique(np.append(0, positions), return_inverse=True)
    live = np.flatnonzero(joined.live)
    cuts = crossing_edges(*solved.cuts(distinct[1:]), joined.sources[live], joined.targets[live])
    cuts = Ragged(np.append(0, cuts.offsets), live[cuts.items])

    dropped = [each for each in zip(*graph.stranded, strict=True) if each[0] not in number_of]
    more = bare_vertices([label for label, _ in dropped])
    demands = graph.demand_scale.amounts(demand_units(graph))
    return Strengths(
        with_more_vertices(graph, more) if dropped else graph,
        np.append(values, np.zeros(len(dropped), values.dtype)),
        np.append(demands, [demand for _, demand in dropped]) if dropped else demands,
        np.append(cut_of[1:], np.zeros(len(dropped), np.int64)),
        cuts,
        source,
        solved.notes,
    )


def degrees(graph: Graph) -> Array:
    """Each vertex's degree, counted by weight."""
    weights = np.where(graph.live, graph.weights, 0).astype(float)
    return np.bincount(graph.ends.ravel(), np.repeat(weights, 2), graph.vertex_count)


def _with_anchor(graph: Graph, root: int | None) -> tuple[Graph, str]:
    if graph.supply is not None:
        return graph, "the supply"
    if (flags := anchors(graph)) is not None:
        return graph, quote(as_list(graph.labels)[int(flags.argmax())])
    chosen = int(degrees(graph).argmax()) if root is None else root
    source = quote(as_list(graph.labels)[chosen]) + (
        ", the vertex of highest degree" if root is None else ""
    )
    return replace(graph, supply=np.arange(graph.vertex_count) == chosen), source


def left_out(stored: StoredGraph) -> str:
    """Sentences on what the values leave out."""
    graph = stored.graph
    limits = [
        unrecorded_stranded(stored),
        "Only edges fail here, each by itself. For vertices, groups and segments, use the command "
        "`outage`.",
    ]
    if has_one_way_supply(graph):
        limits.append(
            "One-way links are treated as two-way, so fewer failures may cut a vertex off."
        )
    if graph.ratings is not None:
        limits.append("Supply limits and ratings do not count. The command `shortfall` has them.")
    return " ".join(filter(None, limits))


def ranking_of(stored: StoredGraph, found: Strengths) -> Ranking[VertexConnectivity]:
    """The vertices by rising value, and among equals by falling demand."""
    graph, order = found.graph, np.lexsort((-found.demands, found.values.astype(float)))
    values, cuts = found.values[order], found.cuts.take(found.cut_of[order])
    edges = found.cuts.mapped(lambda rows: list(edges_at(graph, rows)))
    numbers = partial(as_numbers, whole=graph.whole)
    rows = map(
        VertexConnectivity,
        pick(graph.labels, order),
        numbers(values),
        map(edges.__getitem__, found.cut_of[order].tolist()),
    )
    measure = f"total {graph.weight_name}" if graph.weight_name else "number"
    meaning = (
        f"The least {measure} of edges that cuts it off: 0 if it is stranded, and inf if none does."
    )
    demand = lost_column(graph, "Its own demand", found.demands[order].take)
    columns = [
        Column("vertex", Type.ELEMENT, "Its label.", order.take, "vertex"),
        Column("value", Type.NUMBER, meaning, values.take, numbers=numbers),
        demand._replace(name="demand", dtype=found.demands.dtype),
        Column("edges", Type.LIST, "One such set of edges.", cuts.take, "edge"),
    ]
    contents = f"What it takes to cut each vertex off from {found.source}, weakest first."
    remarks = [("Left out", left_out(stored))]
    origin = stored.origin._replace(graph=graph)
    table = small_table("vertex cut", origin, columns, len(order), contents, remarks=remarks)
    return Ranking(rows, table)
