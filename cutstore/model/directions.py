"""Which vertices the supply reaches, if some links carry it one way only."""

from collections.abc import Collection, Iterable

import numpy as np

from cutstore.model.arrays import Flags
from cutstore.model.graph import BACKWARD, FORWARD, Graph


def has_one_way_supply(graph: Graph) -> bool:
    """Whether directions matter. Without supply they do not."""
    return graph.supply is not None and graph.one_way is not None and bool(graph.one_way.any())


class Directions:
    """The arcs of a graph for which `has_one_way_supply` holds."""

    def __init__(self, graph: Graph) -> None:
        assert graph.supply is not None
        assert graph.one_way is not None
        self._supply: list[int] = np.flatnonzero(graph.supply).tolist()
        self._arcs: list[list[tuple[int, int]]] = [[] for _ in range(graph.vertex_count)]
        ends = graph.sources.tolist(), graph.targets.tolist()
        for row in np.flatnonzero(graph.live).tolist():
            if graph.one_way[row] != BACKWARD:
                self._arcs[ends[0][row]].append((ends[1][row], row))
            if graph.one_way[row] != FORWARD:
                self._arcs[ends[1][row]].append((ends[0][row], row))

    def served(self, rows: Collection[int] = (), vertices: Iterable[int] = ()) -> Flags:
        """The vertices that supply reaches without these edges and vertices. O(n + m)."""
        seen = set(vertices)
        reached = [vertex for vertex in self._supply if vertex not in seen]
        seen.update(reached)
        for vertex in reached:
            for other, row in self._arcs[vertex]:
                if other not in seen and row not in rows:
                    seen.add(other)
                    reached.append(other)
        served = np.zeros(len(self._arcs), bool)
        served[reached] = True
        return served
