"""The size and demand of each cut's side."""

import numpy as np

from cutstore.model.arrays import Array, Int64s
from cutstore.model.graph import Graph, anchors
from cutstore.model.records import Forest, Records, inside_sums, subtree_sums

_BATCH = 2**14  # keeps the temporaries in cache


class SideSums:
    """A cut's side is the one without the supply or a pair's first vertex, or else the smaller."""

    def __init__(self, graph: Graph, node_of: Array, forest: Forest) -> None:
        self._graph, self._forest = graph, forest
        self._takes_smaller = anchors(graph) is None
        self._sizes = subtree_sums(forest, np.bincount(node_of))
        if graph.demand is not None:  # units add up exactly in a float
            by_node = np.bincount(node_of, graph.demand).astype(np.int64)
            self._demands = subtree_sums(forest, by_node)

    def of(self, records: Records) -> tuple[Array, Int64s | None]:
        """The sizes, and the demands in units if the graph has any. O(k²) a record."""
        graph, count = self._graph, len(records.trees)
        sizes = np.empty(count, np.int32)
        lost = None if graph.demand is None else np.empty(count, np.int64)
        total = 0 if graph.demand is None else int(graph.demand.sum())
        for start in range(0, count, _BATCH):
            rows = slice(start, start + _BATCH)
            inside = inside_sums(self._forest, self._sizes, records.take(rows))
            outer = (2 * inside > graph.vertex_count) & self._takes_smaller
            sizes[rows] = np.where(outer, graph.vertex_count - inside, inside)
            if lost is not None:
                demand = inside_sums(self._forest, self._demands, records.take(rows))
                lost[rows] = np.where(outer, total - demand, demand)
        return sizes, lost
