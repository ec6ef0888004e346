"""One outage of some edges, vertices and groups."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from cutstore.analysis.outages.islands import IslandFinder, OneWayIslandFinder
from cutstore.errors import InputError, quote
from cutstore.model.arrays import Array
from cutstore.model.directions import has_one_way_supply
from cutstore.model.graph import Edge, Graph, demand_units, edge_names, edges_at
from cutstore.model.labels import Label, as_list, pick
from cutstore.model.phrases import amount, brief, plural
from cutstore.model.weights import Number
from cutstore.query.elements import KINDS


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
        """The parts that are cut off from supply, largest first.

        In a store of the cuts between two vertices, they are the parts that are cut off from the
        first one. In a store with neither, they are all the parts except the largest.
        """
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

    @property
    def causes(self) -> tuple[tuple[str, Label], ...]:
        """What failed, as (kind, name): edges, then vertices, then groups.

        An edge's name is its id, or (source, target, id) if other edges have that id too.
        """
        names = edge_names(self._graph, _named_rows(self)), self.vertices, self.groups
        return tuple((kind, name) for kind, own in zip(KINDS, names, strict=True) for name in own)

    @cached_property
    def _effect(self) -> _Effect:
        return self._find_effect()

    def __bool__(self) -> bool:
        return self.splits

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_effect": self._effect, "_find_effect": None}

    def __repr__(self) -> str:
        causes = brief([f"{kind} {quote(name)}" for kind, name in self.causes], 5) or "nothing"
        cut_off = plural(sum(map(len, self._effect.islands)), "vertex")
        islands = plural(len(self._effect.islands), "island")
        effect = f"cuts off {cut_off} in {islands}" if self.splits else "cuts nothing off"
        lost = f", and loses {amount(self.lost, self._graph.demand_scale.unit)}"
        return f"<Outage of {causes}: {effect}{lost * (self._graph.demand is not None)}>"


def named_edges(outage: Outage) -> tuple[Edge, ...]:
    """The edges among its `causes`. This is for the layers above, and is not public."""
    return edges_at(outage._graph, _named_rows(outage))


def _named_rows(outage: Outage) -> Array:
    return np.array(sorted(set(outage._failure.rows)), np.int64)


class OutageFinder:
    """Answers from the stored graph, so no bound limits it."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._demand, self._groups = graph, demand_units(graph), graph.group_rows

    def __reduce__(self) -> tuple[Any, ...]:
        return OutageFinder, (self._graph,)

    def of(self, failure: Failure) -> Outage:
        """The outage of all these at once."""
        effect = self._effect(failure)
        units = sum(int(self._demand[each].sum()) for each in effect.islands)
        units += sum(map(self._demand.item, failure.vertices))
        return Outage(self._graph, failure, units, lambda: effect)

    def known(self, failure: Failure, units: int) -> Outage:
        """An outage whose loss is known. Its islands are found only when they are asked for."""
        return Outage(self._graph, failure, units, partial(self._effect, failure))

    @cached_property
    def _finder(self) -> IslandFinder | OneWayIslandFinder:
        one_way = has_one_way_supply(self._graph)
        return OneWayIslandFinder(self._graph) if one_way else IslandFinder(self._graph)

    def _effect(self, failure: Failure) -> _Effect:
        rows = set(failure.rows).union(*map(self._groups.__getitem__, failure.groups))
        for vertex in failure.vertices:
            first, _, edges = self._graph.incidence.views()
            rows.update(edges[first[vertex] : first[vertex + 1]])
        return _Effect(sorted(rows), self._finder.islands(rows, failure.vertices))


def members(given: Any, what: str) -> Iterable[Any]:
    """An argument that must be a collection, and not one of its members."""
    if isinstance(given, str | bytes | Edge) or not isinstance(given, Iterable):
        raise InputError(f"Give a collection of {what}, such as [{quote(given)}].")
    return given
