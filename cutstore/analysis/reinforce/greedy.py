"""Choosing links greedily: each time the one with the most gain for its cost."""

import heapq
import math
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Floats
from cutstore.model.ragged import Ragged


class Coverage(NamedTuple):
    """Which link crosses which cut. It is sparse: it holds only the pairs that cross."""

    cuts_of: Ragged  # by link
    costs: Floats  # by link
    worths: Floats  # by cut

    def cuts(self, link: int) -> Array:
        """The cuts that one link crosses."""
        offsets, cuts = self.cuts_of
        return cuts[offsets[link] : offsets[link + 1]]

    def crossed_by(self, links: list[int]) -> Array:
        """The cuts that these links cross. A cut comes once for each link that crosses it."""
        return self.cuts_of.take(np.array(links, int)).items

    def gains(self, worths: Floats, budget: float = math.inf) -> Floats:
        """By link: the worth of the cuts that it crosses, or 0 if it costs more than the budget."""
        totals = np.bincount(self.cuts_of.owners, worths[self.cuts_of.items], len(self.costs))
        return np.where(self.costs <= budget, totals, 0)

    def worth_of(self, links: list[int]) -> float:
        """The worth of the cuts that any of these links crosses."""
        return float(self.worths[np.unique(self.crossed_by(links))].sum())


def greedy(coverage: Coverage, budget: float = math.inf) -> list[tuple[int, float]]:
    """Links and their gains in the order of choice, until none that fits the budget gains more.

    A gain can only fall, so a link's is worked out again only when it comes to the top.
    """
    costs, left = np.maximum(coverage.costs, 1e-200).tolist(), coverage.worths.copy()
    totals = coverage.gains(left)
    heap = [(-total / costs[link], link) for link, total in enumerate(totals.tolist()) if total]
    heapq.heapify(heap)
    chosen, spent = [], 0.0
    while heap:
        _, link = heapq.heappop(heap)
        fits = spent + coverage.costs[link] <= budget
        gain = float(left[coverage.cuts(link)].sum()) if fits else 0
        if gain and heap and -gain / costs[link] > heap[0][0]:
            heapq.heappush(heap, (-gain / costs[link], link))
        elif gain:
            chosen.append((link, gain))
            left[coverage.cuts(link)], spent = 0, spent + coverage.costs[link]
    return chosen


def greedy_choice(coverage: Coverage, budget: float | None) -> list[int]:
    """With no budget it crosses every cut. With one, the best single link may beat the others."""
    if budget is None:
        equal = coverage._replace(worths=np.ones(len(coverage.worths)))
        return without_redundant(coverage, [link for link, _ in greedy(equal)])
    chosen = without_redundant(coverage, [link for link, _ in greedy(coverage, budget)])
    totals = coverage.gains(coverage.worths, budget)
    return [int(totals.argmax())] if totals.max(initial=0) > coverage.worth_of(chosen) else chosen


def most_gain(coverage: Coverage, links: list[int], budget: float) -> float:
    """A gain that no choice within the budget can pass, given any choice of `links`.

    Another choice gains at most what these do, plus what each of its links would add to them. The
    best such sum is at most that of filling the budget with fractions of links, by gain for cost.
    """
    left = coverage.worths.copy()
    left[coverage.crossed_by(links)] = 0
    gains, costs = coverage.gains(left, budget), np.maximum(coverage.costs, 1e-200)
    order = np.argsort(-gains / costs)
    room = budget - (np.cumsum(coverage.costs[order]) - coverage.costs[order])
    shares = np.where(coverage.costs[order] > 0, np.clip(room / costs[order], 0, 1), 1)
    return coverage.worth_of(links) + min(float(gains[order] @ shares), float(left.sum()))


def without_redundant(coverage: Coverage, links: list[int]) -> list[int]:
    """Drops each link whose cuts all have another one, the most expensive first."""
    counts, kept = np.bincount(coverage.crossed_by(links), minlength=len(coverage.worths)), []
    for link in sorted(links, key=lambda link: -coverage.costs[link]):
        if (counts[coverage.cuts(link)] > 1).all():
            counts[coverage.cuts(link)] -= 1
        else:
            kept.append(link)
    return kept
