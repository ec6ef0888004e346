"""What the page draws: the whole network if that stays legible, or a finding's surroundings."""

from typing import Any, NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, concatenated_ranges
from cutstore.model.graph import Graph
from cutstore.model.phrases import plural
from cutstore.report.findings import Finding
from cutstore.report.layout import place

_MOST_WITH_COORDINATES, _MOST_WITHOUT = 5000, 600
_MOST_EDGES = 10_000
_NEARBY_VERTICES = 45  # on each side
_NEARBY_EDGES = 500
_DECIMALS = 8  # of the drawing's width, so that a link of a metre shows in a whole country


class Scene(NamedTuple):
    """One drawing."""

    vertices: Array  # rising
    rows: Array
    looks: dict[str, Any]  # the places and sizes of those, for the page's script
    caption: str = ""


def fits_whole(graph: Graph) -> bool:
    """Whether one drawing of it all stays legible."""
    most = _MOST_WITHOUT if graph.coordinates is None else _MOST_WITH_COORDINATES
    return graph.vertex_count <= most and graph.edge_count <= _MOST_EDGES


class Scenes:
    """Makes the drawings of one graph."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._widths = graph, _shares(graph.weights)
        self._sizes = None if graph.demand is None else _shares(graph.demand)

    def whole(self) -> Scene:
        """The graph must fit."""
        graph = self._graph
        return self._scene(np.arange(graph.vertex_count), np.arange(graph.edge_count))

    def around(self, finding: Finding) -> Scene | None:
        """None if the finding has no place in the graph."""
        graph, marked = self._graph, np.append(finding.rows, finding.full)
        inside = np.zeros(graph.vertex_count, bool)
        inside[finding.side] = True
        seeds = np.append(graph.ends[marked[:_NEARBY_VERTICES]], finding.links[:_NEARBY_EDGES])
        seeds = np.unique(seeds if len(seeds) else finding.side[:_NEARBY_VERTICES])
        if not len(seeds):
            return None
        vertices, rows = self._surroundings(seeds, inside, marked)
        parts = [
            f"{int(drawn):,} of its {total:,} {noun}"
            for drawn, total, noun in (
                (np.isin(marked, rows).sum(), len(marked), "edges"),
                (inside[vertices].sum(), len(finding.side), "vertices"),
            )
            if drawn < total
        ]
        extent = f", with {' and '.join(parts)}" if parts else ""
        return self._scene(vertices, rows)._replace(
            caption=f"Only the surroundings are drawn{extent}. "
            f"Left out: {plural(graph.vertex_count - len(vertices), 'vertex')} and "
            f"{plural(graph.edge_count - len(rows), 'edge')}. Hollow vertices have more edges."
        )

    def _scene(self, vertices: Array, rows: Array) -> Scene:
        graph, first = self._graph, self._graph.incidence.first
        ends = np.searchsorted(vertices, graph.ends[rows])
        degrees = np.bincount(ends.ravel(), minlength=len(vertices))
        rows = rows[ends[:, 0] != ends[:, 1]]
        given = None if graph.coordinates is None else graph.coordinates[vertices]
        bends = [] if graph.bends is None else [graph.bends[row] for row in rows]
        points, moved = place(len(vertices), ends, given, bends)
        looks = {
            "points": points.round(_DECIMALS).tolist(),
            "bends": [each.round(_DECIMALS).tolist() for each in moved],
            "widths": None if self._widths is None else self._widths[rows].tolist(),
            "sizes": None if self._sizes is None else self._sizes[vertices].tolist(),
            "partial": np.flatnonzero(degrees < first[vertices + 1] - first[vertices]).tolist(),
        }
        return Scene(vertices, rows, looks)

    def _surroundings(self, seeds: Array, inside: Flags, marked: Array) -> tuple[Array, Array]:
        """The vertices near the seeds on both sides, and their edges with the marked ones first."""
        first, neighbours, rows = self._graph.incidence
        near: list[int] = []
        for side in (True, False):
            found = seeds[inside[seeds] == side].tolist()
            for vertex in found:  # grows as it goes: a breadth-first search
                if len(found) >= _NEARBY_VERTICES:
                    break
                around = neighbours[first[vertex] : first[vertex + 1]]
                fresh = np.setdiff1d(around[inside[around] == side], found)
                found += fresh[: _NEARBY_VERTICES - len(found)].tolist()
            near += found
        vertices = np.sort(near)
        arcs = concatenated_ranges(first[vertices], first[vertices + 1] - first[vertices])
        among = np.unique(rows[arcs[np.isin(neighbours[arcs], vertices)]])
        return vertices, among[np.argsort(~np.isin(among, marked), kind="stable")][:_NEARBY_EDGES]


def _shares(values: Array) -> Array | None:
    """Sizes from 0 to 1 for drawing, or None if all are equal. Outliers are capped."""
    finite = values[np.isfinite(values) & (values > 0)]
    if not len(finite) or values.min() == values.max():
        return None
    shares: Array = np.sqrt(np.minimum(values / np.quantile(finite, 0.98), 1)).round(2)
    return shares
