"""Listing the minimal outages of a store's graph."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from cutstore.errors import TooManyCutsError, TooManyError, flag
from cutstore.failures.outages.kernels.effects import assessed
from cutstore.failures.outages.kernels.listing import minimal_outages
from cutstore.failures.outages.kernels.search import NO_BUDGET, Goal
from cutstore.failures.outages.one_way import DirectedNetwork
from cutstore.failures.outages.outage import OutageFinder
from cutstore.failures.outages.results import ListedOutages
from cutstore.failures.outages.single_failures import single_effects
from cutstore.failures.outages.systems import of_elements, places, system_of
from cutstore.model.arrays import Array, Flags, Int64s
from cutstore.model.graph import Graph, has_one_way_supply
from cutstore.model.labels import pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount
from cutstore.model.ragged import Ragged
from cutstore.query.elements import KINDS, PLURALS, Elements
from cutstore.query.repeats import Candidates, Places
from cutstore.query.scope import CONNECTIVITY_ONLY, REPEATED_OUTAGES, SEPARATE_PLACES, SINGLE_EDGES
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.memory import usable_bytes
from cutstore.runtime.workers import Workers

_BYTES_PER_OUTAGE, _BYTES_PER_CAUSE = 120, 48  # at the peak, which is while they are sorted


class Question(NamedTuple):
    """The checked arguments of `CutStore.outages`."""

    kinds: list[str]
    up_to: int
    pair: tuple[int, int] | None
    own_demand: bool
    limit: int | None
    distinct: bool
    max_outages: int


class Place(NamedTuple):
    """The vertices or elements that stand for each outage, which `distinct` compares."""

    listed: Callable[[list[int]], Array]
    sizes: Array  # they may be 0 if there are no `overlaps`
    overlaps: Callable[[Flags, Ragged], Array] | None = None  # how many of them are marked


class _Outages(NamedTuple):
    causes: Ragged  # as the graph's elements
    totals: Int64s  # the vertices on the islands, and their demand


def list_outages(stored: StoredGraph, question: Question, workers: Workers) -> ListedOutages:
    """The minimal outages, by falling loss, then by fewer causes, then by more vertices cut off."""
    lister = _Lister(stored, question, workers)
    parts = [lister.singles(kind) for kind in KINDS if kind in question.kinds and not question.pair]
    if question.up_to > 1 or question.pair:
        parts.append(lister.searched())
    omitted = lister.harmless_vertices(parts)
    if question.own_demand:
        parts.append(_Outages(Ragged.singles(omitted), np.zeros((len(omitted), 2), np.int64)))
    causes = Ragged.joined(*(part.causes for part in parts))
    totals = np.concatenate([part.totals for part in parts])
    if len(totals) > question.max_outages:
        raise too_many(question, question.max_outages)
    lost = totals[:, 1] + causes.sums(stored.elements.demands)
    places = Place(
        OutageFinder(stored.elements).unserved,
        sizes=totals[:, 0] + np.diff(stored.elements.only("vertex", causes).offsets),
        overlaps=partial(_marked_among_unserved, stored.graph, workers),
    )
    order, chosen = shown(stored, question, causes, (lost, totals[:, 0]), places)
    notes = lister.notes(omitted, int(lost[order[-1]]) if len(order) else 0)
    if question.distinct:
        notes += (Note(REPEATED_OUTAGES),)
    effect = totals[order, 0], lost[order]
    return ListedOutages(stored.origin, chosen, *effect, len(lost), lister.scope(), notes)


class _Lister:
    def __init__(self, stored: StoredGraph, question: Question, workers: Workers) -> None:
        self._stored, self._graph, self._question = stored, stored.graph, question
        self._elements, self._workers = stored.elements, workers
        self._one_way = has_one_way_supply(stored.graph)

    def singles(self, kind: str) -> _Outages:
        """The outages of one element. They need no search, which would be slow at hubs."""
        every = np.flatnonzero(self._elements.of_kinds([kind])).astype(np.int32)
        totals = single_totals(self._elements, kind, self._workers)
        splits = totals[:, 0] > 0
        return _Outages(Ragged.singles(every[splits]), totals[splits])

    def searched(self) -> _Outages:
        """The outages of two or more elements. For a pair, those of one element too."""
        kinds, up_to, pair, *_ = self._question
        system, fails = system_of(self._elements, pair), self._elements.of_kinds(kinds)
        if pair is not None:
            fails[self._elements.spans["vertex"]][list(pair)] = False
        most = min(up_to, len(system.names))
        goal = Goal(
            of_elements(system, fails),
            least=1 if pair else 2,
            most=most,
            budget=NO_BUDGET,
            only_node_0=pair is not None,
        )
        limit = fitting(self._question._replace(up_to=most))
        try:
            listed = minimal_outages(system, goal, limit, self._workers)
        except TooManyError:
            raise too_many(self._question, limit) from None
        assert listed is not None
        causes = listed.elements._replace(items=system.names[listed.elements.items])
        if pair or self._one_way:
            return _Outages(causes, effects(self._elements, causes, self._workers))
        return _Outages(causes, listed.totals)

    def harmless_vertices(self, found: list[_Outages]) -> Int64s:
        """The elements that are vertices with a demand, and by themselves cut nothing else off."""
        if "vertex" not in self._question.kinds or self._question.pair:
            return np.zeros(0, np.int64)
        wanted = self._elements.of_kinds(["vertex"]) & (self._elements.demands > 0)
        for (offsets, items), _ in found:
            wanted[items[offsets[:-1][np.diff(offsets) == 1]]] = False
        return np.flatnonzero(wanted)

    def scope(self) -> str:
        kinds, up_to, pair, *_ = self._question
        what = " or ".join(PLURALS[kind] for kind in kinds)
        effect = "cut something off from supply" if self._stored.has_supply else "split the network"
        if pair is not None:
            effect = "separate {} and {}".format(*pick(self._stored.labels, np.array(pair)))
        return f"The minimal sets of {what}, up to {up_to} at a time, whose failure would {effect}."

    def notes(self, omitted: Int64s, least_listed: int) -> tuple[Note, ...]:
        """What the listing leaves out.

        `omitted` has the vertices that lose only their own demand, which get a note if one of them
        loses more than `least_listed`.
        """
        question, scale, notes = self._question, self._graph.demand_scale, []
        if self._one_way and (question.up_to > 1 or question.pair):
            sets = "These sets" if question.pair else "Sets of two or more failures"
            doubt = warning(
                f"{sets} were found as if the one-way links were two-way, so some may be missing. "
                "The losses that are shown do respect those links."
            )
            notes.append(doubt)
        demands = self._elements.demands[omitted]
        counted = self._graph.demand is None  # then each would lose just itself
        if not (question.own_demand or counted) and demands.max(initial=0) > least_listed:
            _, label = self._elements.named(int(omitted[demands.argmax()]))
            text = (
                f"Vertices that lose only their own demand are left out. The largest is {label}, "
                f"with {amount(scale.amount(int(demands.max())), scale.unit)}. "
                f"{flag('own_demand', True)} includes them."
            )
            notes.append(Note(text))
        if question.up_to > 1 and not question.pair:
            notes.append(Note(SEPARATE_PLACES))
        if question.pair and self._stored.has_supply:
            text = (
                "The losses and sides are still what is cut off from supply, which may be nothing."
            )
            notes.append(Note(text))
        if self._stored.has_limits and not question.pair:
            notes.append(Note(CONNECTIVITY_ONLY))
        if self._stored.has_valves and "edge" in question.kinds:
            notes.append(Note(SINGLE_EDGES))
        return tuple(notes)


def fitting(question: Question) -> int:
    """The most outages that the user and the memory allow."""
    each = _BYTES_PER_OUTAGE + _BYTES_PER_CAUSE * min(question.up_to, 10)
    return min(question.max_outages, usable_bytes() // each)


def too_many(question: Question, limit: int) -> TooManyCutsError:
    """The error for more outages than the limit."""
    if limit == question.max_outages:
        cause, remedy = f"the limit of {flag('max_outages')}", ", or raise that limit"
    else:
        cause, remedy = "what this process's memory holds", ""
    return TooManyCutsError(
        f"There are more than {limit:,} such outages, which is {cause}. None is listed. Lower "
        f"{flag('up_to')}, or let fewer kinds fail{remedy}."
    )


def effects(elements: Elements, causes: Ragged, workers: Workers) -> Int64s:
    """For each set, the vertices on its islands and their demand, as `CutStore.outage` finds."""
    stage = "Finding the losses"
    if has_one_way_supply(elements.graph):
        return DirectedNetwork(elements).effects(causes, workers, stage)
    system = system_of(elements)
    return workers.call(
        stage, assessed, system, causes.renumbered(places(system.names, elements.count))
    )


def single_totals(elements: Elements, kind: str, workers: Workers) -> Int64s:
    """The `effects` of each element of one kind by itself."""
    if kind != "group" and has_one_way_supply(elements.graph):
        return DirectedNetwork(elements).single_effects(kind)
    if kind != "group":
        return single_effects(elements.graph, kind)
    every = np.flatnonzero(elements.of_kinds([kind])).astype(np.int32)
    if not len(every):
        return np.zeros((0, 2), np.int64)
    return effects(elements, Ragged.singles(every), workers)


def shown(
    stored: StoredGraph,
    question: Question,
    causes: Ragged,
    harm: tuple[Int64s, Int64s],
    place: Place,
) -> tuple[Int64s, Ragged]:
    """The rows that the question asks for, worst first, and their causes.

    `harm` is each one's loss and size.
    """
    limit, counts = question.limit, np.diff(causes.offsets)
    order = _worst_first(harm[0], counts, harm[1], None if question.distinct else limit)
    if question.distinct:
        rows = _distinct(
            stored.elements, causes.take(order), place._replace(sizes=place.sizes[order])
        )
        order = order[np.fromiter(islice(chain.from_iterable(rows), limit), np.int64)]
    chosen = causes.take(order)
    return order, Ragged.grouped(len(order), chosen.owners, chosen.items)


def _distinct(elements: Elements, causes: Ragged, place: Place) -> Iterator[Int64s]:
    counts, overlaps = np.diff(causes.offsets), place.overlaps
    candidates = Candidates(
        place.sizes,
        single=counts == 1,
        difficulties=counts,
        listed=lambda rows: Ragged.of_lists(place.listed(sorted(causes.union([r]))) for r in rows),
        overlaps=overlaps and (lambda marked, rows: overlaps(marked, causes.take(rows))),
        overlap_cost=elements.count,
    )
    return Places(elements.count).fresh(candidates)


def _marked_among_unserved(graph: Graph, workers: Workers, marked: Flags, causes: Ragged) -> Int64s:
    """That is what each outage would lose if the marked vertices alone had a demand of 1."""
    elements = Elements(replace(graph, demand=marked[: graph.vertex_count].astype(np.int64)))
    return np.asarray(effects(elements, causes, workers)[:, 1] + causes.sums(elements.demands))


def _worst_first(lost: Int64s, orders: Int64s, sizes: Int64s, limit: int | None) -> Int64s:
    rows = np.arange(len(lost))
    if limit and limit < len(lost):
        rows = np.flatnonzero(lost >= np.partition(lost, -limit)[-limit])
    ranked: Int64s = rows[np.lexsort((-sizes[rows], orders[rows], -lost[rows]))][:limit]
    return ranked
