"""The parts of a store that give records their meaning, each loaded when first needed."""

import weakref
from collections.abc import Iterable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.model.arrays import Array, Int64s, concatenated_ranges, prefix_sums
from cutstore.model.graph import Graph
from cutstore.model.labels import Label, Labels, as_list, vertex_number, vertex_pair
from cutstore.model.notes import Note
from cutstore.model.records import Forest
from cutstore.model.weights import Number
from cutstore.query.elements import Elements
from cutstore.query.families import Families
from cutstore.storage.contents import Contents
from cutstore.storage.graph_arrays import (
    demand_scale,
    load_forest,
    load_graph,
    load_labels,
    load_pair,
)
from cutstore.storage.table import CutTable

_MANY_VERTICES = 128
_FEWEST_LAYOUTS, _LAYOUT_VERTICES = 32, 2**22


class Origin(NamedTuple):
    """The graph that a result is about, with its file or store and the notes on how it was read."""

    graph: Graph
    path: Path | None
    notes: tuple[Note, ...]


class StoredGraph:
    """The labels, edges, contracted nodes and trees, beside the table of cuts."""

    def __init__(self, file: Contents) -> None:
        self.file = file
        self.vertex_count = file.facts["vertices"]
        self.node_count = file.facts["kernel_vertices"]
        self.min_value = file.facts["min_cut_value"]
        self.mean_degree = 2 * file.facts["edges"] // self.vertex_count + 1
        self.has_supply = bool(file.facts["supply"])
        self.is_anchored = self.has_supply or file.has("separating")  # node 0 is on no cut's side
        kinds = ("", "vertex_", "group_")
        self.has_probabilities = any(file.has(f"{kind}unavailability") for kind in kinds)
        self.has_limits, self.has_valves = file.has("ratings"), file.has("valves")
        self.scale = demand_scale(file)
        self.table = CutTable(file)
        self.handles: weakref.WeakSet[object] = weakref.WeakSet()  # of the cuts that are in use
        self._trees: dict[int, tuple[memoryview, memoryview]] = {}
        kept = max(_FEWEST_LAYOUTS, _LAYOUT_VERTICES // self.vertex_count)
        self.layout = lru_cache(kept)(self._make_layout)
        self.volumes = lru_cache(kept)(self._make_volumes)

    def __reduce__(self) -> tuple[Any, ...]:
        return StoredGraph, (self.file,)

    @cached_property
    def labels(self) -> Labels:
        return load_labels(self.file, "labels")

    @cached_property
    def vertex_of(self) -> dict[Label, int]:
        return dict(zip(as_list(self.labels), range(self.vertex_count), strict=True))

    @cached_property
    def graph(self) -> Graph:
        return load_graph(self.file, self.labels)

    @cached_property
    def elements(self) -> Elements:
        return Elements(self.graph)

    @property
    def origin(self) -> Origin:
        return Origin(
            self.graph, self.file.path, tuple(map(Note.from_line, self.file.facts["notes"]))
        )

    @property
    def groups(self) -> list[Label]:
        """The names of the groups and the segments."""
        return as_list(self.elements.names["group"])

    @cached_property
    def pair_of_store(self) -> tuple[int, int] | None:
        """The two vertices that every stored cut parts, if it was built with `separating`."""
        return load_pair(self.file)

    @cached_property
    def node_of(self) -> Array:
        return self.file.array("node_of")

    @property
    def edge_nodes(self) -> tuple[Array, Array]:
        """The nodes at each edge's source and target."""
        return self.node_of[self.graph.sources], self.node_of[self.graph.targets]

    @cached_property
    def keys(self) -> Array:
        return self.file.array("keys")

    @cached_property
    def node_sizes(self) -> Int64s:
        return np.bincount(self.node_of)

    @cached_property
    def forest(self) -> Forest:
        return load_forest(self.file)

    @cached_property
    def families(self) -> Families | None:
        """None unless each record stands for a family."""
        return Families(self.file) if self.file.facts["families"] else None

    def refuse_families(self, question: str) -> None:
        """Raises if the store has families, for a question that their members differ on."""
        if self.file.facts["families"]:
            raise InputError(
                f"{question} needs every single cut, but this store has one record for each family "
                f"of cuts. Build it with {flag('minimal', True)} in place of "
                f"{flag('families', True)}."
            )

    def load(self) -> None:
        """Reads all that a cut needs for its side and edges, so that the file can be closed."""
        _ = self.labels, self.graph, self.node_of, self.forest, self.table.losses, self.families

    def vertex(self, label: Label) -> int:
        """The number of a vertex."""
        return vertex_number(label, self.vertex_of)

    def pair(self, labels: object) -> tuple[int, int]:
        """The numbers of the two different vertices that the option `separating` names."""
        return vertex_pair(labels, self.vertex_of)

    def side(self, labels: Iterable[Label]) -> set[int] | Int64s:
        """The distinct numbers of one side of a cut: an array if many, as that is faster."""
        if isinstance(labels, str | bytes) or not hasattr(labels, "__iter__"):
            raise InputError(f"Give a collection of vertices, such as [{quote(labels)}].")
        listed = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
        numbers = map(self.vertex_of.__getitem__, listed)
        vertices: set[int] | Int64s
        try:
            if len(listed) < max(_MANY_VERTICES, self.vertex_count // _MANY_VERTICES):
                vertices = set(numbers)
            else:
                inside = np.zeros(self.vertex_count, bool)
                inside[np.fromiter(numbers, np.intp, len(listed))] = True
                vertices = np.flatnonzero(inside)
        except (KeyError, TypeError):
            vertices = set(map(self.vertex, listed))  # respells, or names the one at fault
        if not 0 < len(vertices) < self.vertex_count:
            raise InputError(
                f"The set {'holds every vertex' if listed else 'is empty'}, so it is no side of "
                "a cut. Give at least one vertex, and leave out at least one."
            )
        return vertices

    def tree(self, tree: int) -> tuple[memoryview, memoryview]:
        """One tree's positions and ends, quick to index from Python."""
        if tree not in self._trees:
            span = tree * self.node_count, (tree + 1) * self.node_count
            positions, ends = (self.file.array(f"tree_{each}", *span) for each in Forest._fields)
            self._trees[tree] = positions.data, ends.data
        return self._trees[tree]

    def lost(self, cut_id: int, size: int) -> Number:
        """The demand on a cut's side."""
        if (losses := self.table.losses) is None:
            return size
        return self.scale.amount(losses.units.item(losses.ranks.item(cut_id - 1)))

    def side_of(self, tree: int, edges: list[int], smaller: bool = False) -> Array:
        """The vertices of a record's side, or of its `smaller` one even with supply. O(side)."""
        vertices, starts = self.layout(tree)
        marks = [starts.item(border) for border in self._borders(tree, edges)]
        inside = sum(marks[1::2]) - sum(marks[::2])
        if (smaller or not self.is_anchored) and 2 * inside > self.vertex_count:
            marks = [0, *marks, self.vertex_count]
        return np.concatenate([vertices[marks[i] : marks[i + 1]] for i in range(0, len(marks), 2)])

    def crossing_edges(self, tree: int, edges: list[int]) -> Array:
        """The rising row indices of the edges that cross a record. O(edges at its smaller side)."""
        side = self.side_of(tree, edges, smaller=True)
        first, neighbours, rows = self.graph.incidence
        arcs = concatenated_ranges(first[side], first[side + 1] - first[side])
        places = self.forest.positions[tree][self.node_of[np.append(neighbours[arcs], side[0])]]
        sides = np.searchsorted(self._borders(tree, edges), places, side="right") & 1
        return np.sort(rows[arcs[sides[:-1] != sides[-1]]])

    def _borders(self, tree: int, edges: list[int]) -> list[int]:
        return sorted(edges + [self.forest.ends.item(tree, edge) for edge in edges])

    def _make_layout(self, tree: int) -> tuple[Array, Int64s]:
        """The vertices in the tree's preorder, and where each position's vertices start."""
        places = self.forest.positions[tree][self.node_of]
        return np.argsort(places).astype(np.int32), prefix_sums(np.bincount(places))

    def _make_volumes(self, tree: int) -> Int64s:
        """The number of arcs that leave the vertices before each position."""
        order, starts = self.layout(tree)
        return prefix_sums(np.diff(self.graph.incidence.first)[order])[starts]
