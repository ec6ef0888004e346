"""The single failures of any kind that do more harm in a new network than in an old one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cutstore.failures.changes.matching import ABSENT, Matching, Side
from cutstore.failures.outages.listing import single_totals
from cutstore.failures.outages.outage import OutageFinder
from cutstore.failures.outages.results import ListedOutages, Outages
from cutstore.failures.shortfall.pairs import rising_shortfalls
from cutstore.model.arrays import Array, Flags, Floats
from cutstore.model.ragged import Ragged
from cutstore.model.weights import TOLERANCE
from cutstore.query.elements import KINDS, Elements
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers

_SPLITS = "The single failures that cut off more vertices than they did before."
_SHORTFALLS = "The single failures that leave more demand unserved than before, beyond any islands."


class Singles(NamedTuple):
    """Outages of the new network, worst first."""

    splits: Outages
    shortfalls: Outages | None  # None unless both networks have limits
    intact: tuple[float, float]  # the shortfalls when nothing fails


def worse_singles(old: StoredGraph, new: StoredGraph, match: Matching, workers: Workers) -> Singles:
    """Restoring a site makes nothing weaker, so the vertices that were stranded do not count."""
    finders = OutageFinder(old.elements), OutageFinder(new.elements)
    before = _cut_off(match.old, match.new.is_served, workers)
    after = _cut_off(match.new, ~match.old.is_stranded, workers)
    worse = after > _of_counterparts(old.elements, new.elements, match, before, default=0)
    splits = _listed(new, finders[1], worse, None, workers)
    if not (old.has_limits and new.has_limits):
        return Singles(splits, None, (0, 0))
    (was, was_beyond, was_intact), (now, beyond, intact) = (_unserved(f, workers) for f in finders)
    worse, noise = now > intact, TOLERANCE * now
    for earlier, later in ((was, now), (was_beyond, beyond)):
        worse &= later > noise + _of_counterparts(
            old.elements, new.elements, match, earlier, was_intact
        )
    return Singles(splits, _listed(new, finders[1], worse, now, workers), (was_intact, intact))


def _totals(elements: Elements, workers: Workers) -> Array:
    return np.concatenate([single_totals(elements, kind, workers) for kind in KINDS])


def _cut_off(side: Side, counts: Flags, workers: Workers) -> Array:
    """By element: how many of the vertices that count its failure cuts off."""
    graph = replace(side.graph, demand=counts[side.numbers].astype(np.int64))
    return _totals(Elements(graph), workers)[:, 1]


def _unserved(finder: OutageFinder, workers: Workers) -> tuple[Floats, Floats, float]:
    """By element: the shortfall, and the part of it that is not cut off. Then that with none."""
    elements, capacity = finder.elements, finder.capacity
    assert capacity is not None
    every, units = np.arange(elements.count), np.full(elements.count, capacity.intact)
    causes, rises, _ = rising_shortfalls(capacity.served, every, 1, elements.count, workers)
    units[causes.items] += rises
    lost = elements.graph.demand_scale.amounts(_totals(elements, workers)[:, 1] + elements.demands)
    shortfalls = capacity.scale.amounts(units)
    return shortfalls, shortfalls - lost, capacity.scale.amount(capacity.intact)


def _of_counterparts(
    old: Elements, new: Elements, match: Matching, values: Array, default: float
) -> Floats:
    """For each new element, the value of the old one that it is, or else the default.

    Segments merge and split, so each has the least value among the old segments of its links.
    """
    found, edges = np.full(new.count, float(default)), match.new.partners
    group_of = {str(name): at for at, name in enumerate(old.names["group"])}
    groups = np.array([group_of.get(str(name), ABSENT) for name in new.names["group"]], np.int64)
    for kind, partners in zip(
        KINDS, (edges, match.old.vertices[match.new.numbers], groups), strict=True
    ):
        found[new.spans[kind]] = np.append(values[old.spans[kind]], default)[partners]
    if old.graph.valves is not None and new.graph.valves is not None:
        rows = np.flatnonzero(edges != ABSENT)
        found[new.segments[rows]] = np.inf
        np.minimum.at(found, new.segments[rows], values[old.segments[edges[rows]]])
    return found


def _listed(
    stored: StoredGraph,
    finder: OutageFinder,
    chosen: Flags,
    shortfalls: Array | None,
    workers: Workers,
) -> Outages:
    """The chosen single failures, worst first: by shortfall if that is given, or else by loss."""
    failing = np.flatnonzero(chosen)
    sizes, lost = _totals(stored.elements, workers)[failing].T
    lost = lost + stored.elements.demands[failing]
    order = np.lexsort((-sizes, -lost if shortfalls is None else -shortfalls[failing]))
    listed = ListedOutages(
        stored.origin,
        Ragged.singles(failing[order]),
        sizes[order],
        lost[order],
        total=len(order),
        scope=_SPLITS if shortfalls is None else _SHORTFALLS,
        notes=(),
        shortfalls=None if shortfalls is None else shortfalls[failing[order]],
    )
    return Outages(finder, listed)
