"""The links to build."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, overload

import numpy as np

from cutstore.analysis.risk.results import Estimate
from cutstore.export.ranking import Tabular, small_table
from cutstore.export.table import Column, Table, Type
from cutstore.model.arrays import Array
from cutstore.model.labels import Label
from cutstore.model.notes import Note, as_lines
from cutstore.model.phrases import amount, plural
from cutstore.model.weights import Number
from cutstore.query.cut import Cut
from cutstore.query.stored_graph import StoredGraph


class Link(NamedTuple):
    """A new link. Its gain is the worth of the cuts that it crosses and no earlier link does."""

    source: Label
    target: Label
    cost: Number
    gain: float


def _call_pickled(function: bytes) -> Any:
    """The function holds a store. While it stays pickled, the links outlive the store's file."""
    return pickle.loads(function)()


@dataclass(frozen=True, eq=False, repr=False)
class Reinforcement(Sequence[Link], Tabular):
    """The result of `CutStore.reinforce`: a sequence of `Link`, the greatest gain first.

    It can be pickled. The copy opens the store only when it is asked for `expected_loss`.

    Attributes:
        optimal: Whether no choice among the candidates is better for the stored cuts.
        gap: The most by which a better choice could cost less, or with a budget gain more, as a
            share of this one. None if that is not known.
        uncrossed: The stored cuts that no candidate crosses.
    """

    _links: tuple[Link, ...]
    optimal: bool
    gap: float | None
    uncrossed: tuple[Cut, ...]
    _notes: tuple[Note, ...]
    _expected_loss: Callable[[], tuple[Estimate, Estimate]]
    _table: Table

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on how the choice was made, and on what it leaves out."""
        return as_lines(self._notes)

    @property
    def cost(self) -> Number:
        """The cost of all the links."""
        return sum(link.cost for link in self._links)

    def expected_loss(self) -> tuple[Estimate, Estimate]:
        """`risk().lost` before and after the links are built. The store must be open.

        Unlike the gains, this allows for the outages above the bound, and for vertices and groups.
        """
        return self._expected_loss()

    @overload
    def __getitem__(self, index: int) -> Link: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Link]: ...

    def __getitem__(self, index: int | slice) -> Link | Sequence[Link]:
        return self._links[index]

    def __len__(self) -> int:
        return len(self._links)

    def _as_table(self) -> Table:
        return self._table

    def __getstate__(self) -> dict[str, Any]:
        deferred = partial(_call_pickled, pickle.dumps(self._expected_loss))
        return self.__dict__ | {"_expected_loss": deferred}

    def __repr__(self) -> str:
        surety = "proved best" if self.optimal else "not proved best"
        return f"<{plural(len(self), 'new link')} for a cost of {amount(self.cost)}, {surety}>"


def link_table(
    stored: StoredGraph, ends: Array, links: Sequence[Link], notes: Sequence[Note]
) -> Table:
    """`ends` has a row of two vertex numbers for each link."""
    costs, gains = np.array([link.cost for link in links]), np.array([link.gain for link in links])
    unit = "vertices" if stored.graph.demand is None else stored.scale.unit
    gain = "The worth of the stored cuts that it crosses and no earlier link does."
    columns = [
        Column("source", Type.ELEMENT, "The link's ends.", ends[:, 0].take, "vertex"),
        Column("target", Type.ELEMENT, "The link's ends.", ends[:, 1].take, "vertex"),
        Column("cost", Type.AMOUNT, "Its cost.", costs.take, dtype=costs.dtype),
        Column("gain", Type.AMOUNT, gain, gains.take, dtype=gains.dtype, unit=unit),
    ]
    contents = "The new links to build, the greatest gain first."
    remarks = [("Note", note) for note in as_lines(notes)]
    return small_table("new link", stored.origin, columns, len(links), contents, remarks=remarks)
