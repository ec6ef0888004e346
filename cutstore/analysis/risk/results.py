"""How likely a network is to split, and what that is expected to cost."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Floats
from cutstore.model.graph import Edge, Graph, edges_at
from cutstore.model.labels import Label, pick
from cutstore.model.phrases import amount
from cutstore.model.weights import HOURS_PER_YEAR, to_count
from cutstore.query.elements import KINDS, Elements, checked_kinds

MINUTES_PER_YEAR = 60 * HOURS_PER_YEAR


class Estimate(NamedTuple):
    """A figure for the whole network, with its 99% interval."""

    value: float
    low: float
    high: float
    explained: float  # the share of the value that exact sums over listed outages account for


class EdgeRisk(NamedTuple):
    """The share of the expected loss that would go if an edge never failed."""

    edge: Edge
    share: float


class VertexRisk(NamedTuple):
    """The probability that a vertex is cut off, or is down itself."""

    vertex: Label
    probability: float


class ElementRisk(NamedTuple):
    """The share of the expected loss that would go if an edge, vertex or group never failed."""

    kind: str
    name: Label  # an edge's is its id
    share: float


class Rankings(NamedTuple):
    """What the methods of a `Risk` need."""

    graph: Graph
    elements: Elements
    shares: Floats  # by element
    downtimes: Floats  # by vertex


@dataclass(frozen=True, eq=False, repr=False)
class Risk:
    """The result of `CutStore.risk`.

    Attributes:
        split: The probability that some surviving vertex is cut off from supply, or from the
            largest part. For a pair, it is the probability that the two cannot reach each other.
        lost: The expected demand that is cut off or has failed. For a pair, it is the demand of
            the second vertex times `split`.
        precise: Whether both intervals are as narrow as was asked.
        samples: How many random states the figures rest on.
        kinds: The kinds of failure that are counted, of "edge", "vertex" and "group".
        order: The minimal outages of up to this many failures were listed. The rest is sampled.
        assumed: Whether an interval rests on the assumption about unlisted outages.
        lost_at_failed_vertices: The part of `lost` that is their own demand. It is 0 for a pair.
    """

    split: Estimate
    lost: Estimate
    precise: bool
    samples: int
    kinds: tuple[str, ...]
    order: int
    assumed: bool
    lost_at_failed_vertices: float
    _rankings: Rankings

    def edges(self, limit: int | None = None) -> list[EdgeRisk]:
        """The edges to reinforce, best first. These are sums over the listed outages."""
        graph, elements, shares, _ = self._rankings
        rows = _top(shares[elements.spans["edge"]], limit)
        return list(map(EdgeRisk, edges_at(graph, rows), shares[rows].tolist()))

    def elements(self, limit: int | None = None, kind: str | None = None) -> list[ElementRisk]:
        """The edges, vertices and groups to reinforce, or those of one kind, best first."""
        _, elements, shares, _ = self._rankings
        wanted = elements.of_kinds(KINDS if kind is None else checked_kinds(kind))
        top = _top(shares * wanted, limit).tolist()
        return [ElementRisk(*elements.named(each), shares.item(each)) for each in top]

    def vertices(self, limit: int | None = None) -> list[VertexRisk]:
        """Each vertex's downtime, longest first: its own failures and the listed outages."""
        graph, _, _, downtimes = self._rankings
        rows = _top(downtimes, limit)
        return list(map(VertexRisk, pick(graph.labels, rows), downtimes[rows].tolist()))

    def __repr__(self) -> str:
        graph, minutes = self._rankings.graph, amount(self.split.value * MINUTES_PER_YEAR)
        unit = "vertices" if graph.demand is None else graph.demand_scale.unit
        return (
            f"<Risk: split with probability {self.split.value:.3g} ({minutes} minutes a year), "
            f"losing {amount(self.lost.value, unit)} on average>"
        )


def _top(scores: Floats, limit: int | None) -> Array:
    order = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores)]
    return order[: None if limit is None else to_count(limit, "limit", 0)]
