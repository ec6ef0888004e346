"""The things that can fail, numbered in one sequence: edges, vertices, then groups and segments.

The released names and files call a segment a group, so the kind "group" covers both where it is
looked up or listed. The two are numbered together, in the order of their first members.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.model.arrays import Array, Flags, Floats, Int64s, groups, prefix_sums
from cutstore.model.graph import NO_SEGMENT, Graph, demand_units, edge_names
from cutstore.model.labels import Label, Labels, pick
from cutstore.model.ragged import Ragged

PLURALS = {"edge": "edges", "vertex": "vertices", "group": "groups"}
KINDS = tuple(PLURALS)


class Elements:
    """Each element's kind, name and probability, and the edges and vertices that fail with it."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self._sets = graph, _sets_of(graph)
        self.names: dict[str, Labels] = {
            "edge": graph.ids,
            "vertex": graph.labels,
            "group": [each.name for each in self._sets],
        }
        starts = prefix_sums(np.array(list(map(len, self.names.values())))).tolist()
        self.spans = {kind: slice(*starts[at : at + 2]) for at, kind in enumerate(KINDS)}
        self.count: int = starts[-1]

    def __reduce__(self) -> tuple[Any, ...]:
        return Elements, (self.graph,)

    @cached_property
    def group_edges(self) -> Ragged:
        """By group: the rising rows of its own edges."""
        return Ragged.of_lists(each.rows for each in self._sets)

    @cached_property
    def group_vertices(self) -> Ragged:
        """By group: its rising vertices. They are cut off when it fails, even supply vertices."""
        return Ragged.of_lists(each.vertices for each in self._sets)

    @cached_property
    def edges(self) -> Ragged:
        """By element: the rows of the edges that fail with it."""
        first, _, rows = self.graph.incidence
        themselves = Ragged.singles(np.arange(self.graph.edge_count))
        of_vertices = Ragged(first, rows)
        of_groups = self.group_edges.with_those_of(self.group_vertices, of_vertices)
        return Ragged.joined(themselves, of_vertices, of_groups)

    @cached_property
    def vertices(self) -> Ragged:
        """By element: the vertices that fail with it. Only a vertex has one, which is itself."""
        return self.only("vertex", Ragged.singles(np.arange(self.count)))

    @cached_property
    def stopped(self) -> Ragged:
        """By element: the vertices that neither give nor get anything once it fails."""
        others = self.vertices.span(slice(0, self.spans["group"].start))
        return Ragged.joined(others, self.group_vertices)

    @cached_property
    def segments(self) -> Int64s:
        """In a graph with valves: for each edge and then each vertex, its segment as an element."""
        graph = self.graph
        assert graph.edge_segments is not None
        assert graph.vertex_segments is not None
        element_of = np.zeros(len(graph.segment_names), np.int64)
        for element, each in enumerate(self._sets, self.spans["group"].start):
            if each.segment != NO_SEGMENT:
                element_of[each.segment] = element
        return element_of[np.append(graph.edge_segments, graph.vertex_segments)]

    @cached_property
    def is_segment(self) -> Flags:
        """By element: whether it is a segment, and not a group that the input names."""
        flags = np.zeros(self.count, bool)
        flags[self.spans["group"]] = [each.segment != NO_SEGMENT for each in self._sets]
        return flags

    @cached_property
    def demands(self) -> Int64s:
        """By element: the demand of its `vertices`, in units."""
        return self.vertices.sums(demand_units(self.graph))

    @cached_property
    def probabilities(self) -> Floats:
        """By element: the store's probability that it is down, or NaN if the store has none."""
        graph, chances = self.graph, np.full(self.count, np.nan)
        if graph.unavailability is not None:
            chances[self.spans["edge"]] = graph.unavailability
        if graph.vertex_unavailability is not None:
            chances[self.spans["vertex"]] = graph.vertex_unavailability
        if (by_name := graph.group_unavailability) is not None:
            chances[self.spans["group"]] = [by_name.get(name, 0.0) for name in self.names["group"]]
        return chances

    def of_kinds(self, kinds: Iterable[str]) -> Flags:
        """By element: whether it is of one of these kinds."""
        flags = np.zeros(self.count, bool)
        for kind in kinds:
            flags[self.spans[kind]] = True
        return flags

    def only(self, kind: str, sets: Ragged) -> Ragged:
        """Each set's members of one kind, by their numbers within that kind."""
        span = self.spans[kind]
        own = (span.start <= sets.items) & (sets.items < span.stop)
        return Ragged(prefix_sums(own)[sets.offsets], sets.items[own] - span.start)

    def numbers(self, kind: str, elements: Iterable[int]) -> Array:
        """Those of the elements that are of one kind, by their numbers within that kind."""
        start, stop = self.spans[kind].start, self.spans[kind].stop
        return np.array([each - start for each in elements if start <= each < stop], np.int64)

    def names_among(self, kind: str, elements: Iterable[int]) -> list[Label]:
        """The names of those that are of one kind. An edge's name is as in `edge_names`."""
        own = self.numbers(kind, elements)
        return edge_names(self.graph, own) if kind == "edge" else pick(self.names[kind], own)

    def named(self, element: int) -> tuple[str, Label]:
        """The kind and the name of one element."""
        kind = next(kind for kind, span in self.spans.items() if element < span.stop)
        return kind, self.names_among(kind, [element])[0]


class _Set(NamedTuple):
    """A group or a segment."""

    name: Label
    rows: Sequence[int]
    vertices: Sequence[int]
    segment: int = NO_SEGMENT  # its number, if it is one


def _sets_of(graph: Graph) -> list[_Set]:
    held = graph.group_vertices
    sets = [_Set(name, rows, held.get(name, ())) for name, rows in graph.group_rows.items()]
    if graph.edge_segments is None or graph.vertex_segments is None:
        return sets
    rows, vertices = (
        {segment: members.tolist() for segment, members in groups(segments)}
        for segments in (graph.edge_segments, graph.vertex_segments)
    )
    for number, name in enumerate(graph.segment_names):
        sets.append(_Set(name, rows.get(number, ()), vertices.get(number, ()), number))
    with_members = (each for each in sets if each.rows or each.vertices)
    return sorted(with_members, key=lambda each: (not each.rows, (each.rows or each.vertices)[0]))


def element_in_words(graph: Graph, kind: str, name: object) -> str:
    """Such as "vertex 7" or "group duct 3". A segment's name says what it is by itself."""
    return str(name) if kind == "group" and name in graph.segment_names else f"{kind} {name}"


def checked_kinds(given: Any) -> list[str]:
    """One kind or several, as a list."""
    kinds = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not kinds or any(not isinstance(kind, str) or kind not in KINDS for kind in kinds):
        raise InputError(
            f"The kind is {quote(given)}. Give one of: vertex, group, edge; or a list."
        )
    return list(dict.fromkeys(kinds))
