"""Listing the minimal outages of a store's graph."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.outages.effects import assessed
from cutstore.algorithms.outages.listing import minimal_outages
from cutstore.algorithms.outages.one_way import directed_effects
from cutstore.algorithms.outages.search import Goal
from cutstore.algorithms.outages.system import NONE, System, of_elements, system_of
from cutstore.analysis.outages import single_failures
from cutstore.errors import InputError, TooManyCutsError, quote
from cutstore.model.arrays import Flags, Int64s, prefix_sums
from cutstore.model.directions import has_one_way_supply
from cutstore.model.graph import demand_units
from cutstore.model.labels import pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount
from cutstore.model.ragged import Ragged
from cutstore.query.elements import KINDS, PLURALS, Elements
from cutstore.query.outage_table import OutageTable
from cutstore.query.scope import SEPARATE_PLACES
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.memory import usable_bytes
from cutstore.runtime.workers import TooManyError, Workers

_BYTES_PER_OUTAGE, _BYTES_PER_CAUSE = 120, 48  # at the peak, which is while they are sorted
_DIRECTED_AT_ONCE = 1024


class Question(NamedTuple):
    """The checked arguments of `CutStore.outages`."""

    kinds: list[str]
    up_to: int
    pair: tuple[int, int] | None
    own_demand: bool
    limit: int | None
    max_outages: int


class _Found(NamedTuple):
    causes: Ragged  # as the graph's elements
    totals: Int64s  # the vertices on the islands, and their demand


def list_outages(stored: StoredGraph, question: Question, workers: Workers) -> OutageTable:
    """They go by falling loss, then by fewer causes, then by more vertices cut off."""
    lister = _Lister(stored, question, workers)
    parts = [lister.singles(kind) for kind in KINDS if kind in question.kinds and not question.pair]
    if question.up_to > 1 or question.pair:
        parts.append(lister.searched(lister.elements.of_kinds(question.kinds), question.up_to))
    omitted = lister.harmless_vertices(parts)
    causes, totals = _joined([*parts, *[omitted] * question.own_demand])
    if len(totals) > question.max_outages:
        raise lister.too_many(question.max_outages)
    vertices = lister.elements.only("vertex", causes)
    own = np.diff(prefix_sums(demand_units(stored.graph)[vertices.items])[vertices.offsets])
    lost = totals[:, 1] + own
    order = _worst_first(lost, np.diff(causes.offsets), totals[:, 0], question.limit)
    chosen = causes.take(order)
    chosen = Ragged.grouped(len(order), chosen.owners, chosen.items)
    notes = lister.notes(omitted, int(lost[order[-1]]) if len(order) else 0)
    effect = totals[order, 0], lost[order]
    return OutageTable(
        stored.graph,
        stored.origin,
        lister.elements,
        chosen,
        *effect,
        len(lost),
        lister.scope(),
        notes,
    )


def pair_system(stored: StoredGraph, pair: tuple[int, int]) -> System:
    """The system in which only the link between two vertices counts."""
    system = system_of(stored.graph, pair)
    if not system.amounts.any():
        one, other = map(quote, pick(stored.labels, np.array(pair)))
        raise InputError(f"No path joins {one} and {other} even when nothing fails. Choose others.")
    return system


class _Lister:
    def __init__(self, stored: StoredGraph, question: Question, workers: Workers) -> None:
        self._stored, self._graph, self._question = stored, stored.graph, question
        self._workers, self._groups = workers, list(stored.groups.values())
        self._one_way, self.elements = has_one_way_supply(stored.graph), Elements(stored.graph)

    def singles(self, kind: str) -> _Found:
        """Single failures need no search. That also keeps them linear beside hubs and on paths."""
        span = self.elements.spans[kind]
        if kind == "group" or self._one_way:
            every = _each_alone(np.arange(span.start, span.stop))
            totals = self._effects(every)
            return _Found(every.take(np.flatnonzero(totals[:, 0])), totals[totals[:, 0] > 0])
        edges = kind == "edge"
        search = single_failures.edge_failures if edges else single_failures.vertex_failures
        failed, sizes, lost = search(self._graph)
        lost = lost if edges else lost - demand_units(self._graph)[failed]
        return _Found(_each_alone(failed + span.start), np.column_stack((sizes, lost)))

    def searched(self, fails: Flags, up_to: int) -> _Found:
        """The outages of several elements; or for a pair, all of them."""
        pair, fails = self._question.pair, fails.copy()
        if pair is None:
            system = system_of(self._graph)
        else:
            system = pair_system(self._stored, pair)
            fails[self.elements.spans["vertex"].start + np.array(pair)] = False
        most = min(up_to, len(system.names))
        goal = Goal(of_elements(system, fails), 1 if pair else 2, most, 2**62, pair is not None)
        fitting = usable_bytes() // (_BYTES_PER_OUTAGE + _BYTES_PER_CAUSE * min(most, 10))
        limit = min(self._question.max_outages, fitting)
        try:
            listed = minimal_outages(system, goal, limit, self._workers)
        except TooManyError:
            raise self.too_many(limit) from None
        assert listed is not None
        causes = listed.elements._replace(items=system.names[listed.elements.items])
        return _Found(causes, self._effects(causes) if pair or self._one_way else listed.totals)

    def harmless_vertices(self, found: list[_Found]) -> _Found:
        """The vertices that have a demand, and by themselves cut nothing else off."""
        span, question = self.elements.spans["vertex"], self._question
        wanted = np.zeros(self.elements.count, bool)
        if "vertex" in question.kinds and not question.pair:
            wanted[span] = demand_units(self._graph) > 0
            for (offsets, items), _ in found:
                wanted[items[offsets[:-1][np.diff(offsets) == 1]]] = False
        return _Found(_each_alone(np.flatnonzero(wanted)), np.zeros((wanted.sum(), 2), np.int64))

    def scope(self) -> str:
        kinds, up_to, pair, *_ = self._question
        what = " or ".join(PLURALS[kind] for kind in kinds)
        effect = "cut something off from supply" if self._stored.has_supply else "split the network"
        if pair is not None:
            effect = "separate {} and {}".format(*pick(self._stored.labels, np.array(pair)))
        return f"The minimal sets of {what}, up to {up_to} at a time, whose failure would {effect}."

    def notes(self, omitted: _Found, least_listed: int) -> tuple[Note, ...]:
        question, scale, notes = self._question, self._graph.demand_scale, []
        if self._one_way and (question.up_to > 1 or question.pair):
            sets = "These sets" if question.pair else "Sets of two or more failures"
            doubt = warning(
                f"{sets} were found as if the one-way links were two-way, so some may be missing. "
                "The losses that are shown do respect those links."
            )
            notes.append(doubt)
        vertices = omitted.causes.items - self.elements.spans["vertex"].start
        demands = demand_units(self._graph)[vertices]
        counted = self._graph.demand is None  # then each would lose just itself
        if not (question.own_demand or counted) and demands.max(initial=0) > least_listed:
            (label,) = pick(self._stored.labels, vertices[[demands.argmax()]])
            text = (
                f"Vertices that lose only their own demand are left out. The largest is {label}, "
                f"with {amount(scale.amount(int(demands.max())), scale.unit)}. "
                "--own-demand (own_demand=True) includes them."
            )
            notes.append(Note(text))
        if question.up_to > 1 and not question.pair:
            notes.append(Note(SEPARATE_PLACES))
        return tuple(notes)

    def too_many(self, limit: int) -> TooManyCutsError:
        asked = limit == self._question.max_outages
        cause = "max_outages" if asked else "what this process's memory holds"
        return TooManyCutsError(
            f"There are more than {limit:,} such outages, which is {cause}. None is listed. Lower "
            f"--up-to (up_to=), or let fewer kinds fail{', or raise --max-outages' * asked}."
        )

    def _effects(self, causes: Ragged) -> Int64s:
        """What `CutStore.outage` would find for each set."""
        if not self._one_way:
            system = system_of(self._graph)
            number = np.full(self.elements.count + 1, NONE, np.int32)
            number[system.names] = np.arange(len(system.names))
            live = number[causes.items] != NONE
            own = Ragged(prefix_sums(live)[causes.offsets], number[causes.items][live])
            return self._workers.call("Finding the losses", assessed, system, own)
        count = len(causes.offsets) - 1
        starts = range(0, count, _DIRECTED_AT_ONCE)
        batches = [self._as_rows(causes.span(slice(at, at + _DIRECTED_AT_ONCE))) for at in starts]
        with self._workers.run(
            "Finding the losses", directed_effects, self._graph, batches
        ) as runs:
            return np.concatenate([np.zeros((0, 2), np.int64), *runs])

    def _as_rows(self, causes: Ragged) -> tuple[Ragged, Ragged]:
        """Each set's edges, with those of its groups; and its vertices."""
        edges, vertices, groups = (self.elements.only(kind, causes) for kind in KINDS)
        members = [self._groups[group] for group in groups.items.tolist()]
        owners = np.repeat(groups.owners, list(map(len, members)))
        rows = np.array([row for each in members for row in each], np.int64)
        both = np.append(edges.owners, owners), np.append(edges.items, rows)
        return Ragged.grouped(len(causes.offsets) - 1, *both), vertices


def _each_alone(elements: Int64s) -> Ragged:
    return Ragged(np.arange(len(elements) + 1), elements.astype(np.int32))


def _joined(parts: list[_Found]) -> _Found:
    lengths = np.concatenate([np.diff(part.causes.offsets) for part in parts])
    items = np.concatenate([part.causes.items for part in parts])
    return _Found(Ragged(prefix_sums(lengths), items), np.concatenate([p.totals for p in parts]))


def _worst_first(lost: Int64s, orders: Int64s, sizes: Int64s, limit: int | None) -> Int64s:
    rows = np.arange(len(lost))
    if limit and limit < len(lost):
        rows = np.flatnonzero(lost >= np.partition(lost, -limit)[-limit])
    ranked: Int64s = rows[np.lexsort((-sizes[rows], orders[rows], -lost[rows]))][:limit]
    return ranked
