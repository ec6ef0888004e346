"""The minimal outages up to some number of failures, with their probabilities."""

from typing import NamedTuple

import numpy as np

from cutstore.errors import TooManyError
from cutstore.failures.outages.kernels.listing import minimal_outages
from cutstore.failures.outages.kernels.search import Goal
from cutstore.failures.outages.kernels.system import System
from cutstore.failures.risk.kernels.sampling import Keyed
from cutstore.model.arrays import Floats, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.workers import Workers

MOST_OUTAGES = 3_000_000


class LikelyOutages(NamedTuple):
    """All the minimal outages of up to `order` failures. Any other split has more failures."""

    order: int
    outages: Ragged  # as elements of the system
    chances: Floats
    sizes: Int64s  # of each one's islands
    losses: Int64s  # the demand that it cuts off and no part of it does, in units
    counts: Int64s  # 0 if it holds a smaller outage, which then counts for the split; else 1
    work: int

    @property
    def sums(self) -> tuple[float, float]:
        """The expected number of them that are down, and the expected total of their losses."""
        return float((self.chances * self.counts).sum()), float((self.chances * self.losses).sum())

    @property
    def typical_loss(self) -> float:
        """Their mean loss, weighted by probability; 1 if they lose nothing."""
        count, loss = self.sums
        return loss / count if loss else 1.0

    def keyed(self, chances: Floats) -> Keyed:
        """An outage's key is its least likely element, so that few samples need to look at it."""
        by_chance = np.argsort(chances, kind="stable")
        ranks = np.argsort(by_chance)[self.outages.items]
        keys = by_chance[np.minimum.reduceat(ranks, self.outages.offsets[:-1])]
        order = np.argsort(keys, kind="stable")
        weights = self.chances * (self.counts + self.losses / self.typical_loss)
        first = np.searchsorted(keys[order], np.arange(len(chances) + 1))
        return Keyed(
            *self.outages.take(order),
            self.counts[order],
            self.losses[order],
            first,
            np.cumsum(weights[order]),
        )


def none_listed() -> LikelyOutages:
    """The listing of order 0."""
    none = np.zeros(0, np.int64)
    return LikelyOutages(
        0, Ragged(np.zeros(1, np.int64), np.zeros(0, np.int32)), np.zeros(0), none, none, none, 0
    )


def list_likely(
    system: System, chances: Floats, order: int, budget: int, pair: bool, workers: Workers
) -> LikelyOutages | None:
    """The listing of this order, or None if it exceeds the budget of work or is too large."""
    try:
        goal = Goal(
            chances > 0, least=1, most=order, budget=budget, only_node_0=pair, only_new=True
        )
        listed = minimal_outages(system, goal, MOST_OUTAGES, workers)
    except TooManyError:
        return None
    if listed is None:
        return None
    outages, totals, work = listed
    products = np.multiply.reduceat(chances[outages.items], outages.offsets[:-1])
    sizes, losses, counts = totals.T.copy()
    return LikelyOutages(order, outages, products, sizes, losses, counts, work)
