"""How likely a network is to split, and what that is expected to cost."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Floats
from cutstore.model.graph import Edge, Graph, edges_at
from cutstore.model.labels import Label, pick
from cutstore.model.weights import to_count


class Estimate(NamedTuple):
    """A figure for the whole network, with its 99% interval."""

    value: float
    low: float
    high: float
    explained: float  # the share of the value that the stored cuts account for


class EdgeRisk(NamedTuple):
    """The share of the expected loss that would go if an edge never failed."""

    edge: Edge
    share: float


class VertexRisk(NamedTuple):
    """A vertex's chance of being cut off."""

    vertex: Label
    probability: float


@dataclass(frozen=True, eq=False)
class Risk:
    """The result of `CutStore.risk`.

    Attributes:
        split: The probability that anything is cut off from supply, or from the largest part.
        lost: The expected demand that is cut off.
        precise: Whether both intervals are as narrow as was asked.
        samples: How many random states that took.
    """

    split: Estimate
    lost: Estimate
    precise: bool
    samples: int
    _graph: Graph = field(repr=False)
    _shares: Floats = field(repr=False)
    _chances: Floats = field(repr=False)

    def edges(self, limit: int | None = None) -> list[EdgeRisk]:
        """The edges to reinforce, best first. These are first-order sums over the stored cuts."""
        rows = _top(self._shares, limit)
        return list(map(EdgeRisk, edges_at(self._graph, rows), self._shares[rows].tolist()))

    def vertices(self, limit: int | None = None) -> list[VertexRisk]:
        """The vertices most at risk first. These are first-order sums over the stored cuts."""
        rows = _top(self._chances, limit)
        return list(map(VertexRisk, pick(self._graph.labels, rows), self._chances[rows].tolist()))


def _top(scores: Floats, limit: int | None) -> Array:
    order = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores)]
    return order[: None if limit is None else to_count(limit, "limit", 0)]
