"""The valves between segments, for naming and drawing those that shut one off."""

import numpy as np

from cutstore.model.arrays import Array
from cutstore.model.graph import edges_at
from cutstore.model.labels import pick
from cutstore.query.stored_graph import StoredGraph
from cutstore.report.text import Words, name


class Valves:
    """Each valve's edge, its end of that edge, the two segments that it parts, and its name."""

    def __init__(self, stored: StoredGraph, words: Words) -> None:
        graph, self.names = stored.graph, []
        self.rows: Array = np.zeros(0, np.int64)
        self.ends: Array = self.rows
        self.groups: Array = np.zeros((0, 2), np.int64)
        if graph.valves is None:
            return
        elements = stored.elements
        segments = elements.segments - elements.spans["group"].start
        of_edges, of_vertices = np.split(segments, [graph.edge_count])
        parting = graph.valves & (of_edges[:, np.newaxis] != of_vertices[graph.ends])
        parting[:, 1] &= ~parting[:, 0] | (graph.sources != graph.targets)  # a loop has one end
        self.rows, self.ends = np.nonzero(parting)
        vertices = graph.ends[self.rows, self.ends]
        self.groups = np.column_stack((of_edges[self.rows], of_vertices[vertices]))
        places = zip(edges_at(graph, self.rows), pick(graph.labels, vertices), strict=True)
        for row, end, (edge, vertex) in zip(self.rows, self.ends, places, strict=True):
            own = None if graph.valve_ids is None else graph.valve_ids[row][end]
            place = f"{words.edge(edge)} at {name(vertex)}"
            self.names.append(place if own is None else f"{name(own)} ({place})")

    def names_around(self, groups: Array) -> list[str]:
        """Of the valves that have one of these segments on just one side."""
        shut = np.isin(self.groups, groups).sum(axis=1) == 1
        return [self.names[each] for each in np.flatnonzero(shut)]
