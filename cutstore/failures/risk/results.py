"""How likely a network is to split, and what that is expected to cost."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import Any, NamedTuple

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.export.ranking import Ranking, Row, edge_columns, small_table
from cutstore.export.table import Column, Type
from cutstore.model.arrays import Array, Floats
from cutstore.model.graph import Edge, demand_units, edges_at
from cutstore.model.labels import Label, pick
from cutstore.model.phrases import amount, plural
from cutstore.model.weights import HOURS_PER_YEAR, to_count
from cutstore.query.elements import KINDS, checked_kinds
from cutstore.query.scope import NO_LIMITS
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress

MINUTES_PER_YEAR = 60 * HOURS_PER_YEAR
DOWNTIME_PRECISION = 0.05
LONGEST = 10  # this many downtimes get the most work, and a shorter list needs no others
_FIGURES = {"lost": "loss", "shortfall": "shortfall"}
_SHARE = (
    "The share of the expected {} that would go if it never failed. It is a sum over the listed "
    "outages, so it is rough where failures are common."
)


class Assumption(IntEnum):
    """What an interval can rest on, from the weaker to the stronger (docs/method-failures.md)."""

    FEW_UNLISTED = 1
    LIKE_SAMPLES = 2


class Focus(Enum):
    """The vertices whose downtimes are sampled until their intervals are narrow."""

    LONGEST = auto()
    LONGEST_WITH_DEMAND = auto()
    ALL = auto()  # as far as that is cheap, and then the longest


class Estimate(NamedTuple):
    """A figure for the whole network, with its 99% interval."""

    value: float
    low: float
    high: float
    explained: float  # the share of the value that exact sums over listed outages account for


class ExpectedShortfall(NamedTuple):
    """`Risk.shortfall`, and what it rests on."""

    estimate: Estimate
    precise: bool
    samples: int
    assumption: Assumption | None
    intact: float  # the part of it that is there when nothing fails
    shares: Floats  # by element
    rough: bool  # as in `Rankings`


class EdgeRisk(NamedTuple):
    """The share of the expected loss that would go if an edge never failed."""

    edge: Edge
    share: float


class _Downtime(NamedTuple):
    vertex: Label
    probability: float


class VertexRisk(_Downtime):
    """The probability that a vertex is cut off, or is down itself.

    It unpacks as (vertex, probability). `low` and `high` are the ends of its 99% interval.
    """

    low = 0.0
    high = 1.0


class ElementRisk(NamedTuple):
    """The share of the expected loss that would go if an edge, vertex or group never failed."""

    kind: str
    name: Label  # an edge's is its id, or (source, target, id) if other edges have that id too
    share: float


class Rankings:
    """What the methods of a `Risk` need. The downtimes and the shortfall wait until they are asked.

    Attributes:
        shares: By element.
        rough: Whether the sums behind the shares are far from the estimate of the whole loss.
    """

    def __init__(
        self,
        stored: StoredGraph,
        shares: Floats,
        rough: bool,
        find_downtimes: Callable[[Focus, Progress | None], Floats],
        find_shortfall: Callable[[Progress | None], ExpectedShortfall] | None,
    ) -> None:
        self.graph, self.elements, self.origin = stored.graph, stored.elements, stored.origin
        self.shares, self.rough = shares, rough
        self._find_downtimes = find_downtimes
        self._downtimes: dict[Focus, Floats] = {}
        self._find_shortfall = find_shortfall
        self._shortfall: ExpectedShortfall | None = None

    def shortfall(self, progress: Progress | None = None) -> ExpectedShortfall | None:
        """None if the graph has no limits."""
        if self._shortfall is None and self._find_shortfall is not None:
            self._shortfall = self._find_shortfall(progress)
        return self._shortfall

    def downtimes(self, focus: Focus, progress: Progress | None = None) -> Floats:
        """A row of (value, low, high) for each vertex. Those outside the focus may be wide."""
        focus = Focus.ALL if Focus.ALL in self._downtimes else focus
        if focus not in self._downtimes:
            self._downtimes[focus] = self._find_downtimes(focus, progress)
        return self._downtimes[focus]

    def listed(
        self, rows: Iterable[Row], noun: str, columns: list[Column], contents: str
    ) -> Ranking[Row]:
        """The rows together with their table."""
        rows = list(rows)
        return Ranking(rows, small_table(noun, self.origin, columns, len(rows), contents))

    def __getstate__(self) -> dict[str, Any]:
        self.downtimes(Focus.ALL)  # they are far smaller than what it takes to find them
        return {**self.__dict__, "_find_downtimes": None}


@dataclass(frozen=True, eq=False, repr=False)
class Risk:
    """The result of `CutStore.risk`. Its rankings are lists that have `to_pandas` and `export`.

    Attributes:
        split: The probability that some surviving vertex is cut off from supply, or from the
            largest part. For a pair, it is the probability that the two cannot reach each other.
        lost: The expected demand that is cut off or has failed. For a pair, it is the demand of
            the second vertex times `split`.
        precise: Whether both intervals are as narrow as was asked.
        samples: How many random states the figures rest on.
        kinds: The kinds of failure that are counted, of "edge", "vertex" and "group".
        order: The minimal outages of up to this many failures were listed. The rest is sampled.
        assumed: Whether an interval rests on an assumption about the states that no sample met.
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
    _assumption: Assumption | None = None

    @property
    def shortfall(self) -> Estimate | None:
        """The expected demand that no flow within the limits can serve, or None with no limits.

        It is for the whole network, also if `split` is for a pair. It is worked out on first use.
        """
        found = self._rankings.shortfall()
        return None if found is None else found.estimate

    def edges(self, limit: int | None = None, *, by: str = "lost") -> Ranking[EdgeRisk]:
        """The edges to reinforce, by their share of "lost" or of "shortfall", best first."""
        rankings = self._rankings
        shares = self._shares(by)[rankings.elements.spans["edge"]]
        rows = _top(shares, limit)
        ranked = map(EdgeRisk, edges_at(rankings.graph, rows), shares[rows].tolist())
        share = Column("share", Type.NUMBER, _SHARE.format(_FIGURES[by]), shares[rows].take)
        columns = [*edge_columns(rankings.graph, rows), share]
        return rankings.listed(ranked, "ranked edge", columns, "The edges to reinforce first.")

    def elements(
        self, limit: int | None = None, kind: str | None = None, *, by: str = "lost"
    ) -> Ranking[ElementRisk]:
        """The same for edges, vertices and groups together, or for those of one kind."""
        rankings, elements, shares = self._rankings, self._rankings.elements, self._shares(by)
        wanted = elements.of_kinds(KINDS if kind is None else checked_kinds(kind))
        top = _top(np.where(wanted, shares, 0), limit)
        ranked = [ElementRisk(*elements.named(each), shares.item(each)) for each in top]
        kinds, names = (np.fromiter((each[at] for each in ranked), object) for at in range(2))
        columns = [
            Column("kind", Type.VALUE, "Edge, vertex or group.", kinds.take),
            Column("name", Type.VALUE, "An edge has its id, with its ends if needed.", names.take),
            Column("share", Type.NUMBER, _SHARE.format(_FIGURES[by]), shares[top].take),
        ]
        return rankings.listed(ranked, "element", columns, "What to reinforce, best first.")

    def vertices(
        self, limit: int | None = None, *, progress: Progress | None = None
    ) -> Ranking[VertexRisk]:
        """Each vertex's downtime with its interval, longest first. Its own failures count.

        It may draw more samples, to bring the longest within 5%.
        """
        return self._longest(Focus.LONGEST, limit, progress)

    def _shares(self, by: str) -> Floats:
        if by not in _FIGURES:
            raise InputError(f"by is {quote(by)}. Give one of: {', '.join(_FIGURES)}.")
        if by == "lost":
            return self._rankings.shares
        if (found := self._rankings.shortfall()) is None:
            raise InputError(NO_LIMITS)
        return found.shares

    def _longest(
        self, focus: Focus, limit: int | None, progress: Progress | None
    ) -> Ranking[VertexRisk]:
        """The vertices by falling downtime. Those in `focus` are sampled to full precision."""
        rankings, counts = self._rankings, np.ones(self._rankings.graph.vertex_count, bool)
        if focus is Focus.LONGEST_WITH_DEMAND:
            counts = demand_units(rankings.graph) > 0
        if limit is None or to_count(limit, "limit", 0) > LONGEST:
            focus = Focus.ALL
        downtimes = (
            np.zeros((len(counts), 3)) if limit == 0 else rankings.downtimes(focus, progress)
        )
        rows = _top(downtimes[:, 0] * counts, limit)
        (values, lows, highs), interval = downtimes[rows].T, "The ends of its 99% interval."
        ranked = list(map(VertexRisk, pick(rankings.graph.labels, rows), values.tolist()))
        for each, low, high in zip(ranked, lows.tolist(), highs.tolist(), strict=True):
            each.low, each.high = low, high
        columns = [
            Column("vertex", Type.ELEMENT, "Its label.", rows.take, "vertex"),
            Column("probability", Type.NUMBER, "That it is cut off, or is down.", values.take),
            Column("low", Type.NUMBER, interval, lows.take),
            Column("high", Type.NUMBER, interval, highs.take),
        ]
        return rankings.listed(ranked, "downtime", columns, "The vertices, by their downtime.")

    def __repr__(self) -> str:
        graph, minutes = self._rankings.graph, amount(self.split.value * MINUTES_PER_YEAR)
        noun = "minute" if minutes == "1" else "minutes"
        unit = "vertices" if graph.demand is None else graph.demand_scale.unit
        stranded = plural(len(graph.stranded.labels), "vertex")
        already = f"{stranded} stranded already; the rest " if graph.stranded.labels else ""
        return (
            f"<Risk: {already}split with probability {self.split.value:.3g} ({minutes} {noun} a "
            f"year), losing {amount(self.lost.value, unit)} on average>"
        )


def longest_without_service(
    risk: Risk, limit: int, progress: Progress | None = None
) -> Ranking[VertexRisk]:
    """`risk.vertices` for people, who care only about those with demand. It is not public."""
    return risk._longest(Focus.LONGEST_WITH_DEMAND, limit, progress)


def shortfall_in(risk: Risk, progress: Progress | None = None) -> ExpectedShortfall | None:
    """`risk.shortfall` with its details. It is not public."""
    return risk._rankings.shortfall(progress)


def leading_shares(risk: Risk, limit: int, by: str) -> list[tuple[int, float]]:
    """`risk.elements`, with each element by its number. It is not public."""
    shares = risk._shares(by)
    return [(int(each), shares.item(each)) for each in _top(shares, limit)]


def caveats(risk: Risk) -> tuple[Assumption | None, bool]:
    """What its intervals rest on, and whether its shares are rough. It is not public."""
    return risk._assumption, risk._rankings.rough


def _top(scores: Floats, limit: int | None) -> Array:
    order = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores)]
    return order[: None if limit is None else to_count(limit, "limit", 0)]
