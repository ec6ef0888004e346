"""From a store and the candidates to the links to build."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.disjoint_sets import singletons
from cutstore.algorithms.splits import FIRST_ISLAND, SUPPLIED
from cutstore.analysis.reinforce import highs
from cutstore.analysis.reinforce.budgeted import most_gain
from cutstore.analysis.reinforce.cheapest import cheapest
from cutstore.analysis.reinforce.greedy import extended
from cutstore.analysis.reinforce.islands import Reach
from cutstore.analysis.reinforce.nearby import Candidates
from cutstore.analysis.reinforce.results import Link, Reinforcement, link_table
from cutstore.analysis.reinforce.weaknesses import islands_of_cuts, weaknesses_of
from cutstore.analysis.risk.results import Estimate, Loss
from cutstore.model.arrays import Array, Floats, Int64s
from cutstore.model.labels import in_order, pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount, brief, plural
from cutstore.query.cut import Cut
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress, Workers
from cutstore.storage.table import Batch, joined

_ROUNDING = 1e-12  # of a sum of costs: three links at 0.1 fit a budget of 0.3
_SLIGHT = 0.001  # as a share of the gain
_NO_SOLVER = "This is the greedy choice. To have the best one, install HiGHS: pip install highspy"


class Request(NamedTuple):
    """What the user asks for."""

    offers: Candidates
    budget: float | None
    seconds: float
    chances: Floats | None  # of the elements, if the store has probabilities


def plan(
    stored: StoredGraph,
    request: Request,
    workers: Workers,
    as_cuts: Callable[[Iterable[Batch]], Iterator[Cut]],
    expected_loss: Callable[[Array, Loss | None, Progress | None], tuple[Estimate, Estimate]],
) -> Reinforcement:
    """Chooses the links.

    The result calls `expected_loss` when it is asked for that. It passes an array with the two ends
    of each link, and the loss without the links if choosing them has estimated it.
    """
    offers, budget, seconds, chances = request
    cuts = _all_cuts(stored)
    islands, target, total, notes, loss = weaknesses_of(
        stored, cuts, chances, budget is not None, workers
    )
    reach = Reach(islands, offers.sources, offers.targets, offers.costs)
    solver = highs.Solver(seconds, workers) if seconds and highs.is_installed() else None
    workers.report("Making a first choice")
    chosen, gap = _choose(reach, budget, solver)
    workers.report("Ranking the links")
    links, gains = _by_gain(reach, chosen, list(offers.ties))
    ends = np.column_stack((offers.sources[links], offers.targets[links]))
    costs = offers.costs[links].tolist()
    if (offers.costs % 1 == 0).all():
        costs = list(map(int, costs))
    built = tuple(map(Link, *(pick(stored.labels, column) for column in ends.T), costs, gains))
    existing = [offers.ties.get(link) for link in links.tolist()]
    uncrossed = tuple(as_cuts([_uncrossed(stored, cuts, offers)]))
    notes = [*offers.notes, *_note_on_ties(built, existing), *notes]
    notes += _notes_on_gains(built, reach.worth(), total, target, budget is not None)
    notes += _notes_on_choice(request, uncrossed, solver)
    return Reinforcement(
        built,
        gap is not None and gap <= highs.PROVED,
        gap if gap is None or gap > highs.PROVED else 0.0,
        uncrossed,
        tuple(notes),
        partial(expected_loss, ends, loss),
        link_table(stored, ends, built, existing, notes),
        tuple(existing),
        target,
    )


def _all_cuts(stored: StoredGraph) -> Batch:
    none, width = np.zeros(0, np.int64), stored.file.facts["record_width"]
    nothing = Batch(none, np.zeros((2 + width, 0), np.int64), none)
    return joined([nothing, *stored.table.large_batches()])


def _choose(
    reach: Reach, budget: float | None, solver: highs.Solver | None
) -> tuple[list[int], float | None]:
    """The links, and the gap."""
    if budget is None:
        chosen, least = cheapest(reach, reach.islands.required & (reach.labels == SUPPLIED), solver)
        cost = float(reach.costs[chosen].sum())
        return chosen, None if least is None else max(cost - least, 0) / (cost or 1)
    budget *= 1 + _ROUNDING
    affordable = np.flatnonzero(reach.costs <= budget)
    places, most = most_gain(reach.of(affordable), budget, solver)
    gain = reach.of(affordable[places]).worth()
    chosen = affordable[places].tolist()
    if not gain:  # the gap is a share of the gain, so it is known only if nothing can be gained
        return chosen, None if most else 0
    return chosen, max(most - gain, 0) / gain


def _by_gain(reach: Reach, chosen: list[int], ties: list[int]) -> tuple[Int64s, list[float]]:
    """The links and their gains, each time taking the one that adds most.

    Every tie that helps comes first, so that no new link is credited with what a tie gives.
    """
    ranked: dict[int, float] = {}
    for offered in (ties, chosen):
        links = list(dict.fromkeys([*ranked, *offered]))
        own = reach.of(links)
        own.costs = np.ones(len(links))
        ranked |= {links[at]: gain for at, gain in extended(own, list(range(len(ranked))))}
    ranked |= {link: 0.0 for link in sorted(chosen) if link not in ranked}
    gains = (
        _gains_in_turn(reach.of(list(ranked))) if reach.islands.have_siblings else ranked.values()
    )
    return np.array(list(ranked), np.int64), list(gains)


def _gains_in_turn(reach: Reach) -> list[float]:
    """What each link adds to those before it, also by supplying one island through another."""
    count, worths = len(reach.costs), reach.islands.worths
    turns = np.full(len(worths), count)  # by part: the link that gives it supply
    turns[SUPPLIED] = 0
    for islands, others, links in reach.leaving(singletons(len(worths))):
        while (earlier := (through := np.maximum(links, turns[others])) < turns[islands]).any():
            np.minimum.at(turns, islands[earlier], through[earlier])
    return list(np.bincount(turns, worths, count + 1)[:count].tolist())


def _uncrossed(stored: StoredGraph, cuts: Batch, offers: Candidates) -> Batch:
    islands = islands_of_cuts(stored, cuts, np.zeros(len(cuts.ids)))
    labels = Reach(islands, offers.sources, offers.targets, offers.costs).labels
    return cuts.take(np.flatnonzero(labels[FIRST_ISLAND:] != SUPPLIED))


def _note_on_ties(links: tuple[Link, ...], existing: list[str | None]) -> list[Note]:
    pairs = zip(links, existing, strict=True)
    named = [f"{name} ({link.source} to {link.target})" for link, name in pairs if name is not None]
    text = (
        f"These links exist already, but are open or out of service: {brief(named, 20)}. Their "
        "gains assume that they are closed as soon as they are needed."
    )
    return [Note(text)] if named else []


def _notes_on_gains(
    links: tuple[Link, ...], most: float, total: float, target: str, budgeted: bool
) -> Iterator[Note]:
    """What stays weak, and what is bought only because the budget allows it."""
    gain = sum(link.gain for link in links)
    if total:
        yield Note(
            f"The links remove {gain / total:.0%} of the loss in {target}, and all the candidates "
            f"together would remove {most / total:.0%}."
        )
    rests = np.cumsum([link.gain for link in reversed(links)])
    if budgeted and (count := int(np.count_nonzero(rests < _SLIGHT * gain))):
        cost = amount(sum(link.cost for link in links[-count:]))
        yield Note(
            f"Leaving out the last {plural(count, 'link')} would save a cost of {cost}, and lose "
            f"under {_SLIGHT:.1%} of the gain."
        )


def _notes_on_choice(
    request: Request, uncrossed: tuple[Cut, ...], solver: highs.Solver | None
) -> Iterator[Note]:
    if request.seconds and solver is None:
        yield Note(_NO_SOLVER)
    if uncrossed:
        named = [f"cut {cut.id} (around {brief(in_order(cut.side), 3)})" for cut in uncrossed[:3]]
        others = " and others" if len(uncrossed) > len(named) else ""
        yield warning(
            f"{plural(len(uncrossed), 'cut')} will stay as weak as before at any cost, since no "
            f"candidate crosses {'it' if len(uncrossed) == 1 else 'them'}: "
            f"{', '.join(named)}{others}."
        )
    costs = request.offers.costs
    if request.budget is not None and len(costs) and request.budget < costs.min():
        yield Note(f"The budget is too small: the cheapest link costs {amount(costs.min())}.")
