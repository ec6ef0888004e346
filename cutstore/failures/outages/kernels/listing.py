"""Sharing the search for outages among the workers."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.edge_sets import EdgeSets, joined
from cutstore.errors import TooManyError
from cutstore.failures.outages.kernels.effects import effects
from cutstore.failures.outages.kernels.search import Goal, OutageSearcher
from cutstore.failures.outages.kernels.system import System
from cutstore.model.arrays import Flags, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import Workers

# The split into tasks does not depend on the number of workers, so neither does any result.
_MOST_TASKS, _LEAST_ROOTS = 64, 64


class Listed(NamedTuple):
    """Minimal outages, as elements of the system."""

    elements: Ragged
    totals: Int64s  # by outage: its row of `effects`, which starts (vertices cut off, demand lost)
    work: int


class _Job(NamedTuple):
    system: System
    searchers: Pool[OutageSearcher]
    goal: Goal
    limit: int


def minimal_outages(system: System, goal: Goal, limit: int, workers: Workers) -> Listed | None:
    """Returns all the minimal outages that the goal asks for, or None if its budget runs out.

    Every node but node 0 is a root to search from. With `goal.only_node_0`, the system must be that
    of a pair of vertices, and the only root is the second of them. Raises TooManyError if there are
    more than `limit` outages.
    """
    nodes = len(system.amounts)
    borders = np.linspace(1, nodes, min(_MOST_TASKS, nodes // _LEAST_ROOTS + 1) + 1).astype(int)
    spans = [range(*span) for span in pairwise(borders.tolist())]
    if goal.only_node_0:
        root = int(system.amounts[:, 0].argmax())
        spans = [range(root, root + 1)]
    job = _Job(system, Pool(partial(OutageSearcher, system)), goal, limit)
    sets, totals, work, count = [], [], 0, 0
    with workers.run(
        "Listing outages", _outages_of_roots, job, spans, found=lambda: count
    ) as results:
        for found, effect, spent in results:
            work, count = work + spent, count + len(effect)
            if count > limit:
                raise TooManyError
            if work > goal.budget:
                return None
            sets.append(found)
            totals.append(effect)
    return Listed(Ragged(*joined(sets)[:2]), np.concatenate(totals), work)


def _outages_of_roots(stop: Flags, job: _Job, roots: range) -> tuple[EdgeSets, Int64s, int]:
    """A worker's task: returns (the outages of these roots, their `effects`, the search's work)."""
    with job.searchers.borrowed() as searcher:
        found, work = searcher.outages(stop, roots, job.goal, job.limit)
        totals = effects(stop, job.system, searcher.parts, Ragged(*found[:2]), job.goal.only_new)
    return joined([found]), totals, work  # a copy, which frees the large buffer
