"""From the stored cuts and the candidates to the links to build."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from cutstore.algorithms.crossings import crossings
from cutstore.analysis.reinforce import highs
from cutstore.analysis.reinforce.candidates import Candidates
from cutstore.analysis.reinforce.greedy import (
    Coverage,
    greedy,
    greedy_choice,
    most_gain,
    without_redundant,
)
from cutstore.analysis.reinforce.results import Link, Reinforcement, link_table
from cutstore.analysis.reinforce.worth import notes_on_worth, worths
from cutstore.analysis.risk.results import Estimate
from cutstore.model.arrays import Array, Int64s
from cutstore.model.labels import in_order, pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount, brief, plural
from cutstore.model.ragged import Ragged
from cutstore.query.cut import Cut
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch, joined

_MOST_PAIRS = 6_000_000  # of a cut and a link that crosses it, at once. HiGHS takes 200 bytes each
_ROUNDING = 1e-12  # of a sum of costs: three links at 0.1 fit a budget of 0.3
_PROVED = 1e-5  # a smaller gap is the solver's rounding


def plan(
    stored: StoredGraph,
    offers: Candidates,
    budget: float | None,
    seconds: float,
    as_cuts: Callable[[Iterable[Batch]], Iterator[Cut]],
    expected_loss: Callable[[Array], tuple[Estimate, Estimate]],
) -> Reinforcement:
    """`expected_loss` is given the chosen links' ends, as an array with a row for each."""
    planner = _Planner(stored, offers)
    budget = None if budget is None else budget * (1 + _ROUNDING)
    chosen, gap, notes = planner.choose(budget, seconds)
    ranked = planner.by_gain(chosen)
    links = np.array([link for link, _ in ranked], np.int64)
    ends = np.column_stack((offers.sources[links], offers.targets[links]))
    costs = offers.costs[links].tolist()
    if (offers.costs % 1 == 0).all():
        costs = list(map(int, costs))
    labels = (pick(stored.labels, column) for column in ends.T)
    uncrossed = tuple(as_cuts([planner.cuts.take(np.flatnonzero(planner.counts == 0))]))
    if uncrossed:
        notes.append(_warning_of(uncrossed))
    if budget is not None and budget < (least := offers.costs.min(initial=np.inf)):
        notes.append(Note(f"The budget is too small: the cheapest link costs {amount(least)}."))
    built = tuple(map(Link, *labels, costs, (gain for _, gain in ranked)))
    notes = [*offers.notes, *notes_on_worth(stored), *notes]
    return Reinforcement(
        built,
        gap is not None and gap <= _PROVED,
        gap if gap is None or gap > _PROVED else 0.0,
        uncrossed,
        tuple(notes),
        partial(expected_loss, ends),
        link_table(stored, ends, built, notes),
    )


def _warning_of(uncrossed: tuple[Cut, ...]) -> Note:
    named = [f"cut {cut.id} (around {brief(in_order(cut.side), 3)})" for cut in uncrossed[:3]]
    others = " and others" if len(uncrossed) > len(named) else ""
    return warning(
        f"{plural(len(uncrossed), 'cut')} will stay as weak as before, since no candidate crosses "
        f"{'it' if len(uncrossed) == 1 else 'them'}: {', '.join(named)}{others}."
    )


class _Planner:
    def __init__(self, stored: StoredGraph, offers: Candidates) -> None:
        self._stored, self._offers = stored, offers
        none, width = np.zeros(0, np.int64), stored.file.facts["record_width"]
        nothing = Batch(none, np.zeros((2 + width, 0), np.int64), none)
        self.cuts = joined([nothing, *stored.table.large_batches()])
        self._worths, self._all = worths(stored, self.cuts), np.arange(len(offers.costs))
        self.counts = self._crossing_counts(self._all)

    def choose(
        self, budget: float | None, seconds: float
    ) -> tuple[list[int], float | None, list[Note]]:
        """The links, the gap, and notes.

        If the table would be too large, it takes the cuts of most worth. With no budget, further
        rounds then cross the cuts that are left.
        """
        chosen: list[int] = []
        wanted = self.counts > 0
        if budget is not None:
            wanted &= (self._worths > 0) & (self._offers.costs <= budget).any()
        bound, dropped, notes = None if budget is None and wanted.any() else 0.0, 0.0, []
        while wanted.any():
            rows = np.flatnonzero(wanted)
            rows = rows[np.argsort(-self._worths[rows], kind="stable")]
            fitting = max(int(np.searchsorted(np.cumsum(self.counts[rows]), _MOST_PAIRS)), 1)
            first, coverage = not chosen, self._coverage(np.sort(rows[:fitting]), self._all)
            links, best = greedy_choice(coverage, budget), None
            if highs.is_installed() and seconds and first:
                links, best = highs.improved(coverage, budget, links, seconds)
            if budget is not None:  # on a large problem HiGHS may find no good bound in time
                best = min(most_gain(coverage, links, budget), math.inf if best is None else best)
            chosen += without_redundant(coverage, links)
            if first:
                bound, dropped = best, float(self._worths[rows[fitting:]].sum())
                notes += _notes_on_choice(len(rows) - fitting, budget, seconds)
            if budget is not None or fitting >= len(rows):
                break
            wanted &= self._crossing_counts(np.array(chosen)) == 0
        return chosen, self._gap(chosen, bound, budget, dropped), notes

    def by_gain(self, chosen: list[int]) -> list[tuple[int, float]]:
        """The links and their gains, each time taking the one that adds most to those before."""
        coverage = self._coverage(np.arange(len(self._worths)), np.array(chosen, np.int64))
        ranked = greedy(coverage._replace(costs=np.ones(len(chosen))))
        rest = sorted(set(range(len(chosen))).difference(at for at, _ in ranked))
        return [(chosen[at], gain) for at, gain in (*ranked, *((at, 0.0) for at in rest))]

    def _gap(
        self, chosen: list[int], bound: float | None, budget: float | None, dropped: float
    ) -> float | None:
        if bound is None or not math.isfinite(bound):
            return None
        if budget is None:
            cost = float(self._offers.costs[chosen].sum())
            return max(cost - bound, 0) / (cost or 1)
        gain = float(self._worths[self._crossing_counts(np.array(chosen, np.int64)) > 0].sum())
        return max(bound + dropped - gain, 0) / (gain or 1)

    def _ends(self, links: Array) -> tuple[Array, Array]:
        node_of = self._stored.node_of
        return node_of[self._offers.sources[links]], node_of[self._offers.targets[links]]

    def _crossing_counts(self, links: Array) -> Int64s:
        counts = np.zeros(len(self._worths), np.int64)
        for rows, lengths, _ in crossings(
            self._stored.forest, self.cuts.records, *self._ends(links)
        ):
            counts[rows] = lengths
        return counts

    def _coverage(self, rows: Array, links: Array) -> Coverage:
        """Which of these links cross which of these cuts. Both are numbered by their places."""
        found = list(
            crossings(self._stored.forest, self.cuts.take(rows).records, *self._ends(links))
        )
        none = np.zeros(0, np.int64)
        owners = np.concatenate([none, *(each.edges for each in found)])
        cuts = np.concatenate([none, *(np.repeat(each.records, each.lengths) for each in found)])
        cuts_of = Ragged.grouped(len(links), owners, cuts)
        return Coverage(cuts_of, self._offers.costs[links], self._worths[rows])


def _notes_on_choice(dropped: int, budget: float | None, seconds: float) -> list[Note]:
    notes = []
    if dropped:
        fate = "were crossed afterwards" if budget is None else "did not affect the choice"
        text = (
            f"There were too many cuts to weigh at once, so the {dropped:,} of least worth {fate}."
        )
        notes.append(Note(text))
    if seconds and not highs.is_installed():
        notes.append(
            Note(
                "This is the greedy choice. To have the best one, install HiGHS: pip install "
                "highspy"
            )
        )
    return notes
