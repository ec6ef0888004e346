"""The result of `cutstore.min_cut`."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from cutstore.model.arrays import Flags
from cutstore.model.editing import with_edges
from cutstore.model.graph import Edge, Graph, crossing, edges_at
from cutstore.model.labels import Label, pick
from cutstore.model.phrases import plural
from cutstore.model.weights import Number


class _Edges:
    """A field that may be given a function, which is called when the field is first read.

    A cut of a dense graph has so many edges that naming them takes longer than finding the cut.
    """

    def __get__(self, cut: Any, _: object = None) -> tuple[Edge, ...]:
        if cut is None:
            raise AttributeError("edges")  # which tells `dataclass` that there is no default
        if callable(cut._edges):
            vars(cut)["_edges"] = cut._edges()
        edges: tuple[Edge, ...] = cut._edges
        return edges

    def __set__(self, cut: Any, edges: Any) -> None:
        vars(cut)["_edges"] = edges


@dataclass(frozen=True, repr=False)
class MinCut:
    """A minimum cut: its value, its smaller side (or a pair's second side), and its edges."""

    value: Number
    side: frozenset[Label]
    edges: _Edges = _Edges()  # a tuple of `Edge`

    def __reduce__(self) -> tuple[Any, ...]:
        return MinCut, (self.value, self.side, self.edges)

    def __repr__(self) -> str:
        edges = plural(len(self.edges), "edge")
        return f"<MinCut: value {self.value}, side of {len(self.side):,}, {edges}>"


def cut_around(graph: Graph, inside: Flags, value: Number) -> MinCut:
    """The cut of this value whose side is the vertices that are `inside`."""
    labels = frozenset(pick(graph.labels, np.flatnonzero(inside)))
    cut = with_edges(graph, crossing(graph, inside))  # a copy, as the input may change meanwhile
    return MinCut(value, labels, partial(edges_at, cut, np.arange(cut.edge_count)))
