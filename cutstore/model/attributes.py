"""What a graph has for each edge or each vertex, besides its labels, ends, weights and ids.

Each such *attribute* is one field of `Graph`, declared with `by_edge` or `by_vertex`. Taking a
subset, adding edges or vertices, storing and loading all follow from that declaration. A graph that
lacks an attribute has None in its field.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import field
from types import NoneType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cutstore.model import labels
from cutstore.model.arrays import Array

if TYPE_CHECKING:
    from cutstore.model.graph import Graph


class Encoding(ABC):
    """How an attribute becomes one flat array of a store, and back."""

    suffix = ""  # the array is named after the field, with this at the end

    @abstractmethod
    def encoded(self, values: Any, graph: "Graph") -> Array: ...

    @abstractmethod
    def decoded(self, array: Array, graph: "Graph") -> Any: ...


class Numbers(Encoding):
    """An array of this type, with `width` numbers for each edge or vertex."""

    def __init__(self, dtype: type = np.float64, width: int = 1) -> None:
        self._dtype, self._width = dtype, width

    def encoded(self, values: Array, graph: "Graph") -> Array:
        return values

    def decoded(self, array: Array, graph: "Graph") -> Array:
        values: Array = array.astype(self._dtype, copy=False)
        return values if self._width == 1 else values.reshape(-1, self._width)


class MarkedVertices(Encoding):
    """Flags by vertex, stored as the numbers of the vertices that are true."""

    def encoded(self, values: Array, graph: "Graph") -> Array:
        return np.flatnonzero(values)

    def decoded(self, array: Array, graph: "Graph") -> Array:
        flags = np.zeros(graph.vertex_count, bool)
        flags[array] = True
        return flags


class MarkedEnds(Encoding):
    """Two flags by edge, for its source and its target, stored as rising (edge, vertex) pairs."""

    def encoded(self, values: Array, graph: "Graph") -> Array:
        rows, ends = np.nonzero(values)
        return np.unique(np.column_stack((rows, graph.ends[rows, ends])), axis=0).ravel()

    def decoded(self, array: Array, graph: "Graph") -> Array:
        (rows, vertices), flags = array.reshape(-1, 2).T, np.zeros((graph.edge_count, 2), bool)
        np.logical_or.at(flags, rows, graph.ends[rows] == vertices[:, np.newaxis])
        return flags


class Names(Encoding):
    """A tuple of labels for each edge or vertex, stored as JSON."""

    suffix = "_json"

    def encoded(self, values: list[Any], graph: "Graph") -> Array:
        return np.frombuffer(labels.to_json(values), np.uint8)

    def decoded(self, array: Array, graph: "Graph") -> list[Any]:
        return labels.from_json(array.tobytes())


class Points(Encoding):
    """A tuple of (x, y) for each edge, stored as (edge, x, y) triples."""

    def encoded(self, values: list[Any], graph: "Graph") -> Array:
        triples = [(row, *point) for row, points in enumerate(values) for point in points]
        return np.array(triples, float).ravel()

    def decoded(self, array: Array, graph: "Graph") -> list[Any]:
        points: dict[int, list[tuple[float, float]]] = {}
        for row, x, y in array.reshape(-1, 3).tolist():
            points.setdefault(int(row), []).append((x, y))
        return [tuple(points.get(row, ())) for row in range(graph.edge_count)]


class Attribute(NamedTuple):
    """One declaration. Its values are an array, a list, or an object with `take` and `extended`."""

    kind: str  # "edge" or "vertex"
    new: Any  # the value of an edge or vertex that is added without one
    encoding: Encoding | None  # None if a store does not keep it in an array of its own

    def taken(self, values: Any, numbers: Array) -> Any:
        """The values of some of the edges or vertices."""
        if isinstance(values, np.ndarray | list):
            return labels.subset(values, numbers)
        return None if values is None else values.take(numbers)

    def joined(self, values: Any, count: int, others: Any, more: int) -> Any:
        """The values of `count` edges or vertices and then of `more`. Either part may have none."""
        example = others if values is None else values
        if not isinstance(example, np.ndarray | list):
            return None if values is None else values.extended(more)
        parts = [
            self._all_new(example, length) if own is None else own
            for own, length in ((values, count), (others, more))
        ]
        return np.concatenate(parts) if isinstance(example, np.ndarray) else parts[0] + parts[1]

    def _all_new(self, example: Array | list[Any], count: int) -> Any:
        if isinstance(example, list):
            return [self.new] * count
        return np.full((count, *example.shape[1:]), self.new, example.dtype)


def by_edge(
    new: Any = None, encoding: Encoding | None = None, empty: Callable[[], Any] = NoneType
) -> Any:
    """Declares a field of `Graph` as an attribute of the edges. `empty` makes its default."""
    return field(default_factory=empty, metadata={Attribute: Attribute("edge", new, encoding)})


def by_vertex(
    new: Any = None, encoding: Encoding | None = None, empty: Callable[[], Any] = NoneType
) -> Any:
    """The same for the vertices."""
    return field(default_factory=empty, metadata={Attribute: Attribute("vertex", new, encoding)})
