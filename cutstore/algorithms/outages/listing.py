"""Sharing the search for outages among the workers."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.edge_sets import EdgeSets, joined
from cutstore.algorithms.outages.effects import effects
from cutstore.algorithms.outages.search import Goal, Searcher
from cutstore.algorithms.outages.system import System
from cutstore.model.arrays import Flags, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import TooManyError, Workers

_MOST_TASKS, _LEAST_ROOTS = 64, 64  # neither depends on the workers, so nor does any result


class Listed(NamedTuple):
    """Minimal outages, as elements of the system."""

    elements: Ragged
    totals: Int64s  # by outage: the vertices on its islands, and their demand
    work: int


class _Job(NamedTuple):
    system: System
    searchers: Pool[Searcher]
    goal: Goal
    limit: int


def minimal_outages(system: System, goal: Goal, limit: int, workers: Workers) -> Listed | None:
    """All of them, or None if the budget runs out. More than `limit` raise TooManyError."""
    nodes = len(system.amounts)
    borders = np.linspace(1, nodes, min(_MOST_TASKS, nodes // _LEAST_ROOTS + 1) + 1).astype(int)
    spans = [range(*span) for span in pairwise(borders.tolist())]
    if goal.only_node_0:
        root = int(system.amounts[:, 0].argmax())
        spans = [range(root, root + 1)]
    job = _Job(system, Pool(partial(Searcher, system)), goal, limit)
    sets, totals, work, count = [], [], 0, 0
    with workers.run("Listing outages", _list, job, spans, found=lambda: count) as results:
        for found, effect, spent in results:
            work, count = work + spent, count + len(effect)
            if count > limit:
                raise TooManyError
            if work > goal.budget:
                return None
            sets.append(found)
            totals.append(effect)
    return Listed(Ragged(*joined(sets)[:2]), np.concatenate(totals), work)


def _list(stop: Flags, job: _Job, roots: range) -> tuple[EdgeSets, Int64s, int]:
    with job.searchers.borrowed() as searcher:
        found, work = searcher.outages(stop, roots, job.goal, job.limit)
        totals = effects(stop, job.system, searcher.parts, Ragged(*found[:2]), job.goal.only_new)
    return joined([found]), totals, work  # a copy, which frees the large buffer
