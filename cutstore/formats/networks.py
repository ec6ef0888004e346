"""Networks of buses or junctions, whose elements each say whether they are in service."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.attributes import Attributes, Link
from cutstore.formats.declared_vertices import from_declared
from cutstore.formats.draft import Draft
from cutstore.formats.in_service import inactive_note
from cutstore.formats.options import ReadOptions
from cutstore.model.columns import Cells, Columns
from cutstore.model.labels import compact
from cutstore.model.supply import Declared


@dataclass
class Elements:
    """Collects a network. Every branch counts 1 unless the user chooses a weight."""

    options: ReadOptions
    vertices: dict[Hashable, Attributes] = field(default_factory=dict)
    _off: set[Hashable] = field(default_factory=set)
    _branches: dict[Hashable, Link | None] = field(default_factory=dict)

    def add_vertex(self, name: Hashable, attributes: Attributes, live: bool = True) -> None:
        """Adds a vertex. One that is out of service takes its branches with it."""
        if name in self.vertices:
            raise InputError(f"Two nodes have the id {quote(name)}. Give each its own.")
        if live or "keep_inactive" in self.options:
            self.vertices[name] = attributes
        else:
            self._off.add(name)

    def add_branch(self, name: Hashable, link: Link, live: bool = True) -> None:
        """Adds an edge under its id, after both of its ends."""
        if name in self._branches:
            raise InputError(f"Two links have the id {quote(name)}. Give each its own.")
        live = (live and self._off.isdisjoint(link[:2])) or "keep_inactive" in self.options
        self._branches[name] = link if live else None

    def draft(self) -> Draft:
        """What is in service, with a note on the rest."""
        live = {name: link for name, link in self._branches.items() if link is not None}
        names, options = list(live), self.options.copy()
        options["unweighted"] = "weight" not in options
        draft = from_declared(
            self.vertices, list(live.values()), options, lambda row: quote(names[row])
        )
        draft.directed = False
        if "id" not in options:
            draft.ids = compact(names)
        if self._off or len(live) < len(self._branches):
            draft.notes.append(inactive_note(len(self._branches) - len(live), len(self._off)))
        return draft


def declared(
    vertices: Collection[Hashable],
    supplies: Mapping[str, Collection[Hashable]],
    demands: Iterable[tuple[Hashable, float]] | None,
    unit: str,
    obstacles: Mapping[str, str] | None = None,
) -> Declared:
    """What a network says of supply, under "auto" and "slack", and of the loads at its vertices."""
    cells: dict[str, Cells] = {
        name: np.array([vertex in chosen for vertex in vertices], bool)
        for name, chosen in supplies.items()
    }
    if demands is not None:
        totals: dict[Hashable, float] = defaultdict(float)
        for vertex, demand in demands:
            totals[vertex] += demand
        cells["demand"] = np.array([totals[vertex] for vertex in vertices], float)
    return Declared(Columns(cells), unit, obstacles or {})
