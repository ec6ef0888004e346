"""One outage of some edges, vertices and groups."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cutstore.errors import quote
from cutstore.failures.outages.islands import IslandFinder, OneWayIslandFinder
from cutstore.failures.shortfall.capacity import Capacity, Pocket
from cutstore.model.arrays import Array
from cutstore.model.graph import (
    Edge,
    anchors,
    demand_units,
    edge_names,
    edges_at,
    has_one_way_supply,
)
from cutstore.model.labels import Label, as_list, pick
from cutstore.model.phrases import amount, brief, edge_name, plural
from cutstore.model.weights import Number
from cutstore.query.elements import KINDS, Elements, element_in_words


class _Effect(NamedTuple):
    rows: list[int]  # of all the edges that are gone
    islands: list[Array]


class Outage:
    """The network without some edges, vertices or groups.

    Attributes:
        lost: The demand of the islands and of the failed vertices.
    """

    def __init__(self, finder: "OutageFinder", failed: list[int], units: int | None = None) -> None:
        # `failed` has distinct elements, with its edges in input order. If the loss is given in
        # `units`, the islands are found only when they are asked for.
        self._finder, self._failed = finder, failed
        self._elements, self._graph = finder.elements, finder.elements.graph
        if units is None:
            units = sum(int(finder.demand[each].sum()) for each in self._effect.islands)
            units += sum(map(self._elements.demands.item, failed))
        self.lost: Number = self._graph.demand_scale.amount(units)

    @cached_property
    def islands(self) -> tuple[frozenset[Label], ...]:
        """The parts that are cut off from supply, largest first.

        In a store of the cuts between two vertices, they are the parts that are cut off from the
        first one. In a store with neither, they are all the parts except the largest.
        """
        return tuple(frozenset(pick(self._graph.labels, each)) for each in self._effect.islands)

    @cached_property
    def shortfall(self) -> Number | None:
        """The demand that no flow within the supply limits and ratings can serve.

        It is a lower bound on the load that must be shed, and None if the store has no limits.
        """
        if (capacity := self._finder.capacity) is None:
            return None
        return capacity.scale.amount(capacity.shortfall(self._failed))

    @cached_property
    def pocket(self) -> frozenset[Label] | None:
        """The smallest set of vertices that lacks the whole `shortfall`, or None as for that."""
        if (capacity := self._finder.capacity) is None:
            return None
        return frozenset(pick(self._graph.labels, capacity.short_vertices(self._failed)))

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
        return tuple(self._elements.names_among("vertex", self._failed))

    @cached_property
    def groups(self) -> tuple[Label, ...]:
        """The groups that failed."""
        return tuple(self._elements.names_among("group", self._failed))

    @cached_property
    def valves(self) -> tuple[tuple[Label, Label], ...]:
        """The valves that shut off the failed segments, each as its edge's id and its vertex."""
        if self._graph.valves is None:
            return ()
        edges, vertices, _ = self._shut.T
        names = edge_names(self._graph, edges), pick(self._graph.labels, vertices)
        return tuple(zip(*names, strict=True))

    @property
    def valve_ids(self) -> tuple[Label | None, ...]:
        """For each of the `valves`, its id in the table of valves, or None if it has none."""
        ids = self._graph.valve_ids
        if ids is None:
            return (None,) * len(self.valves)
        return tuple(ids[edge][end] for edge, _, end in self._shut.tolist())

    @property
    def causes(self) -> tuple[tuple[str, Label], ...]:
        """What failed, as (kind, name): edges, then vertices, then groups.

        An edge's name is its id, or (source, target, id) if other edges have that id too.
        """
        names_among = self._elements.names_among
        return tuple((kind, name) for kind in KINDS for name in names_among(kind, self._failed))

    @cached_property
    def _shut(self) -> Array:
        """The valves that have a failed segment on just one side, as rising (edge, vertex, end)."""
        graph = self._graph
        assert graph.valves is not None
        links, vertices = np.split(
            np.isin(self._elements.segments, self._failed), [graph.edge_count]
        )
        edges, ends = np.nonzero(graph.valves & (links[:, np.newaxis] != vertices[graph.ends]))
        places = np.column_stack((edges, graph.ends[edges, ends], ends))
        return places[np.unique(places[:, :2], axis=0, return_index=True)[1]]  # a loop has one end

    @cached_property
    def _effect(self) -> _Effect:
        return self._finder.effect(self._failed)

    def __bool__(self) -> bool:
        return self.splits

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_effect": self._effect}

    def __repr__(self) -> str:
        segments = self._graph.segment_names
        named = [
            name if name in segments else f"{kind} {quote(name)}" for kind, name in self.causes
        ]
        cut_off = plural(sum(map(len, self._effect.islands)), "vertex")
        islands = plural(len(self._effect.islands), "island")
        effect = f"cuts off {cut_off} in {islands}" if self.splits else "cuts nothing off"
        if self._graph.demand is not None:
            effect += f", and loses {amount(self.lost, self._graph.demand_scale.unit)}"
        if self.shortfall and self.shortfall != self.lost:
            effect += f"; the shortfall is {amount(self.shortfall, self._graph.demand_scale.unit)}"
        return f"<Outage of {brief(named, 5) or 'nothing'}: {effect}>"


def named_edges(outage: Outage) -> tuple[Edge, ...]:
    """The edges among its `causes`. This is for the layers above, and is not public."""
    return edges_at(outage._graph, outage._elements.numbers("edge", outage._failed))


def causes_in_words(outage: Outage) -> str:
    """Such as "edge 1-2 #5, vertex 7". It is not public."""
    graph = outage._graph
    edges = [f"edge {edge_name(edge, graph.own_ids)}" for edge in named_edges(outage)]
    return ", ".join(
        edges + [element_in_words(graph, *each) for each in outage.causes[len(edges) :]]
    )


class Isolated(NamedTuple):
    """What lies within the segments that an outage shuts off."""

    names: list[Label]  # of the segments
    links: int
    demand: Number
    supply: list[Label]  # closing the valves does not stop these


def isolated_by(outage: Outage) -> Isolated | None:
    """None if no segment has failed. It is not public."""
    graph, elements = outage._graph, outage._elements
    if graph.valves is None or not (inside := np.isin(elements.segments, outage._failed)).any():
        return None
    links, vertices = np.split(inside, [graph.edge_count])
    names = elements.names_among("group", np.unique(elements.segments[inside]).tolist())
    demand = graph.demand_scale.amount(int(demand_units(graph)[vertices].sum()))
    supply = (
        [] if graph.supply is None else pick(graph.labels, np.flatnonzero(vertices & graph.supply))
    )
    return Isolated(names, int(links.sum()), demand, supply)


def failed_elements(outage: Outage) -> list[int]:
    """Its `causes`, by number. It is not public."""
    return outage._failed


def failed_rows(outage: Outage) -> Array:
    """The rows of its `edges`. It is not public."""
    return np.array(outage._effect.rows, np.int64)


def unserved_vertices(outage: Outage) -> Array:
    """The vertices that have failed or are cut off. It is not public."""
    return outage._finder.unserved(outage._failed)


def pocket_of(outage: Outage) -> Pocket:
    """The details of its `pocket`, in a store with limits. It is not public."""
    assert outage._finder.capacity is not None
    return outage._finder.capacity.pocket(outage._failed)


class OutageFinder:
    """Finds what an outage cuts off. It uses the stored graph, so no bound limits it."""

    def __init__(self, elements: Elements) -> None:
        self.elements, self.demand = elements, demand_units(elements.graph)

    def __reduce__(self) -> tuple[Any, ...]:
        return OutageFinder, (self.elements,)

    @cached_property
    def capacity(self) -> Capacity | None:
        """None if the graph has no limits."""
        return None if self.elements.graph.ratings is None else Capacity(self.elements)

    def effect(self, failed: list[int]) -> _Effect:
        """What happens if all these elements fail at once."""
        rows, vertices = self.elements.edges.union(failed), self.elements.vertices.union(failed)
        if isinstance(self._finder, OneWayIslandFinder):
            islands = self._finder.islands(failed)
        else:
            islands = self._finder.islands(rows, vertices)
        if held := self.elements.stopped.union(failed) - vertices:
            islands = self._with_groups_whole(islands, held, failed)
        return _Effect(sorted(rows), islands)

    def _with_groups_whole(
        self, islands: list[Array], held: set[int], failed: list[int]
    ) -> list[Array]:
        """A failed group leaves each of its vertices alone. They are shown as one island."""
        served = anchors(self.elements.graph)
        dark = {each for each in held if served is not None and served[each]}
        dark.update(int(island[0]) for island in islands if island[0] in held)
        islands = [island for island in islands if island[0] not in held]
        for element in failed:
            if own := dark & self.elements.stopped.union([element]):
                islands.append(np.array(sorted(own)))
                dark -= own
        return sorted(islands, key=lambda island: (-len(island), island.min()))

    def unserved(self, failed: list[int]) -> Array:
        """The vertices that are on an island or have failed."""
        own = np.array(sorted(self.elements.vertices.union(failed)), np.int64)
        return np.concatenate([own, *self.effect(failed).islands])

    @cached_property
    def _finder(self) -> IslandFinder | OneWayIslandFinder:
        graph = self.elements.graph
        return (
            OneWayIslandFinder(self.elements) if has_one_way_supply(graph) else IslandFinder(graph)
        )
