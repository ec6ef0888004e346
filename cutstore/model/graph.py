"""The user's graph: every edge as it was given, with its labels and id."""

from collections import Counter
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, Floats, Int32s, Int64s
from cutstore.model.columns import Columns
from cutstore.model.incidence import Incidence
from cutstore.model.labels import Label, Labels, as_list, pick, subset
from cutstore.model.left_out import LeftOut
from cutstore.model.notes import Note, as_lines, counted
from cutstore.model.supply import Declared, Scale
from cutstore.model.weights import Number, as_given, total

# The ways in which an edge can carry supply. FORWARD is from its source to its target.
TWO_WAY, FORWARD, BACKWARD = 0, 1, -1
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
    history: tuple[Note, ...] = ()  # remarks on how it was read
    coordinates: Floats | None = None  # (x, y) by vertex
    path: Path | None = None
    end_columns: tuple[str, str] | None = None  # of a table
    own_ids: bool = False  # the input named its edges, so people know them by their ids
    edge_columns: Columns = field(default_factory=Columns)
    vertex_columns: Columns = field(default_factory=Columns)
    declared: Declared = field(default_factory=Declared)
    one_way: Array | None = None  # by edge: TWO_WAY, FORWARD or BACKWARD; None if all are two-way
    groups: list[tuple[Label, ...]] | None = None  # by edge: the shared risks that it runs
    left_out: LeftOut = field(default_factory=LeftOut)
    unfolded: tuple["Unfolded", ...] = ()  # one for each table or sheet that had mirrors
    # The rest is set for a build, from its options.
    vertex_groups: list[tuple[Label, ...]] | None = None  # by vertex, as `groups` is by edge
    # Pairs of (edge, vertex), end to end. With them, each one's last group is its segment.
    valves: Int64s | None = None
    bends: Floats | None = None  # triples of (edge, x, y) end to end, from source to target
    zones: Array | None = None  # by vertex: a number for its voltage level or pressure zone
    supply: Flags | None = None
    pair: tuple[int, int] | None = None  # the two vertices that every stored cut must part
    demand: Int64s | None = None  # in units of `demand_scale`; None counts each vertex 1
    demand_scale: Scale = field(default_factory=Scale)
    # In the unit of the demand, with inf for no limit. Both are None if there are no limits.
    supply_limits: Floats | None = None  # by vertex. One that is no supply may still give some
    ratings: Floats | None = None  # by edge
    unavailability: Floats | None = None  # by edge: its chance of being down
    vertex_unavailability: Floats | None = None
    group_unavailability: dict[Label, float] | None = None  # one that is not here never fails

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
        return (*self.history, *counted(counts))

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


class Unfolded(NamedTuple):
    """A graph before its mirrors were dropped. Only a build knows which of its columns matter."""

    graph: Graph
    guessed: bool  # neither the format nor the user said that the rows are mirrors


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


def with_note(graph: Graph, *notes: Note) -> Graph:
    """The graph with more remarks on how it was read."""
    return replace(graph, history=(*graph.history, *notes))


def with_edges(graph: Graph, rows: Array) -> Graph:
    """The graph with all its vertices and only the edges at `rows`."""
    return replace(
        graph,
        sources=graph.sources[rows],
        targets=graph.targets[rows],
        weights=graph.weights[rows],
        ids=subset(graph.ids, rows),
        edge_columns=graph.edge_columns.take(rows),
        unavailability=None if graph.unavailability is None else graph.unavailability[rows],
        ratings=None if graph.ratings is None else graph.ratings[rows],
        one_way=None if graph.one_way is None else graph.one_way[rows],
        groups=None if graph.groups is None else pick(graph.groups, rows),
    )


def with_bends(graph: Graph) -> Graph:
    """The graph with the bends that its input declares. No edge may be dropped afterwards."""
    if graph.coordinates is None or graph.declared.bends not in graph.edge_columns.names:
        return graph
    by_edge = enumerate(graph.edge_columns[graph.declared.bends])
    rows = np.array([(row, *point) for row, points in by_edge for point in points or ()], float)
    return replace(graph, bends=rows[np.isfinite(rows).all(axis=1)].ravel()) if len(rows) else graph


def left_out_edges(graph: Graph, rows: Array) -> LeftOut:
    """The names of the edges at `rows` and of their groups, before they are dropped."""
    edges = tuple((edge.source, edge.target, edge.id) for edge in edges_at(graph, rows))
    groups = () if graph.groups is None else pick(graph.groups, rows)
    return LeftOut(edges, groups=tuple(dict.fromkeys(name for names in groups for name in names)))


def induced(graph: Graph, keep: Flags) -> Graph:
    """The subgraph on the vertices marked in `keep`."""
    within = keep[graph.sources] & keep[graph.targets]
    inner = with_edges(graph, np.flatnonzero(within))
    dropped = left_out_edges(graph, np.flatnonzero(~within))._replace(
        vertices=tuple(pick(graph.labels, np.flatnonzero(~keep)))
    )
    chances = graph.vertex_unavailability
    renumbered = np.cumsum(keep, dtype=np.int32) - np.int32(1)
    return replace(
        inner,
        labels=subset(graph.labels, np.flatnonzero(keep)),
        sources=renumbered[inner.sources],
        targets=renumbered[inner.targets],
        coordinates=None if graph.coordinates is None else graph.coordinates[keep],
        vertex_columns=graph.vertex_columns.take(np.flatnonzero(keep)),
        declared=replace(graph.declared, columns=graph.declared.columns.take(np.flatnonzero(keep))),
        vertex_groups=graph.vertex_groups and pick(graph.vertex_groups, np.flatnonzero(keep)),
        supply=None if graph.supply is None else graph.supply[keep],
        supply_limits=None if graph.supply_limits is None else graph.supply_limits[keep],
        demand=None if graph.demand is None else graph.demand[keep],
        vertex_unavailability=None if chances is None else chances[keep],
        left_out=graph.left_out.plus(dropped),
    )
