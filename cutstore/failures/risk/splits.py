"""The probability of a split, and the expected demand on the islands."""

import math

from cutstore.failures.outages.kernels.effects import assessed
from cutstore.failures.outages.kernels.system import System
from cutstore.failures.outages.systems import can_be_cut_off
from cutstore.failures.risk.estimator import Target
from cutstore.failures.risk.interval import swap_chance
from cutstore.failures.risk.kernels.failures import Odds
from cutstore.failures.risk.kernels.sampling import Keyed, Model, sample
from cutstore.failures.risk.likely_outages import LikelyOutages, list_likely
from cutstore.failures.risk.measure import Sampler
from cutstore.model.arrays import Floats, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.workers import Workers


class SplitProblem:
    """The `Measure` of what is cut off. `chances` goes by the elements of the system."""

    most_order, first_samples = math.inf, 2**13

    def __init__(self, system: System, chances: Floats, pair: bool, target: Target) -> None:
        self.system, self.chances, self.target, self._pair = system, chances, target, pair
        counts = (chances[system.nodes] < 1) & (system.amounts[:, 0] > 0)
        self.exposed = can_be_cut_off(system, chances > 0) & counts  # else no state cuts it off
        demands = system.amounts[self.exposed, 1]
        self.worst = float(self.exposed.any()), float(demands.sum())
        self.heaviest = float(demands.max(initial=0))

    def worst_of(self, failures: int) -> tuple[float, float]:
        return self.worst

    def listed(self, order: int, budget: int, workers: Workers) -> LikelyOutages | None:
        return list_likely(self.system, self.chances, order, budget, self._pair, workers)

    def sampler(self, odds: Odds, outages: Keyed) -> Sampler:
        return Sampler(sample, Model(self.system, odds, outages))

    def assessed(self, states: Ragged, workers: Workers) -> Int64s:
        return workers.call("Summing over states", assessed, self.system, states)

    def swap_chance(self, listing: LikelyOutages) -> float:
        return swap_chance(self.system, listing, self.chances)
