"""Outages of edges, vertices and groups, one at a time or each in turn."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from cutstore import analysis
from cutstore.analysis.islands import IslandFinder
from cutstore.errors import InputError, quote, quote_all
from cutstore.model.arrays import Array
from cutstore.model.graph import Edge, Graph, demand_units, edges_at
from cutstore.model.labels import Label, as_list, pick
from cutstore.model.weights import Number
from cutstore.query.stored_graph import StoredGraph

KINDS = ("vertex", "group", "edge")


class Failure(NamedTuple):
    """What was named as failing."""

    rows: Sequence[int] = ()
    vertices: Sequence[int] = ()
    groups: tuple[Label, ...] = ()


class _Effect(NamedTuple):
    rows: list[int]  # of all the edges that are gone
    islands: list[Array]


class Outage:
    """The network without some edges, vertices or groups.

    Attributes:
        lost: The demand of the islands and of the failed vertices.
        groups: The groups that failed.
    """

    def __init__(
        self, graph: Graph, failure: Failure, units: int, effect: Callable[[], _Effect]
    ) -> None:
        self._graph, self._failure, self._find_effect = graph, failure, effect
        self.lost: Number = graph.demand_scale.amount(units)
        self.groups = failure.groups

    @cached_property
    def islands(self) -> tuple[frozenset[Label], ...]:
        """The parts left with no supply, or with none all but the largest. Largest first."""
        return tuple(frozenset(pick(self._graph.labels, each)) for each in self._effect.islands)

    @property
    def splits(self) -> bool:
        """Whether there is an island."""
        return bool(self._effect.islands)

    @cached_property
    def mainland(self) -> frozenset[Label]:
        """The vertices that have neither failed nor are on an island."""
        return frozenset(as_list(self._graph.labels)).difference(self.vertices, *self.islands)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The edges that failed, with those of the vertices and groups, in input order."""
        return edges_at(self._graph, np.array(self._effect.rows, np.int64))

    @property
    def vertices(self) -> tuple[Label, ...]:
        """The vertices that failed."""
        return tuple(pick(self._graph.labels, np.array(self._failure.vertices, np.int64)))

    @cached_property
    def _effect(self) -> _Effect:
        return self._find_effect()

    def __bool__(self) -> bool:
        return self.splits

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_effect": self._effect, "_find_effect": None}

    def __repr__(self) -> str:
        sizes = list(map(len, self._effect.islands))
        effect = f"islands of {sizes} vertices" if sizes else "no split"
        named = "".join(f"{quote(each)} and " for each in (*self.vertices, *self.groups)[:5])
        return f"<Outage of {named}{len(self._effect.rows)} edges: {effect}, {self.lost} lost>"


class Outages:
    """Answers from the stored graph, so no bound limits it."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored, self._graph = stored, stored.graph
        self._demand, self._groups = demand_units(self._graph), stored.groups

    def group(self, name: Label) -> Label:
        """The group with this name, or with this name as text."""
        for known in self._groups:
            if known == name or str(known) == str(name):
                return known
        self._require_groups()
        raise InputError(f"Unknown group {quote(name)}. The groups are: {quote_all(self._groups)}.")

    def of(self, failure: Failure) -> Outage:
        """The outage of all these at once."""
        effect = self._effect(failure)
        units = sum(int(self._demand[each].sum()) for each in effect.islands)
        units += sum(map(self._demand.item, failure.vertices))
        return Outage(self._graph, failure, units, lambda: effect)

    def each(self, kind: str, limit: int | None) -> list[Outage]:
        """Those that cut something off: by most lost, then by most vertices cut off."""
        if kind not in KINDS:
            raise InputError(f"The kind is {quote(kind)}. Give one of: {', '.join(KINDS)}.")
        if kind == "group":
            self._require_groups()
            found = filter(None, (self.of(Failure(groups=(name,))) for name in self._groups))
            return sorted(found, key=lambda each: (-each.lost, -sum(map(len, each.islands))))[
                :limit
            ]
        search = analysis.single_failures
        failed, sizes, lost = (search.edge_failures if kind == "edge" else search.vertex_failures)(
            self._graph
        )
        order = np.lexsort((-sizes, -lost))[:limit]
        failures = (
            Failure(rows=(at,)) if kind == "edge" else Failure(vertices=(at,))
            for at in failed[order].tolist()
        )
        # Islands can add up to n² vertices, so each is found only when it is asked for.
        return [
            Outage(self._graph, failure, units, partial(self._effect, failure))
            for failure, units in zip(failures, lost[order].tolist(), strict=True)
        ]

    @cached_property
    def _finder(self) -> IslandFinder:
        return IslandFinder(self._stored)

    def _effect(self, failure: Failure) -> _Effect:
        rows = set(failure.rows).union(*map(self._groups.__getitem__, failure.groups))
        for vertex in failure.vertices:
            first, _, edges = self._stored.incidence_views
            rows.update(edges[first[vertex] : first[vertex + 1]])
        return _Effect(sorted(rows), self._finder.islands(rows, failure.vertices))

    def _require_groups(self) -> None:
        if not self._groups:
            raise InputError(
                "This store has no groups. Build it with --group COLUMN (group=), which names the "
                "shared risks of each edge."
            )


def members(given: Any, what: str) -> Iterable[Any]:
    """An argument that must be a collection, and not one of its members."""
    if isinstance(given, str | bytes | Edge) or not isinstance(given, Iterable):
        raise InputError(f"Give a collection of {what}, such as [{quote(given)}].")
    return given
