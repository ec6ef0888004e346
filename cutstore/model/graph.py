"""The user's graph: every edge as it was given, with its labels and id."""

from collections import Counter
from dataclasses import dataclass, field, fields, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, Floats, Int32s, Int64s
from cutstore.model.attributes import (
    Attribute,
    MarkedEnds,
    MarkedVertices,
    Names,
    Numbers,
    Points,
    by_edge,
    by_vertex,
)
from cutstore.model.columns import Columns
from cutstore.model.incidence import Incidence
from cutstore.model.labels import Label, Labels, as_list, compact, pick
from cutstore.model.left_out import LeftOut
from cutstore.model.notes import Note, as_lines, counted, raise_warnings
from cutstore.model.reading import UnequalMirror, UnusedNumbers
from cutstore.model.stranded import Stranded, Unconnected
from cutstore.model.supply import Declared, Scale
from cutstore.model.weights import Number, as_given, total

# The ways in which an edge can carry supply. FORWARD is from its source to its target.
TWO_WAY, FORWARD, BACKWARD = 0, 1, -1
NO_SEGMENT = -1  # of an edge or vertex that was added after the segments were found
ROW_WEIGHT = "item 3"  # the name of the weights in rows of (u, v, weight)


class Edge(NamedTuple):
    """An edge of the input, under its own id."""

    source: Label
    target: Label
    weight: Number
    id: Label


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A weighted undirected multigraph, as `read_graph` returns it.

    Public: `vertex_count`, `edge_count`, `vertices`, `edges`, `weight_name` and `notes`.
    """

    labels: Labels
    sources: Int32s
    targets: Int32s
    weights: Array  # int64 or float64; no NaN and nothing negative
    ids: Labels
    whole: bool  # every finite weight is an integer, so values are reported as ints
    weight_name: str | None = None

    # How it was read:
    history: tuple[Note, ...] = ()
    path: Path | None = None
    end_columns: tuple[str, str] | None = None  # of a table
    own_ids: bool = False  # the input named its edges, so people know them by their ids
    left_out: LeftOut = field(default_factory=LeftOut)
    unused_numbers: UnusedNumbers = field(default_factory=UnusedNumbers)
    unequal_mirrors: tuple[UnequalMirror, ...] = ()
    unconnected: Unconnected = field(default_factory=Unconnected)
    with_inactive: "Graph | None" = None  # the input with its edges that are out of service, if any

    # What a build says of it as a whole:
    pair: tuple[int, int] | None = None  # the two vertices that every stored cut must part
    demand_scale: Scale = field(default_factory=Scale)
    group_unavailability: dict[Label, float] | None = None  # one that is not here never fails
    segment_names: tuple[str, ...] = ()
    stranded: Stranded = field(default_factory=Stranded)
    idle: "Wiring | None" = None  # see `idle.py`. A store loads it only for a change
    changes: tuple[str, ...] = ()  # sentences on how it differs from its input
    input_notes: int = 0  # this many of its first notes are about the input, so no change ends them

    # The attributes of the edges:
    edge_columns: Columns = by_edge(empty=Columns)
    one_way: Array | None = by_edge(TWO_WAY, Numbers(np.int8))
    groups: list[tuple[Label, ...]] | None = by_edge((), Names())  # the shared risks that it runs
    unavailability: Floats | None = by_edge(0, Numbers())
    ratings: Floats | None = by_edge(np.inf, Numbers())  # None if and only if `supply_limits` is
    valves: Flags | None = by_edge(True, MarkedEnds())  # whether there is one at each end
    valve_ids: list[tuple[Label, Label]] | None = by_edge((None, None), Names())
    edge_segments: Int64s | None = by_edge(NO_SEGMENT)
    bends: list[tuple[Any, ...]] | None = by_edge((), Points())  # from source to target
    lengths: Floats | None = by_edge(np.nan, Numbers())  # in metres

    # The attributes of the vertices:
    vertex_columns: Columns = by_vertex(empty=Columns)
    declared: Declared = by_vertex(empty=Declared)
    coordinates: Floats | None = by_vertex(np.nan, Numbers(width=2))
    supply: Flags | None = by_vertex(False, MarkedVertices())
    demand: Int64s | None = by_vertex(0, Numbers(np.int64))  # in units; None counts each vertex 1
    # In the unit of the demand, with inf for no limit. A vertex that is no supply may give some.
    supply_limits: Floats | None = by_vertex(0, Numbers())
    vertex_groups: list[tuple[Label, ...]] | None = by_vertex((), Names())
    vertex_unavailability: Floats | None = by_vertex(0, Numbers())
    vertex_segments: Int64s | None = by_vertex(NO_SEGMENT)
    zones: Int64s | None = by_vertex(-1, Numbers(np.int64))  # its voltage level or pressure zone

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        """The number of edges, counting each parallel edge and loop."""
        return len(self.sources)

    @property
    def vertices(self) -> tuple[Label, ...]:
        """The vertex labels."""
        return tuple(as_list(self.labels))

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The edges, in input order."""
        return edges_at(self, np.arange(self.edge_count))

    @property
    def ends(self) -> Int32s:
        """A row of (source, target) for each edge, as the vertices' numbers."""
        return np.column_stack((self.sources, self.targets))

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks on how it was read, and on edges that add up or count for nothing."""
        return as_lines(self.all_notes)

    @cached_property
    def all_notes(self) -> tuple[Note, ...]:
        """The `notes`, before they are made into text."""
        loops = np.flatnonzero(self.sources == self.targets)
        keys = pair_keys(self)
        keys[loops] = -1 - loops  # two loops are not parallel edges
        if (keys[1:] < keys[:-1]).any():
            keys.sort()
        counts = {
            "Parallel edges, which add up": int(np.count_nonzero(keys[1:] == keys[:-1])),
            "Loops, which are in no cut": len(loops),
            "Edges of weight 0, which connect nothing": int(np.count_nonzero(self.weights == 0)),
        }
        return (*self.unused_numbers.notes, *self.history, *counted(counts))

    @cached_property
    def live(self) -> Flags:
        """By edge: whether it connects anything. A loop or an edge of weight 0 does not."""
        live: Flags = (self.weights > 0) & (self.sources != self.targets)
        return live

    @cached_property
    def incidence(self) -> Incidence:
        """The edges at each vertex."""
        return Incidence.of(self.vertex_count, self.sources, self.targets)

    @cached_property
    def group_rows(self) -> dict[Label, list[int]]:
        """The rows of each group's edges."""
        rows = _members(self.groups)
        return rows | {name: [] for name in self.group_vertices if name not in rows}

    @cached_property
    def group_vertices(self) -> dict[Label, list[int]]:
        """The vertices of each group that has any."""
        return _members(self.vertex_groups)

    @cached_property
    def shared_ids(self) -> frozenset[Label]:
        """The ids that several edges have, as the keys of a multigraph do."""
        if isinstance(self.ids, list):
            return frozenset(name for name, uses in Counter(self.ids).items() if uses > 1)
        ids = np.sort(self.ids)
        return frozenset(ids[1:][ids[1:] == ids[:-1]].tolist())

    def __getstate__(self) -> dict[str, Any]:
        """A copy works out the cached properties again."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __repr__(self) -> str:
        vertices = "vertex" if self.vertex_count == 1 else "vertices"
        edges = "edge" if self.edge_count == 1 else "edges"
        return f"<Graph: {self.vertex_count:,} {vertices}, {self.edge_count:,} {edges}>"


class Wiring(NamedTuple):
    """A graph in which some edges may be open, that is, out of service."""

    graph: Graph
    is_open: Flags


@cache
def attributes_of(kind: str) -> dict[str, Attribute]:
    """The declarations for "edge" or for "vertex", by the names of their fields."""
    declared = {each.name: each.metadata.get(Attribute) for each in fields(Graph)}
    return {name: each for name, each in declared.items() if each and each.kind == kind}


def bare_vertices(labels: list[Label]) -> Graph:
    """A graph of these vertices, with no edge and no attribute."""
    ends, none = np.zeros(0, np.int32), np.zeros(0, np.int64)
    return Graph(compact(labels), ends, ends, none, none, whole=True)


def edges_at(graph: Graph, indices: Array) -> tuple[Edge, ...]:
    """The edges with these row indices."""
    weights = graph.weights[indices].tolist()
    if graph.whole and graph.weights.dtype.kind == "f":
        weights = [as_given(weight, whole=True) for weight in weights]
    sources = pick(graph.labels, graph.sources[indices])
    targets = pick(graph.labels, graph.targets[indices])
    return tuple(map(Edge, sources, targets, weights, pick(graph.ids, indices)))


def edge_names(graph: Graph, rows: Array) -> list[Label]:
    """Each edge's id, or (source, target, id) if other edges have that id too."""
    if not graph.shared_ids:
        return pick(graph.ids, rows)
    return [
        (edge.source, edge.target, edge.id) if edge.id in graph.shared_ids else edge.id
        for edge in edges_at(graph, rows)
    ]


def _members(groups: list[tuple[Label, ...]] | None) -> dict[Label, list[int]]:
    """From the groups of each edge or vertex to the edges or vertices of each group."""
    members: dict[Label, list[int]] = {}
    for number, names in enumerate(groups or ()):
        for name in names:
            members.setdefault(name, []).append(number)
    return members


def pair_keys(graph: Graph) -> Int64s:
    """An integer for each edge's two ends, in either order: low × n + high."""
    keys: Int64s = np.minimum(graph.sources, graph.targets, dtype=np.int64)
    keys *= graph.vertex_count - 1
    keys += graph.sources
    keys += graph.targets
    return keys


def crossing(graph: Graph, inside: Flags) -> Array:
    """The row indices of the edges with exactly one end inside."""
    return np.flatnonzero(inside[graph.sources] != inside[graph.targets])


def value_of(graph: Graph, inside: Flags) -> Number:
    """The weight of the edges with exactly one end inside."""
    return total(graph.weights[crossing(graph, inside)], graph.whole)


def demand_units(graph: Graph) -> Int64s:
    """Each vertex's demand."""
    return np.ones(graph.vertex_count, np.int64) if graph.demand is None else graph.demand


def anchors(graph: Graph) -> Flags | None:
    """The vertices whose part of the network keeps its service when the network splits.

    They are the supply, or else the first vertex of the pair. A graph with neither has no anchors,
    and its *largest part* keeps its service. That is the part with the most surviving vertices,
    and of equally large parts the one that holds the lowest-numbered vertex.
    """
    if graph.pair is None:
        return graph.supply
    flags = np.zeros(graph.vertex_count, bool)
    flags[graph.pair[0]] = True
    return flags


def has_one_way_supply(graph: Graph) -> bool:
    """Whether directions matter. Without supply they do not."""
    return graph.supply is not None and graph.one_way is not None and bool(graph.one_way.any())


def anchored(graph: Graph) -> tuple[Graph, Int32s]:
    """The bare graph with its `anchors` joined into vertex 0, and each vertex's number in it.

    Vertex 0 is then on no cut's side. With no anchors it is the graph itself.
    """
    number, pair = np.arange(graph.vertex_count, dtype=np.int32), None
    if graph.pair is not None:
        number[[0, graph.pair[0]]] = graph.pair[0], 0
        pair = 0, int(number[graph.pair[1]])
    elif graph.supply is not None:
        number = np.cumsum(~graph.supply, dtype=np.int32)
        number[graph.supply] = 0
    else:
        return graph, number
    ends, labels = (number[graph.sources], number[graph.targets]), np.arange(int(number.max()) + 1)
    return Graph(labels, *ends, graph.weights, graph.ids, graph.whole, pair=pair), number


def warn_of_reading(graph: Graph, depth: int = 0) -> None:
    """Issues the reader's warnings, for the public function that is `depth` calls further up."""
    raise_warnings((*graph.unused_numbers.notes, *graph.history), depth + 1)


def with_note(graph: Graph, *notes: Note) -> Graph:
    """The graph with more remarks on how it was read."""
    return replace(graph, history=(*graph.history, *notes))
