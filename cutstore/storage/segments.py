"""Segments in format 4, which keeps each one as the last group of every edge and vertex in it."""

from dataclasses import replace

import numpy as np

from cutstore.model.graph import Graph
from cutstore.model.labels import Label


def with_segments_as_groups(graph: Graph) -> Graph:
    """The graph as a store keeps it."""
    if graph.edge_segments is None or graph.vertex_segments is None:
        return graph
    groups, vertex_groups = (
        [
            (*names, graph.segment_names[segment])
            for names, segment in zip(
                earlier or [()] * len(segments), segments.tolist(), strict=True
            )
        ]
        for earlier, segments in (
            (graph.groups, graph.edge_segments),
            (graph.vertex_groups, graph.vertex_segments),
        )
    )
    return replace(graph, groups=groups, vertex_groups=vertex_groups)


def with_segments_from_groups(graph: Graph) -> Graph:
    """The inverse, for a graph that has been loaded."""
    if graph.valves is None or graph.groups is None or graph.vertex_groups is None:
        return graph
    number_of: dict[Label, int] = {}
    edge_segments, vertex_segments = (
        np.array([number_of.setdefault(names[-1], len(number_of)) for names in stored], np.int64)
        for stored in (graph.groups, graph.vertex_groups)
    )
    groups, vertex_groups = (
        [names[:-1] for names in stored] for stored in (graph.groups, graph.vertex_groups)
    )
    chances = graph.group_unavailability
    return replace(
        graph,
        groups=groups if any(groups) else None,
        vertex_groups=vertex_groups if any(vertex_groups) else None,
        group_unavailability=chances and {k: v for k, v in chances.items() if k not in number_of},
        edge_segments=edge_segments,
        vertex_segments=vertex_segments,
        segment_names=tuple(number_of),
    )
