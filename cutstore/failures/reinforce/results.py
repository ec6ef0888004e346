"""The links to build."""

import pickle
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from cutstore.export.ranking import Tabular, small_table
from cutstore.export.table import Column, Form, Table, Type
from cutstore.failures.risk.results import Estimate
from cutstore.failures.risk.words import YearlyLoss
from cutstore.model.arrays import Array
from cutstore.model.labels import Label
from cutstore.model.notes import Note, as_lines
from cutstore.model.phrases import amount, plural
from cutstore.model.weights import Number
from cutstore.query.cut import Cut
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress

if TYPE_CHECKING:
    from cutstore.failures.reinforce.outcome import Outcome


class Link(NamedTuple):
    """A new link. Its gain is the worth of what it restores and no earlier link does."""

    source: Label
    target: Label
    cost: Number
    gain: float


class Effect(NamedTuple):
    """What the sentences on a choice need to know."""

    target: str  # what the links were chosen against
    share: float | None  # of the loss in that, which the links remove
    unavoidable: (
        float | None
    )  # the expected loss that no link can remove, if there is such a figure
    yearly: YearlyLoss
    is_budgeted: bool
    cost_unit: str
    has_limits: bool
    demand_unit: str | None


class WorstSingle(NamedTuple):
    """The edge whose failure leaves most unserved."""

    cause: str  # in words. It is empty if no edge adds to the shortfall
    shortfall: Number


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
    _outcome: "Outcome | bytes"  # it holds a store, so a copy keeps it pickled until it is needed
    _table: Table
    existing: tuple[str | None, ...]
    _effect: Effect
    _known: dict[str, Any] = field(default_factory=dict)  # what the outcome has answered

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what the choice assumes and leaves out, the most important first."""
        return as_lines(self._notes)

    @property
    def cost(self) -> Number:
        """The cost of all the links."""
        return sum(link.cost for link in self._links)

    def expected_loss(self, *, progress: Progress | None = None) -> tuple[Estimate, Estimate]:
        """`risk().lost` before and after the links are built. The store must be open.

        Unlike the gains, this allows for every state of the network.
        """
        return self._before_and_after("expected_loss", progress)

    def expected_shortfall(
        self, *, progress: Progress | None = None
    ) -> tuple[Estimate, Estimate] | None:
        """The same for `risk().shortfall`, or None if the store has no limits."""
        has_limits = self._effect.has_limits
        return self._before_and_after("expected_shortfall", progress) if has_limits else None

    def _before_and_after(self, question: str, progress: Progress | None) -> tuple[Any, Any]:
        if question not in self._known:
            outcome = self._outcome
            outcome = pickle.loads(outcome) if isinstance(outcome, bytes) else outcome
            self._known[question] = getattr(outcome, question)(self, progress)
        before, after = self._known[question]
        return before, after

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
        if isinstance(self._outcome, bytes):
            return self.__dict__
        return self.__dict__ | {"_outcome": pickle.dumps(self._outcome)}

    def __repr__(self) -> str:
        surety = "proved best" if self.optimal else "not proved best"
        return f"<{plural(len(self), 'new link')} for a cost of {amount(self.cost)}, {surety}>"


def link_table(
    stored: StoredGraph,
    ends: Array,
    links: Sequence[Link],
    existing: Sequence[str | None],
    notes: Sequence[Note],
    yearly: YearlyLoss | None,
) -> Table:
    """`ends` has two vertex numbers for each link. People see an expected gain as `yearly` says."""
    costs, gains = np.array([link.cost for link in links]), np.array([link.gain for link in links])
    names = np.array([name or "" for name in existing], object)
    unit = "vertices" if stored.graph.demand is None else stored.scale.unit
    gain = (
        "The loss that it removes and no earlier link does, as an expected value if the store has "
        "probabilities."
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
    table = small_table(
        "new link", stored.origin, columns, len(links), contents, remarks=remarks, layouts=layouts
    )
    if yearly is None:
        return table
    shown = table.columns["gain"]._replace(cells=(gains * yearly.factor).take, unit=yearly.unit)
    layouts[Form.TERMINAL] = layouts[Form.TERMINAL].replace("gain", "yearly_gain")
    return replace(table, columns={**table.columns, "yearly_gain": shown}, layouts=layouts)
