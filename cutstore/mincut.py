"""One minimum cut, with no store."""

from dataclasses import dataclass
from typing import Unpack

import numpy as np

from cutstore.formats.options import ReadOptions
from cutstore.formats.read import GraphLike, read_graph
from cutstore.model.graph import Edge, crossing, edges_at
from cutstore.model.labels import Label, pick
from cutstore.model.weights import Number, as_given
from cutstore.runtime.workers import Workers
from cutstore.solver.options import thread_count
from cutstore.solver.problem import components, scaled_minimum


@dataclass(frozen=True, repr=False)
class MinCut:
    """A minimum cut: its value, its smaller side, and the edges that cross it."""

    value: Number
    side: frozenset[Label]
    edges: tuple[Edge, ...]

    def __repr__(self) -> str:
        return (
            f"<MinCut: value {self.value}, side of {len(self.side):,}, {len(self.edges):,} edges>"
        )


def min_cut(
    graph: GraphLike, *, threads: int | None = None, **reading: Unpack[ReadOptions]
) -> MinCut:
    """Finds one minimum cut, exactly, and writes nothing.

    `graph` and the reading options are those of `read_graph`. A disconnected graph gives the
    value 0 and its smallest component.

    >>> min_cut([("a", "b", 3), ("b", "c", 1), ("c", "a", 2)]).side
    frozenset({'c'})
    """
    graph = read_graph(graph, **reading)
    count, component = components(graph)
    if count > 1:
        value, inside = as_given(0, graph.whole), component == np.bincount(component).argmin()
    else:
        with Workers(thread_count(threads)) as workers:
            minimum = scaled_minimum(graph, 0, workers)
        value, inside = minimum.value, minimum.inside
    if 2 * np.count_nonzero(inside) > len(inside):
        inside = ~inside
    side = frozenset(pick(graph.labels, np.flatnonzero(inside)))
    return MinCut(value, side, edges_at(graph, crossing(graph, inside)))
