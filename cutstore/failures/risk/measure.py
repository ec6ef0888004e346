"""What the estimator needs to know of the harm whose expected value it is to find."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from cutstore.failures.risk.kernels.failures import Odds
from cutstore.failures.risk.kernels.sampling import Chunk, Keyed
from cutstore.failures.risk.likely_outages import LikelyOutages
from cutstore.model.arrays import Flags, Floats, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.workers import Workers


class Sampler(NamedTuple):
    """A task like `sampling.sample`, and what it is given."""

    task: Callable[[Flags, Any, Chunk], tuple[Floats, int]]
    shared: Any


class Measure(Protocol):
    """Each state has two figures: whether there is any harm, and how much in whole units."""

    chances: Floats  # by element
    worst: tuple[float, float]  # that any state can have. A figure with 0 here is not wanted
    heaviest: float  # the most harm at one vertex
    most_order: float  # the most failures up to which it can list the outages
    first_samples: int  # of each stream, before the first look at the interval

    def worst_of(self, failures: int) -> tuple[float, float]:
        """The same as `worst`, for an outage of this many failures."""

    def listed(self, order: int, budget: int, workers: Workers) -> LikelyOutages | None:
        """The listing of this order, or None if it exceeds the budget of work or is too large."""

    def sampler(self, odds: Odds, outages: Keyed) -> Sampler:
        """What draws states by these odds, and counts these outages in them."""

    def assessed(self, states: Ragged, workers: Workers) -> Int64s:
        """For each state, a number that is above 0 if there is any harm, and the amount."""

    def swap_chance(self, listing: LikelyOutages) -> float:
        """The probability of the states in which a listed outage can do far more than is listed."""
