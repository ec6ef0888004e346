"""From the name of an edge, a vertex or a group to its number among those of its kind."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from cutstore.errors import InputError, flag, quote, quote_all
from cutstore.model.edge_finder import EdgeFinder
from cutstore.model.graph import Edge
from cutstore.model.labels import Label
from cutstore.model.left_out import LeftOut, knowing_left_out
from cutstore.model.notes import raise_warnings, warning
from cutstore.query.elements import PLURALS
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.graph_arrays import load_left_out


class ElementFinder:
    """A name that the build left out gets an error that says so."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored = stored

    @cached_property
    def edges(self) -> EdgeFinder:
        """The finder of edges alone."""
        return EdgeFinder(self._stored.graph, self._left_out)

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
        if kind == "edge" and type(names) is tuple and self.edges.are_ends(names):
            text = (
                f"{quote(names)} is read as two edge ids, though an edge also joins those "
                f"vertices. For that edge, pass [{quote(names)}]. A list of the two ids confirms "
                "this reading."
            )
            raise_warnings([warning(text)], depth=2)
        return sorted(set(found)) if kind == "edge" else list(dict.fromkeys(found))

    def segments(self, links: Any) -> list[int]:
        """The elements that are the segments of these edges."""
        if not (rows := self.elements("edge", links)):
            return []
        if not self._stored.has_valves:
            raise InputError(
                "This store has no valves, so a break has no segment. Build it with "
                f"{flag('valves')}, or name the link as an edge that fails by itself."
            )
        return list(self._stored.elements.segments[rows].tolist())

    def require_groups(self) -> None:
        """Raises InputError if the store has no groups."""
        if not self._stored.groups:
            raise InputError(
                f"This store has no groups. Build it with {flag('group')}, which names the shared "
                "risks of each edge."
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
