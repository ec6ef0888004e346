"""From a store and the candidates to the links to build."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cutstore.failures.reinforce import highs
from cutstore.failures.reinforce.budgeted import most_gain
from cutstore.failures.reinforce.cheapest import cheapest
from cutstore.failures.reinforce.credit import gains_in_turn, stakes
from cutstore.failures.reinforce.greedy import extended
from cutstore.failures.reinforce.islands import Reach
from cutstore.failures.reinforce.nearby import Candidates
from cutstore.failures.reinforce.outcome import Outcome
from cutstore.failures.reinforce.results import Effect, Link, Reinforcement, link_table
from cutstore.failures.reinforce.splits import FIRST_ISLAND, SUPPLIED
from cutstore.failures.reinforce.weaknesses import islands_of_cuts, unavoidable_loss, weaknesses_of
from cutstore.failures.risk.words import yearly_loss
from cutstore.model.arrays import Floats, Int64s
from cutstore.model.graph import has_one_way_supply
from cutstore.model.labels import in_order, pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount, brief, plural
from cutstore.query.cut import Cut, as_cuts
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers
from cutstore.storage.table import Batch, joined

_ROUNDING = 1e-12  # of a sum of costs: three links at 0.1 fit a budget of 0.3
_SLIGHT = 0.001  # as a share of the gain
_MUCH_MORE = 1.05
_NO_SOLVER = "This is the greedy choice, so for the best one install HiGHS: pip install highspy"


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
) -> Reinforcement:
    """Chooses the links. The expected loss with them is estimated only when it is asked for."""
    offers, budget, seconds, chances = request
    cuts = _all_cuts(stored)
    islands, target, total, scope, is_expected, loss = weaknesses_of(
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
    uncrossed = tuple(as_cuts(stored, [_uncrossed(stored, cuts, offers)]))
    # The command shows only the first few, so whatever could change the decision comes first.
    notes = [
        *_notes_on_limits(stored),
        *_note_on_small_budget(request),
        *_note_on_ties(built, existing),
        *(() if budget is None else _note_on_slight_links(reach.of(links))),
        *(() if budget is None else _note_on_larger_budget(sum(gains), reach.worth())),
        *([Note(_NO_SOLVER)] if seconds and solver is None else []),
        *scope,
        *offers.notes,
        *_warning_of_uncrossed(uncrossed),
    ]
    yearly = yearly_loss(stored.graph)
    effect = Effect(
        target,
        share=sum(gains) / total if total else None,
        unavoidable=None if chances is None else unavoidable_loss(stored, chances),
        yearly=yearly,
        is_budgeted=budget is not None,
        cost_unit=offers.cost_unit,
        has_limits=stored.has_limits,
        demand_unit=stored.scale.unit,
    )
    return Reinforcement(
        built,
        gap is not None and gap <= highs.PROVED,
        gap if gap is None or gap > highs.PROVED else 0.0,
        uncrossed,
        tuple(notes),
        Outcome(stored, loss),
        link_table(stored, ends, built, existing, notes, yearly if is_expected else None),
        tuple(existing),
        effect,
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
    budget = min(budget, 2 * float(reach.costs.sum())) * (1 + _ROUNDING)  # more could overflow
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
        gains_in_turn(reach.of(list(ranked))).tolist()
        if reach.islands.have_siblings
        else ranked.values()
    )
    return np.array(list(ranked), np.int64), list(gains)


def _uncrossed(stored: StoredGraph, cuts: Batch, offers: Candidates) -> Batch:
    islands = islands_of_cuts(stored, cuts, np.zeros(len(cuts.ids)))
    labels = Reach(islands, offers.sources, offers.targets, offers.costs).labels
    return cuts.take(np.flatnonzero(labels[FIRST_ISLAND:] != SUPPLIED))


def _note_on_ties(links: tuple[Link, ...], existing: list[str | None]) -> list[Note]:
    pairs = zip(links, existing, strict=True)
    named = [f"{name} ({link.source} to {link.target})" for link, name in pairs if name is not None]
    text = (
        f"The gains assume that these links, which exist already but are open or out of service, "
        f"are closed as soon as they are needed: {brief(named, 20)}."
    )
    return [Note(text)] if named else []


def _notes_on_limits(stored: StoredGraph) -> Iterator[Note]:
    if stored.has_limits:
        yield Note(
            "The links were chosen by connectivity alone, and the shortfall takes them to carry "
            "any amount, so try them with their ratings by `change --add` (`changed(add=)`)."
        )
    if has_one_way_supply(stored.graph):
        yield Note("One-way links, such as pumps, are treated as two-way, so a link may help less.")
    if stranded := stored.graph.stranded.labels:
        yield Note(
            f"No link is offered to the vertices that are stranded already: {brief(stranded, 5)}."
        )


def _note_on_slight_links(chosen: Reach) -> Iterator[Note]:
    """On the links that are bought only because the budget allows it, anywhere in the list.

    What the free links give is left out of the comparison, since it could dwarf all the rest.
    """
    chosen = chosen.of(np.argsort(chosen.costs > 0, kind="stable"))
    paid, at_stake = np.flatnonzero(chosen.costs > 0), stakes(chosen)
    bought = chosen.worth() - chosen.of(np.flatnonzero(chosen.costs == 0)).worth()
    paid = paid[np.argsort(at_stake[paid] / chosen.costs[paid], kind="stable")]
    if count := int(np.count_nonzero(np.cumsum(at_stake[paid]) < _SLIGHT * bought)):
        needed, saved = chosen.costs[paid[count:]].sum(), chosen.costs[paid[:count]].sum()
        yield Note(
            f"With {plural(count, 'link')} fewer, the cost would be {amount(needed)} "
            f"and not {amount(needed + saved)}, and under {_SLIGHT:.1%} of what the money gains "
            "would be lost, so try a budget just above that."
        )


def _note_on_larger_budget(gain: float, most: float) -> Iterator[Note]:
    if gain and most >= _MUCH_MORE * gain:
        yield Note(f"All the candidates together would gain {most / gain:.3g} times as much.")


def _warning_of_uncrossed(uncrossed: tuple[Cut, ...]) -> Iterator[Note]:
    if uncrossed:
        named = [f"cut {cut.id} (around {brief(in_order(cut.side), 3)})" for cut in uncrossed[:3]]
        others = " and others" if len(uncrossed) > len(named) else ""
        yield warning(
            f"{plural(len(uncrossed), 'cut')} will stay as weak as before at any cost, since no "
            f"candidate crosses {'it' if len(uncrossed) == 1 else 'them'}: "
            f"{', '.join(named)}{others}."
        )


def _note_on_small_budget(request: Request) -> Iterator[Note]:
    costs = request.offers.costs
    if request.budget is not None and len(costs) and request.budget < costs.min():
        yield Note(f"The budget is too small: the cheapest link costs {amount(costs.min())}.")
