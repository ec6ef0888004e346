"""From the name of an edge to its row."""

from functools import cached_property
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.model.graph import Edge, Graph
from cutstore.model.labels import Label, as_list, respelt
from cutstore.model.left_out import LeftOut, left_out_error

_SHARED = -1


class EdgeFinder:
    """An edge is named by its id, by an `Edge`, by (u, v, id), or with its parallels by (u, v)."""

    def __init__(self, graph: Graph, left_out: LeftOut) -> None:
        self._graph, self._dropped = graph, left_out.edges

    @cached_property
    def _vertex_of(self) -> dict[Label, int]:
        return {label: at for at, label in enumerate(as_list(self._graph.labels))}

    @cached_property
    def _ids(self) -> list[Label]:
        return as_list(self._graph.ids)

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
        for source, target, name in (map(str, edge) for edge in self._dropped):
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

    def are_ends(self, names: tuple[Any, ...]) -> bool:
        """Whether these are two numbers or texts, and an edge joins the vertices of those names."""
        is_plain = all(isinstance(name, str | int | np.integer) for name in names)
        return is_plain and len(names) == 2 and bool(self._between(*names))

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
        rows = self._graph.group_rows.get(name, []) if isinstance(name, str) else []
        return rows if all(str(self._ids[row]).startswith(f"{name} ") for row in rows) else []

    def _by_ends(self, name: tuple[Any, ...]) -> list[int]:
        if len(name) == 3 and (rows := self._with_id(*name)):
            return self._only(name, rows)
        return self._between(*name) if len(name) == 2 else []

    def _between(self, source: Label, target: Label) -> list[int]:
        number_of = self._vertex_of
        one, other = (number_of.get(end, number_of.get(respelt(end))) for end in (source, target))
        if one is None or other is None:
            return []
        first, neighbours, rows = self._graph.incidence.views()
        if first[one + 1] - first[one] > first[other + 1] - first[other]:
            one, other = other, one
        arcs = range(first[one], first[one + 1])
        return sorted({rows[arc] for arc in arcs if neighbours[arc] == other})

    def _with_id(self, source: Label, target: Label, name: Label) -> list[int]:
        rows = self._between(source, target)
        exact = [row for row in rows if self._ids[row] == name]
        return exact or [row for row in rows if self._ids[row] == respelt(name)]

    def _are_vertices(self, name: Any) -> bool:
        is_pair = isinstance(name, tuple) and len(name) == 2
        return is_pair and all(isinstance(e, str | int) and e in self._vertex_of for e in name)

    def _only(self, edge: Any, rows: list[int]) -> list[int]:
        if len(rows) > 1:
            raise InputError(f"Parallel edges share the id in {quote(edge)}. Give them their own.")
        if not rows and self._was_left_out(edge):
            raise left_out_error("edge", edge)
        if not rows and self._are_vertices(edge):
            raise InputError(
                f"Unknown edge {quote(edge)}: no edge joins those two vertices. Give two that an "
                f"edge joins, or an edge's id, such as {quote(self._ids[0])}."
            )
        if not rows:
            raise InputError(
                f"Unknown edge {quote(edge)}. Give an edge's id, such as {quote(self._ids[0])}, or "
                "two vertices that an edge joins: (u, v), or U-V on the command line."
            )
        return rows
