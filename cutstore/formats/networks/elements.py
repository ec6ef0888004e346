"""Networks of buses or junctions, whose elements each say whether they are in service."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.attributes import Attributes, Link, from_declared
from cutstore.formats.drafts.draft import Draft, inactive_note
from cutstore.formats.options import ReadOptions
from cutstore.model.graph import TWO_WAY
from cutstore.model.labels import compact
from cutstore.model.left_out import LeftOut
from cutstore.model.notes import Note, warning


@dataclass
class NetworkParts:
    """Collects a network. Every branch counts 1 unless the user chooses a weight."""

    options: ReadOptions
    vertices: dict[Hashable, Attributes] = field(default_factory=dict)
    _off: set[Hashable] = field(default_factory=set)
    _branches: dict[Hashable, Link | None] = field(default_factory=dict)
    _off_branches: list[tuple[Hashable, Hashable, Hashable]] = field(default_factory=list)
    _directions: dict[Hashable, int] = field(default_factory=dict)
    _groups: dict[Hashable, str | None] = field(default_factory=dict)

    def add_vertex(self, name: Hashable, attributes: Attributes, live: bool = True) -> None:
        """Adds a vertex. If it is out of service, its branches will be left out too."""
        if name in self.vertices:
            raise InputError(f"Two nodes have the id {quote(name)}. Give each its own.")
        if live or "keep_inactive" in self.options:
            self.vertices[name] = attributes
        else:
            self._off.add(name)

    def add_branch(
        self,
        name: Hashable,
        link: Link,
        live: bool = True,
        direction: int = TWO_WAY,
        group: str | None = None,
    ) -> None:
        """Adds an edge, whose ends were added before. The edges of one device share a `group`."""
        if name in self._branches:
            raise InputError(f"Two links have the id {quote(name)}. Give each its own.")
        live = (live and self._off.isdisjoint(link[:2])) or "keep_inactive" in self.options
        self._branches[name] = link if live else None
        if not live:
            self._off_branches.append((*link[:2], name))
        self._directions[name], self._groups[name] = direction, group

    def draft(self) -> Draft:
        """A draft of the elements that are in service, with a note that counts the others."""
        live = {name: link for name, link in self._branches.items() if link is not None}
        names, options = list(live), self.options.copy()
        options["unweighted"] = "weight" not in options
        draft = from_declared(
            self.vertices, list(live.values()), options, lambda row: quote(names[row])
        )
        draft.directed = False
        directions = np.array([self._directions[name] for name in names], np.int8)
        groups = [self._groups[name] for name in names]
        draft.one_way = directions if directions.any() else None
        draft.groups = [(each,) if each else () for each in groups] if any(groups) else None
        off_groups = {self._groups[name] for *_, name in self._off_branches} - {None}
        draft.left_out = LeftOut(tuple(self._off_branches), tuple(self._off), tuple(off_groups))
        if "id" not in options:
            draft.ids, draft.own_ids = compact(names), True
        if self._off or len(live) < len(self._branches):
            draft.notes.append(inactive_note(len(self._branches) - len(live), len(self._off)))
        return draft


def circuits_warning(column: str, count: int) -> list[Note]:
    """Warns that `count` branches stand for several parallel circuits, but are one edge each."""
    text = (
        f"Branches with `{column}` above 1: {count:,}. Each is one edge, so its circuits fail "
        f"together. To count the circuits in a cut's value, pass {flag('weight', column)}."
    )
    return [warning(text)] if count else []
