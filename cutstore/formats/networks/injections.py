"""The supply and demand of a power or water network, by one rule for every reader."""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cutstore.errors import flag, quote_all
from cutstore.formats.drafts.draft import Draft
from cutstore.model.columns import Cells, Columns
from cutstore.model.notes import Note, counted
from cutstore.model.supply import Declared

RATING = "rating (MW)"  # the column in which a reader puts the ratings that it works out
BENDS = "bends"  # likewise, for the points along a pipe
STEPS = "changes the pressure"  # likewise, for what bounds a pressure zone


ISOLATES = "isolates"  # likewise, for the links that are isolation valves


class Source(NamedTuple):
    """A generator, grid connection, reservoir or well that is in service."""

    vertex: Hashable
    limit: float = 0  # the most that it may produce; 0 if the input does not say
    set_point: float = 0  # what it is told to produce
    reference: bool = False  # it makes up whatever the network lacks, as a slack bus does

    @property
    def has_output(self) -> bool:
        """Whether the input states an output above 0 for it."""
        return self.limit > 0 or self.set_point > 0

    @property
    def most(self) -> float:
        """The most that it can give. That is infinite if it can produce and states no limit."""
        return self.limit if self.limit > 0 else math.inf if self.can_produce else 0

    @property
    def can_produce(self) -> bool:
        """Whether it counts as supply. A synchronous condenser, for example, does not."""
        return self.has_output or self.reference


@dataclass
class Injections:
    """Collects a network's sources and loads, and counts the equipment that is left out."""

    unit: str
    sources: list[Source] = field(default_factory=list)
    loads: list[tuple[Hashable, float]] = field(default_factory=list)
    references: set[Hashable] = field(default_factory=set)  # besides those among the sources
    remarks: dict[str, int] = field(default_factory=dict)  # what is left out, and how many
    obstacles: dict[str, str] = field(default_factory=dict)  # why a column is unusable
    local: bool = False  # as in `Declared`
    rating: str = ""  # likewise. Without it, the input declares no limits
    # What can give power but cannot hold up an island, so that it counts only against a shortfall.
    followers: list[tuple[Hashable, float]] = field(default_factory=list)
    length_unit: str = ""  # as in `Declared`
    remarks_on_limits: dict[str, int] = field(default_factory=dict)

    def refuse_limits(self, what: str) -> None:
        """Records that `what` may carry power that is not counted, so no shortfall is a bound."""
        self.obstacles["limit"] = (
            f"The network has {what}, which can give or carry power that cutstore does not count. "
            "A shortfall could therefore be too high."
        )

    def declare(self, draft: Draft, vertices: Collection[Hashable]) -> None:
        """Adds the supply and demand to the draft. `vertices` must be in the draft's order."""
        sources = [each for each in self.sources if each.vertex in vertices]
        supplies = {
            "auto": {each.vertex for each in sources if each.can_produce},
            "slack": self.references | {each.vertex for each in sources if each.reference},
        }
        cells: dict[str, Cells] = {
            name: np.array([vertex in chosen for vertex in vertices], bool)
            for name, chosen in supplies.items()
        }
        if self.loads:
            totals: dict[Hashable, float] = defaultdict(float)
            for vertex, demand in self.loads:
                totals[vertex] += demand
            cells["demand"] = np.array([totals[vertex] for vertex in vertices], float)
            limits = defaultdict(float, {vertex: max(-totals[vertex], 0) for vertex in vertices})
            for vertex, limit in (*((each.vertex, each.most) for each in sources), *self.followers):
                limits[vertex] += limit
            if self.rating:
                cells["limit"] = np.array([limits[vertex] for vertex in vertices], float)
        if sources and not supplies["auto"]:
            self.obstacles["auto"] = (
                "None of its generators can produce: none has a limit or a set point above 0, and "
                f"none is the reference. Give them one, or name the vertices with {flag('supply')}."
            )
        draft.declared = Declared(
            Columns(cells),
            self.unit,
            self.obstacles,
            self.local,
            self.rating,
            BENDS,
            STEPS,
            ISOLATES,
            self.length_unit,
            tuple(counted(self.remarks_on_limits)),
        )
        draft.notes += _notes_on(sources) + counted(self.remarks)


def _notes_on(sources: list[Source]) -> list[Note]:
    """Notes on the vertices whose sources state no output, and whether they count as supply."""
    fed = {each.vertex for each in sources if each.has_output}
    references = {each.vertex for each in sources if each.reference}
    others = dict.fromkeys(each.vertex for each in sources if each.vertex not in fed)
    kinds = {
        "Vertices that are no supply, because their generators cannot produce": [
            vertex for vertex in others if vertex not in references
        ],
        "Vertices that are supply as the reference, though they state no output": [
            vertex for vertex in others if vertex in references
        ],
    }
    return [
        Note(f"{what}: {len(named):,} ({quote_all(named, 5)}).")
        for what, named in kinds.items()
        if named
    ]
