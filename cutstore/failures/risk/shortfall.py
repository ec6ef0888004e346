"""The expected demand that no flow within the supply limits and ratings can serve."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.errors import TooManyError
from cutstore.failures.outages.kernels.system import System
from cutstore.failures.risk.estimator import Target, estimate
from cutstore.failures.risk.kernels import unserved
from cutstore.failures.risk.kernels.failures import Odds
from cutstore.failures.risk.kernels.sampling import Keyed
from cutstore.failures.risk.likely_outages import MOST_OUTAGES, LikelyOutages
from cutstore.failures.risk.measure import Sampler
from cutstore.failures.risk.results import DOWNTIME_PRECISION, Estimate, ExpectedShortfall
from cutstore.failures.shortfall.balances import Served, new_state
from cutstore.failures.shortfall.capacity import Capacity
from cutstore.failures.shortfall.pairs import rising_shortfalls
from cutstore.model.arrays import Array, Floats, Int64s
from cutstore.model.ragged import Ragged
from cutstore.query.elements import Elements
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import Workers

_PAIR = 2
_NEGLIGIBLE = 1e-15  # as a share of the same bound for three failures


class Splits(NamedTuple):
    """What the estimate of the demand that is cut off has found. The shortfall is no less."""

    lost: Estimate
    outages: Ragged  # those of more than two failures, as the graph's elements
    losses: Array  # in the unit of the demand

    @classmethod
    def of(cls, lost: Estimate, system: System, listing: LikelyOutages, unit: float) -> "Splits":
        large = np.flatnonzero(np.diff(listing.outages.offsets) > _PAIR)
        outages = listing.outages.take(large)
        return cls(
            lost, outages._replace(items=system.names[outages.items]), listing.losses[large] * unit
        )


def expected_shortfall(
    elements: Elements,
    chances: Floats,
    splits: Splits | None,
    precision: float,
    seed: int,
    workers: Workers,
) -> ExpectedShortfall:
    """For a graph with limits, if each of its elements is down with its chance."""
    capacity = Capacity(elements)
    unit, intact = 10.0**capacity.scale.exponent, float(capacity.intact)
    measure = _Shortfalls(capacity, chances, splits, unit)
    result = estimate(measure, Target((0, intact), precision, seed), workers)
    figure, listing = result.figures[1], result.listing
    value, low, high = figure.interval.scaled(intact * unit, unit)
    if splits is not None:
        low, value = max(low, splits.lost.low), max(value, splits.lost.value)
    explained = (intact + figure.explained) * unit / value if value else 1
    expected = (listing.chances * listing.losses)[listing.outages.owners]
    shares = np.bincount(listing.outages.items, expected, elements.count)
    listed = listing.sums[1]
    return ExpectedShortfall(
        Estimate(value, low, max(high, value), explained),
        result.precise,
        result.samples,
        result.assumption,
        intact * unit,
        np.minimum(shares / (intact + max(listed, figure.value) or 1), 1),
        rough=abs(listed - figure.value) > DOWNTIME_PRECISION * (intact + figure.value),
    )


class _Shortfalls:
    """The `Measure` of what failures add to the intact network's shortfall.

    A state of one or two failures adds something only if it holds a listed single failure or pair.
    No larger sets are searched for, but those that are known to cut something off are listed too,
    so that the samples meet them however rare they are.
    """

    most_order: float = _PAIR
    first_samples = 2**11

    def __init__(
        self, capacity: Capacity, chances: Floats, splits: Splits | None, unit: float
    ) -> None:
        served, self.chances, self._splits, self._unit = capacity.served, chances, splits, unit
        self._flows = unserved.Flows(served, Pool(partial(new_state, served.cells, served.network)))
        self._failing = np.flatnonzero(chances > 0)
        # No state is worse than the one in which everything that can fail is down.
        self._everything = float(capacity.shortfall(self._failing.tolist()) - capacity.intact)
        self._stakes = np.sort(_stakes(served)[self._failing])[::-1]
        self.worst = self.worst_of(_most_failures(chances))
        self.heaviest = float(served.network.demands.max())

    def worst_of(self, failures: int) -> tuple[float, float]:
        return 0.0, min(self._everything, float(self._stakes[:failures].sum()))

    def listed(self, order: int, budget: int, workers: Workers) -> LikelyOutages | None:
        """The sets of up to `order` failures that add to the shortfall, with their probabilities.

        A pair counts only what its two members do not add alone. Returns None if the listing would
        pass the budget of work, or be too long.
        """
        try:
            outages, rises, work = rising_shortfalls(
                self._flows.served, self._failing, order, MOST_OUTAGES, workers, budget
            )
        except TooManyError:
            return None
        is_pair, alone = np.diff(outages.offsets) == _PAIR, np.zeros(len(self.chances), np.int64)
        alone[outages.items[outages.offsets[:-1][~is_pair]]] = rises[~is_pair]
        losses = rises - is_pair * outages.sums(alone)  # what no part of it adds
        if self._splits is not None:
            outages = Ragged.joined(outages, self._splits.outages)
            losses = np.append(losses, np.rint(self._splits.losses / self._unit).astype(np.int64))
        products = np.multiply.reduceat(self.chances[outages.items], outages.offsets[:-1])
        ones = np.ones(len(losses), np.int64)
        return LikelyOutages(order, outages, products, ones, losses, ones, work)

    def sampler(self, odds: Odds, outages: Keyed) -> Sampler:
        return Sampler(unserved.sample, (self._flows, odds, outages))

    def assessed(self, states: Ragged, workers: Workers) -> Int64s:
        rises = workers.call("Summing over states", unserved.assessed, self._flows, states)
        return np.column_stack((rises, rises))

    def swap_chance(self, listing: LikelyOutages) -> float:
        return 0.0


def _stakes(served: Served) -> Floats:
    """By element: the intact flow that it carries or takes in. Its failure cannot cost more."""
    network, count = served.network, len(served.network.edges_of.offsets) - 1
    flows = np.abs(network.empty - served.cells)[: len(network.heads) : 2]
    parts = (network.edges_of, flows), (network.vertices_of, network.demands)
    carried, taken = (np.bincount(of.owners, amounts[of.items], count) for of, amounts in parts)
    return np.asarray(carried + taken, float)


def _most_failures(chances: Floats) -> int:
    """A number of failures that is passed too rarely for any figure to show it.

    If μ are down on average, the probability of j or more is at most μʲ / j!.
    """
    mean, count, log_bound = float(chances.sum()), _PAIR + 1, 0.0
    while mean and (count < mean or log_bound > math.log(_NEGLIGIBLE)):
        count += 1
        log_bound += math.log(mean / count)
    return count
