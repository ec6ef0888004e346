"""Choosing links greedily: each time the one with the most gain for its cost."""

import heapq
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cutstore.failures.reinforce.islands import Reach, only
from cutstore.failures.reinforce.splits import DOWN, SUPPLIED
from cutstore.model.arrays import Array, Floats, Int32s, Int64s
from cutstore.model.ragged import Ragged

_PAIRS_AT_ONCE = 2**22  # of an island and a link. It bounds the memory, and affects no choice


class Coverage(NamedTuple):
    """Which link serves which row. It is sparse: it holds only the pairs that do."""

    rows_of: Ragged  # by link
    costs: Floats  # by link
    worths: Floats  # by row

    def rows(self, link: int) -> Array:
        """The rows that one link serves."""
        offsets, rows = self.rows_of
        return rows[offsets[link] : offsets[link + 1]]

    def counts(self, links: Sequence[int]) -> Int64s:
        """By row: how many of these links serve it."""
        rows = self.rows_of.take(np.array(links, np.int64)).items
        return np.bincount(rows, minlength=len(self.worths))


def ratios(gains: Floats, costs: Floats) -> Floats:
    """Gain for cost. A link that costs nothing comes before all others."""
    return gains / np.maximum(costs, 1e-200)


def greedy(
    coverage: Coverage, budget: float = math.inf, least: float = 0
) -> list[tuple[int, float]]:
    """Links and their gains in the order of choice, while one fits and has the ratio `least`.

    A gain can only fall, so a link's is worked out again only when it comes to the top.
    """
    rows_of, costs, left = coverage.rows_of, coverage.costs.tolist(), coverage.worths.copy()
    per_cost = ratios(np.ones(len(costs)), coverage.costs).tolist()
    totals = np.bincount(rows_of.owners, left[rows_of.items], len(costs)).tolist()
    heap = [(-total * per_cost[link], link) for link, total in enumerate(totals) if total]
    heapq.heapify(heap)
    chosen: list[tuple[int, float]] = []
    spent = 0.0
    while heap and (not chosen or -heap[0][0] >= least):
        _, link = heapq.heappop(heap)
        gain = float(left[coverage.rows(link)].sum()) if spent + costs[link] <= budget else 0
        rival = max(-heap[0][0] if heap else 0, least if chosen else 0)
        if gain and gain * per_cost[link] < rival:
            heapq.heappush(heap, (-gain * per_cost[link], link))
        elif gain:
            chosen.append((link, gain))
            left[coverage.rows(link)], spent = 0, spent + costs[link]
    return chosen


def without_redundant(coverage: Coverage, links: list[int]) -> list[int]:
    """Drops each link whose rows all have another one, the most expensive first."""
    counts, kept = coverage.counts(links), []
    for link in sorted(links, key=lambda link: -coverage.costs[link]):
        if (counts[coverage.rows(link)] > 1).all():
            counts[coverage.rows(link)] -= 1
        else:
            kept.append(link)
    return kept


class Prospects(NamedTuple):
    """What each link alone would add to those that are built."""

    labels: Int32s  # of the islands that are still worth something
    worths: Floats  # by label
    gains: Floats  # by link
    counts: Int64s  # by link: the labels that it leaves


def prospects(reach: Reach, built: Reach) -> Prospects:
    """One pass over the islands that are not restored yet."""
    labels = built.labels
    worths = np.bincount(labels, reach.islands.worths, len(labels)).astype(float)
    labels = only(labels, reach.islands.worths > 0, otherwise=DOWN)
    gains, counts = np.zeros(len(reach.costs)), np.zeros(len(reach.costs), np.int64)
    for islands, others, links in reach.leaving(labels):
        gains += np.bincount(links, worths[islands] * (others == SUPPLIED), len(gains))
        counts += np.bincount(links, minlength=len(gains))
    return Prospects(labels, worths, gains, counts)


def extended(reach: Reach, built: list[int], budget: float = math.inf) -> list[tuple[int, float]]:
    """The greedy choice of further links, with their gains. The budget also covers those `built`.

    Each round makes a table for the most promising links only, and chooses from it for as long as
    they beat all the others. A link to an island that an earlier round restored counts in the next.
    """
    added: list[tuple[int, float]] = []
    while True:
        links = built + [link for link, _ in added]
        left = budget - reach.costs[links].sum()
        offered = np.setdiff1d(np.flatnonzero(reach.costs <= left), links)
        labels, worths, gains, counts = prospects(reach.of(offered), reach.of(links))
        if not gains.any():
            return added
        promise = ratios(gains, reach.costs[offered])
        order = np.argsort(-promise, kind="stable")[: np.count_nonzero(gains)]
        fitting = max(int(np.searchsorted(np.cumsum(counts[order]), _PAIRS_AT_ONCE)), 1)
        best, least = offered[np.sort(order[:fitting])], promise[order[fitting:]].max(initial=0)
        islands, others, places = reach.of(best).table(labels)
        direct = others == SUPPLIED
        rows_of = Ragged.grouped(len(best), places[direct], islands[direct])
        chosen = greedy(Coverage(rows_of, reach.costs[best], worths), left, least)
        added += [(int(best[place]), gain) for place, gain in chosen]
