"""What the page draws: the whole network if that stays legible, or else each cut's surroundings."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cutstore.model.arrays import Array, Flags, concatenated_ranges
from cutstore.model.graph import crossing
from cutstore.model.labels import pick
from cutstore.model.phrases import plural
from cutstore.query.cut import Cut, side_vertices
from cutstore.query.stored_graph import StoredGraph
from cutstore.report.layout import place
from cutstore.report.text import name

_MOST_WITH_COORDINATES, _MOST_WITHOUT = 5000, 600
_MOST_EDGES = 10_000
_NEARBY_VERTICES = 45  # on each side
_NEARBY_EDGES = 500


def drawings(stored: StoredGraph, cuts: Sequence[Cut]) -> dict[str, Any]:
    """The scenes, and for each cut its scene, the vertices to light up there, and a caption."""
    graph = stored.graph
    most = _MOST_WITHOUT if graph.coordinates is None else _MOST_WITH_COORDINATES
    whole = graph.vertex_count <= most and graph.edge_count <= _MOST_EDGES
    scenes, views = [], {}
    shown, rows = np.arange(graph.vertex_count), np.arange(graph.edge_count)
    if whole:
        scenes.append(_scene(stored, shown, rows))
    for cut in cuts:
        inside = np.zeros(graph.vertex_count, bool)
        inside[side_vertices(cut)] = True
        caption = ""
        if not whole:
            shown, rows = _surroundings(stored, inside)
            scenes.append(_scene(stored, shown, rows))
            drawn = np.count_nonzero(inside[graph.sources[rows]] != inside[graph.targets[rows]])
            caption = (
                f"Only the cut's surroundings are drawn: {drawn:,} of its "
                f"{plural(len(cut.edges), 'edge')}, and {inside[shown].sum():,} of the "
                f"{plural(cut.size, 'vertex')} that it cuts off. "
                f"Left out: {plural(graph.vertex_count - len(shown), 'vertex')} and "
                f"{plural(graph.edge_count - len(rows), 'edge')}. Hollow vertices have more edges."
            )
        side = np.flatnonzero(inside[shown]).tolist()
        views[cut.id] = {"scene": len(scenes) - 1, "side": side, "caption": caption}
    return {"scenes": scenes, "views": views}


def _scene(stored: StoredGraph, vertices: Array, rows: Array) -> dict[str, Any]:
    graph, first = stored.graph, stored.incidence.first
    ends = np.searchsorted(vertices, np.column_stack((graph.sources[rows], graph.targets[rows])))
    given = None if graph.coordinates is None else graph.coordinates[vertices]
    degrees = np.bincount(ends.ravel(), minlength=len(vertices))
    return {
        "names": [name(label) for label in pick(graph.labels, vertices)],
        "points": place(len(vertices), ends, given).round(5).tolist(),
        "edges": ends[ends[:, 0] != ends[:, 1]].tolist(),
        "partial": np.flatnonzero(degrees < first[vertices + 1] - first[vertices]).tolist(),
    }


def _surroundings(stored: StoredGraph, inside: Flags) -> tuple[Array, Array]:
    """Sorted vertices near the cut on both sides, and the edges among them, the cut's own first."""
    graph, (first, neighbours, rows) = stored.graph, stored.incidence
    cut = crossing(graph, inside)[:_NEARBY_VERTICES]
    seeds = np.unique(np.concatenate((graph.sources[cut], graph.targets[cut])))
    near: list[int] = []
    for side in (True, False):
        found = seeds[inside[seeds] == side].tolist()
        for vertex in found:  # grows as it goes: a breadth-first search
            around = neighbours[first[vertex] : first[vertex + 1]]
            fresh = np.setdiff1d(around[inside[around] == side], found)
            found += fresh[: _NEARBY_VERTICES - len(found)].tolist()
        near += found
    vertices = np.sort(near)
    arcs = concatenated_ranges(first[vertices], first[vertices + 1] - first[vertices])
    among = np.unique(rows[arcs[np.isin(neighbours[arcs], vertices)]])
    uncut = inside[graph.sources[among]] == inside[graph.targets[among]]
    return vertices, among[np.argsort(uncut, kind="stable")][:_NEARBY_EDGES]
