"""From the name of an edge, a vertex or a group to its number among those of its kind."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote, quote_all
from cutstore.model.graph import Edge
from cutstore.model.labels import Label, as_list, respelt
from cutstore.model.left_out import LeftOut, knowing_left_out, left_out_error
from cutstore.query.elements import PLURALS
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.graph_arrays import load_left_out

_SHARED = -1


class ElementFinder:
    """A name that the build left out gets an error that says so."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored = stored
        self.edges = EdgeFinder(stored)

    def numbers(self, kind: str, name: Label) -> list[int]:
        """What has this name. Only the two ends of parallel edges name more than one thing."""
        if kind == "edge":
            return self.edges.rows(name)
        return [self._vertex(name) if kind == "vertex" else self._group(name)]

    def elements(self, kind: str, names: Any) -> list[int]:
        """The distinct elements with these names. Edges go in input order, and others as given."""
        if isinstance(names, str | bytes | Edge) or not isinstance(names, Iterable):
            raise InputError(f"Give a collection of {PLURALS[kind]}, such as [{quote(names)}].")
        start = self._stored.elements.spans[kind].start
        found = [start + number for name in names for number in self.numbers(kind, name)]
        return sorted(set(found)) if kind == "edge" else list(dict.fromkeys(found))

    def require_groups(self) -> None:
        """Raises InputError if the store has no groups."""
        if not self._stored.groups:
            raise InputError(
                "This store has no groups. Build it with --group COLUMN (group=), which names the "
                "shared risks of each edge."
            )

    @cached_property
    def _left_out(self) -> LeftOut:
        return load_left_out(self._stored.file)

    @cached_property
    def _vertex(self) -> Callable[[Label], int]:
        return knowing_left_out(self._stored.vertex, self._left_out.vertices, "vertex")

    @cached_property
    def _group(self) -> Callable[[Label], int]:
        return knowing_left_out(self._present_group, self._left_out.groups, "group")

    def _present_group(self, name: Label) -> int:
        """The group with this name, or with this name as text."""
        groups = self._stored.groups
        for number, known in enumerate(groups):
            if known == name or str(known) == str(name):
                return number
        self.require_groups()
        raise InputError(f"Unknown group {quote(name)}. The groups are: {quote_all(groups)}.")


class EdgeFinder:
    """An edge is named by its id, by an `Edge`, by (u, v, id), or with its parallels by (u, v)."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored = stored

    @cached_property
    def _ids(self) -> list[Label]:
        return as_list(self._stored.graph.ids)

    @cached_property
    def _row_of(self) -> dict[Label, int]:
        row_of: dict[Label, int] = {}
        for row, name in enumerate(self._ids):
            row_of[name] = _SHARED if name in row_of else row
        return row_of

    @cached_property
    def _left_out(self) -> set[str | tuple[str, ...]]:
        """Every name, as text, of the edges that the build left out."""
        names: set[str | tuple[str, ...]] = set()
        for source, target, name in load_left_out(self._stored.file).edges:
            for ends in ((source, target), (target, source)):
                names |= {name, ends, (*ends, name)}
        return names

    def _was_left_out(self, edge: Any) -> bool:
        name = (edge.source, edge.target, edge.id) if isinstance(edge, Edge) else edge
        parts = tuple(map(str, name)) if isinstance(name, tuple | list) else str(name)
        return str(name) in self._left_out or parts in self._left_out

    def rows(self, edge: Any) -> list[int]:
        """The rows that the name stands for. Raises InputError unless that is clear."""
        if isinstance(edge, Edge):
            return self._only(edge, self._with_id(edge.source, edge.target, edge.id))
        edge = edge.tolist() if isinstance(edge, np.ndarray) else edge
        name = tuple(edge) if isinstance(edge, list) else edge
        found = self._named(name) or self._named(respelt(name)) or self._of_device(name)
        return found or self._only(edge, [])

    def _named(self, name: Any) -> list[int]:
        try:
            row = self._row_of.get(name)
            by_ends = self._by_ends(name) if isinstance(name, tuple) else []
        except TypeError:  # unhashable, so it names nothing
            row, by_ends = None, []
        if row is None:
            return by_ends
        if row == _SHARED or by_ends not in ([], [row]):
            raise InputError(f"{quote(name)} names several edges. Give (source, target, id).")
        return [row]

    def _of_device(self, name: Any) -> list[int]:
        """A link with several ports is a group, and its edges' ids are its name and a port."""
        rows = self._stored.groups.get(name, []) if isinstance(name, str) else []
        return rows if all(str(self._ids[row]).startswith(f"{name} ") for row in rows) else []

    def _by_ends(self, name: tuple[Any, ...]) -> list[int]:
        if len(name) == 3 and (rows := self._with_id(*name)):
            return self._only(name, rows)
        return self._between(*name) if len(name) == 2 else []

    def _between(self, source: Label, target: Label) -> list[int]:
        number_of = self._stored.vertex_of
        one, other = (number_of.get(end, number_of.get(respelt(end))) for end in (source, target))
        if one is None or other is None:
            return []
        first, neighbours, rows = self._stored.incidence_views
        if first[one + 1] - first[one] > first[other + 1] - first[other]:
            one, other = other, one
        arcs = range(first[one], first[one + 1])
        return sorted({rows[arc] for arc in arcs if neighbours[arc] == other})

    def _with_id(self, source: Label, target: Label, name: Label) -> list[int]:
        rows = self._between(source, target)
        exact = [row for row in rows if self._ids[row] == name]
        return exact or [row for row in rows if self._ids[row] == respelt(name)]

    def _only(self, edge: Any, rows: list[int]) -> list[int]:
        if len(rows) > 1:
            raise InputError(f"Parallel edges share the id in {quote(edge)}. Give them their own.")
        if not rows and self._was_left_out(edge):
            raise left_out_error("edge", edge)
        if not rows:
            raise InputError(
                f"Unknown edge {quote(edge)}. Give an edge's id, such as {quote(self._ids[0])}, or "
                "two vertices that an edge joins: (u, v), or U-V on the command line."
            )
        return rows
