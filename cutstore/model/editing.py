"""A graph with fewer or more edges or vertices. Every attribute follows, by its declaration."""

from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.model.arrays import Array, Flags
from cutstore.model.graph import Graph, attributes_of, demand_units, edges_at
from cutstore.model.labels import Labels, as_list, compact, pick, subset
from cutstore.model.left_out import LeftOut


def with_edges(graph: Graph, rows: Array) -> Graph:
    """The graph with all its vertices and only the edges at `rows`."""
    return replace(
        graph,
        sources=graph.sources[rows],
        targets=graph.targets[rows],
        weights=graph.weights[rows],
        ids=subset(graph.ids, rows),
        **_taken(graph, "edge", rows),
    )


def without_edges(graph: Graph, dropped: Flags) -> Graph:
    """The graph without the marked edges. It remembers their names, and those of their groups."""
    rows = np.flatnonzero(dropped)
    edges = tuple((edge.source, edge.target, edge.id) for edge in edges_at(graph, rows))
    groups = () if graph.groups is None else pick(graph.groups, rows)
    names = LeftOut(edges, groups=tuple(dict.fromkeys(name for own in groups for name in own)))
    return replace(with_edges(graph, np.flatnonzero(~dropped)), left_out=graph.left_out.plus(names))


def induced(graph: Graph, keep: Flags) -> Graph:
    """The subgraph on the vertices marked in `keep`. It remembers the names of what it drops."""
    inner = without_edges(graph, ~(keep[graph.sources] & keep[graph.targets]))
    kept, renumbered = np.flatnonzero(keep), np.cumsum(keep, dtype=np.int32) - np.int32(1)
    pair = None
    if graph.pair is not None and keep[list(graph.pair)].all():
        pair = int(renumbered[graph.pair[0]]), int(renumbered[graph.pair[1]])
    dropped = LeftOut(vertices=tuple(pick(graph.labels, np.flatnonzero(~keep))))
    return replace(
        inner,
        labels=subset(graph.labels, kept),
        sources=renumbered[inner.sources],
        targets=renumbered[inner.targets],
        pair=pair,
        left_out=inner.left_out.plus(dropped),
        **_taken(graph, "vertex", kept),
    )


def with_stranded(graph: Graph, vertices: Array) -> Graph:
    """The graph with these vertices counted among the stranded ones. They stay in it."""
    demands = graph.demand_scale.amounts(demand_units(graph)[vertices]).tolist()
    return replace(graph, stranded=graph.stranded.plus(pick(graph.labels, vertices), demands))


def with_more_edges(graph: Graph, more: Graph) -> Graph:
    """The graph with the edges of `more` after its own. Both must number vertices alike."""
    return replace(
        graph,
        sources=np.concatenate((graph.sources, more.sources), dtype=np.int32),
        targets=np.concatenate((graph.targets, more.targets), dtype=np.int32),
        weights=np.concatenate((graph.weights, more.weights)),
        ids=_joined_labels(graph.ids, more.ids),
        whole=graph.whole and more.whole,
        **_joined(graph, more, "edge"),
    )


def with_more_vertices(graph: Graph, more: Graph) -> Graph:
    """The graph with the vertices of `more` after its own. Demand must have one scale in both."""
    labels = _joined_labels(graph.labels, more.labels)
    return replace(graph, labels=labels, **_joined(graph, more, "vertex"))


def _taken(graph: Graph, kind: str, numbers: Array) -> dict[str, Any]:
    declared = attributes_of(kind).items()
    return {name: attribute.taken(getattr(graph, name), numbers) for name, attribute in declared}


def _joined(graph: Graph, more: Graph, kind: str) -> dict[str, Any]:
    count, others = (
        each.edge_count if kind == "edge" else each.vertex_count for each in (graph, more)
    )
    return {
        name: attribute.joined(getattr(graph, name), count, getattr(more, name), others)
        for name, attribute in attributes_of(kind).items()
    }


def _joined_labels(labels: Labels, others: Labels) -> Labels:
    if isinstance(labels, np.ndarray) and isinstance(others, np.ndarray):
        return np.concatenate((labels, others))
    return compact([*as_list(labels), *as_list(others)])
