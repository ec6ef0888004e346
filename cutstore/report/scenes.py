"""What the page draws: the whole network if that stays legible, or else each cut's surroundings."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, concatenated_ranges
from cutstore.model.graph import Edge, Graph, crossing
from cutstore.model.labels import pick
from cutstore.model.phrases import amount, plural
from cutstore.query.stored_graph import StoredGraph
from cutstore.report.layout import place
from cutstore.report.text import name

_MOST_WITH_COORDINATES, _MOST_WITHOUT = 5000, 600
_MOST_EDGES = 10_000
_NEARBY_VERTICES = 45  # on each side
_NEARBY_EDGES = 500
_MOST_LISTED = 20_000  # of one side


def fits_whole(graph: Graph) -> bool:
    """Whether one drawing of it all stays legible."""
    most = _MOST_WITHOUT if graph.coordinates is None else _MOST_WITH_COORDINATES
    return graph.vertex_count <= most and graph.edge_count <= _MOST_EDGES


class Subject(NamedTuple):
    """A cut or an outage that a click lights up."""

    key: int | str
    side: Array
    edges: tuple[Edge, ...]
    title: str
    diagram: Array | None = None  # rows to draw, where its surroundings would take too long


def drawings(stored: StoredGraph, subjects: Iterable[Subject]) -> dict[str, Any]:
    """The scenes, a view of each subject, and the names of all the vertices that those mention."""
    graph, whole = stored.graph, fits_whole(stored.graph)
    scenes, views = [], {}
    shown, rows = np.arange(graph.vertex_count), np.arange(graph.edge_count)
    named = np.full(graph.vertex_count, whole)
    if whole:
        scenes.append(_scene(stored, shown, rows))
    for cut in subjects:
        side, caption = np.sort(cut.side), ""
        if not whole and cut.diagram is not None:
            scenes.append(_diagram(stored, cut.diagram[:_NEARBY_VERTICES], side))
            caption, side = "Only the edges of this cut are drawn.", side[:_MOST_LISTED]
            named[side] = named[scenes[-1]["vertices"]] = True
        elif not whole:
            inside = np.zeros(graph.vertex_count, bool)
            inside[side] = True
            shown, rows = _surroundings(stored, inside)
            scenes.append(_scene(stored, shown, rows))
            caption = _caption(graph, cut, inside, shown, rows)
            side = np.union1d(side[:_MOST_LISTED], shown[inside[shown]])
            named[side] = named[shown] = True
        views[str(cut.key)] = {
            "scene": len(scenes) - 1,
            "side": side.tolist(),
            "size": len(cut.side),
            "edges": [
                [name(each) for each in (*edge[:2], edge.id)] for edge in cut.edges[:_MOST_LISTED]
            ],
            "title": cut.title,
            "caption": caption,
        }
    vertices = np.flatnonzero(named)
    names = dict(zip(vertices.tolist(), map(name, pick(graph.labels, vertices)), strict=True))
    return {"scenes": scenes, "views": views, "names": names}


def _caption(graph: Graph, cut: Subject, inside: Flags, shown: Array, rows: Array) -> str:
    drawn = np.count_nonzero(inside[graph.sources[rows]] != inside[graph.targets[rows]])
    border = len(crossing(graph, inside))
    parts = [
        f"{int(count):,} of {whole}"
        for count, total, whole in (
            (drawn, border, f"its {border:,} edges"),
            (
                inside[shown].sum(),
                len(cut.side),
                f"the {len(cut.side):,} vertices that it cuts off",
            ),
        )
        if count < total
    ]
    extent = f", with {' and '.join(parts)}" if parts else ""
    return (
        f"Only the cut's surroundings are drawn{extent}. "
        f"Left out: {plural(graph.vertex_count - len(shown), 'vertex')} and "
        f"{plural(graph.edge_count - len(rows), 'edge')}. Hollow vertices have more edges."
    )


def _diagram(stored: StoredGraph, rows: Array, side: Array) -> dict[str, Any]:
    """Just these edges, with their ends in two columns. The side is on the right."""
    graph = stored.graph
    pairs = np.column_stack((graph.sources[rows], graph.targets[rows]))
    vertices, firsts, ends = np.unique(pairs, return_index=True, return_inverse=True)
    points = np.column_stack((np.isin(vertices, side), firsts // 2 / max(len(rows), 3)))
    return {
        "vertices": vertices.tolist(),
        "points": points.round(2).tolist(),
        "edges": ends.reshape(-1, 2).tolist(),
        "ids": list(map(name, pick(graph.ids, rows))),
        "supply": [] if graph.supply is None else np.flatnonzero(graph.supply[vertices]).tolist(),
    }


def _scene(stored: StoredGraph, vertices: Array, rows: Array) -> dict[str, Any]:
    """A drawing's data. Each edge's ends are indices into its list of vertices."""
    graph, first = stored.graph, stored.graph.incidence.first
    ends = np.searchsorted(vertices, np.column_stack((graph.sources[rows], graph.targets[rows])))
    given = None if graph.coordinates is None else graph.coordinates[vertices]
    degrees, proper = np.bincount(ends.ravel(), minlength=len(vertices)), ends[:, 0] != ends[:, 1]
    scene = {
        "vertices": vertices.tolist(),
        "points": place(len(vertices), ends, given).round(5).tolist(),
        "edges": ends[proper].tolist(),
        "ids": list(map(name, pick(graph.ids, rows[proper]))),
        "widths": _shares(graph.weights, rows[proper]),
        "partial": np.flatnonzero(degrees < first[vertices + 1] - first[vertices]).tolist(),
        "supply": [] if graph.supply is None else np.flatnonzero(graph.supply[vertices]).tolist(),
    }
    if graph.demand is not None:
        demands = graph.demand_scale.amounts(graph.demand[vertices]).tolist()
        scene["sizes"] = _shares(graph.demand, vertices)
        scene["demands"] = [amount(each, graph.demand_scale.unit) for each in demands]
    return scene


def _shares(values: Array, chosen: Array) -> list[float] | None:
    """Sizes from 0 to 1 for drawing, or None if all are equal. Outliers are capped."""
    finite = values[np.isfinite(values) & (values > 0)]
    if not len(finite) or values.min() == values.max():
        return None
    shares: list[float] = (
        np.sqrt(np.minimum(values[chosen] / np.quantile(finite, 0.98), 1)).round(2).tolist()
    )
    return shares


def _surroundings(stored: StoredGraph, inside: Flags) -> tuple[Array, Array]:
    """Sorted vertices near the cut on both sides, and the edges among them, the cut's own first."""
    graph, (first, neighbours, rows) = stored.graph, stored.graph.incidence
    cut = crossing(graph, inside)[:_NEARBY_VERTICES]
    seeds: Array = np.unique(np.concatenate((graph.sources[cut], graph.targets[cut])))
    seeds = seeds if len(seeds) else np.flatnonzero(inside)[:1]  # nothing keeps its service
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
