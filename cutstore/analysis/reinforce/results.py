"""The links to build."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, overload

import numpy as np

from cutstore.analysis.risk.results import Estimate
from cutstore.export.ranking import Tabular, small_table
from cutstore.export.table import Column, Form, Table, Type
from cutstore.model.arrays import Array
from cutstore.model.labels import Label
from cutstore.model.notes import Note, as_lines
from cutstore.model.phrases import amount, plural
from cutstore.model.weights import Number
from cutstore.query.cut import Cut
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress


class Link(NamedTuple):
    """A new link. Its gain is the worth of what it restores and no earlier link does."""

    source: Label
    target: Label
    cost: Number
    gain: float


def _call_pickled(function: bytes, progress: Progress | None) -> Any:
    """The function holds a store. While it stays pickled, the links outlive the store's file."""
    return pickle.loads(function)(progress)


@dataclass(frozen=True, eq=False, repr=False)
class Reinforcement(Sequence[Link], Tabular):
    """The result of `CutStore.reinforce`: a sequence of `Link`, in the order of their use.

    It can be pickled. The copy opens the store only when it is asked for `expected_loss`.

    Attributes:
        optimal: Whether no choice among the candidates is better, by over one part in a million.
        gap: The most by which a better choice could cost less, or with a budget gain more, as a
            share of this one. None if that is not known.
        uncrossed: The stored cuts that no candidate crosses.
        existing: For each link, the id of the open edge that it is, as text, or else None.
    """

    _links: tuple[Link, ...]
    optimal: bool
    gap: float | None
    uncrossed: tuple[Cut, ...]
    _notes: tuple[Note, ...]
    _expected_loss: Callable[[Progress | None], tuple[Estimate, Estimate]]
    _table: Table
    existing: tuple[str | None, ...]
    _target: str  # what the links were chosen against

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on how the choice was made, and on what it leaves out."""
        return as_lines(self._notes)

    @property
    def cost(self) -> Number:
        """The cost of all the links."""
        return sum(link.cost for link in self._links)

    def expected_loss(self, *, progress: Progress | None = None) -> tuple[Estimate, Estimate]:
        """`risk().lost` before and after the links are built. The store must be open.

        Unlike the gains, this allows for every state of the network.
        """
        return self._expected_loss(progress)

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


def verdict(links: Reinforcement, budgeted: bool) -> str:
    """Sentences on the cost and on how good the choice is. It is not public."""
    ties = sum(name is not None for name in links.existing)
    total = plural(len(links) - ties, "new link")
    if ties:
        total += f" and {plural(ties, 'existing one')}"
    total += f" for a cost of {amount(links.cost)}."
    if links.optimal:
        return f"{total} For {links._target}, no choice among the candidates is better."
    if links.gap is None:
        return f"{total} It is not known how close this is to the best choice."
    better = "gain up to {:.1%} more" if budgeted else "cost up to {:.1%} less"
    share = better.format(max(links.gap, 0.001))  # a smaller gap would print as none
    return f"{total} This is not proved best: another choice may {share}."


def link_table(
    stored: StoredGraph,
    ends: Array,
    links: Sequence[Link],
    existing: Sequence[str | None],
    notes: Sequence[Note],
) -> Table:
    """`ends` has a row of two vertex numbers for each link."""
    costs, gains = np.array([link.cost for link in links]), np.array([link.gain for link in links])
    names = np.array([name or "" for name in existing], object)
    unit = "vertices" if stored.graph.demand is None else stored.scale.unit
    gain = (
        "The worth of what it restores and no earlier link does. The notes say how it is counted."
    )
    tie = "The id of the open edge that it is. It is empty for a link that must be built."
    columns = [
        Column("source", Type.ELEMENT, "The link's ends.", ends[:, 0].take, "vertex"),
        Column("target", Type.ELEMENT, "The link's ends.", ends[:, 1].take, "vertex"),
        Column("cost", Type.AMOUNT, "Its cost.", costs.take, dtype=costs.dtype),
        Column("gain", Type.AMOUNT, gain, gains.take, dtype=gains.dtype, unit=unit),
        Column("existing", Type.VALUE, tie, names.take),
    ]
    plain = [Form.CSV, Form.SHEET] + ([] if any(existing) else [Form.TERMINAL])
    layouts = dict.fromkeys(plain, "source target cost gain")
    layouts = dict.fromkeys(Form, "source target cost gain existing") | layouts
    contents = "The links to build, each with what it adds to those before it."
    remarks = [("Note", note) for note in as_lines(notes)]
    return small_table(
        "new link", stored.origin, columns, len(links), contents, remarks=remarks, layouts=layouts
    )
