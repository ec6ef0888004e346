"""One way to cover all the states: exact sums over some, and streams of samples for the rest."""

import math
from typing import NamedTuple

import numpy as np

from cutstore.failures.risk.interval import Remainder, remainder_of
from cutstore.failures.risk.kernels.failures import failure_odds
from cutstore.failures.risk.kernels.sampling import FORCED
from cutstore.failures.risk.likely_outages import LikelyOutages, none_listed
from cutstore.failures.risk.measure import Measure
from cutstore.failures.risk.states import likeliest_states
from cutstore.failures.risk.streams import Stream
from cutstore.runtime.workers import Workers


class SamplingPlan(NamedTuple):
    """Column 0 is the probability of a split, and column 1 the expected demand on islands."""

    streams: tuple[Stream, Stream]  # the forced and the plain one
    exact: tuple[float, float]  # by column: the sum over the states that neither stream covers
    remainder: Remainder

    @property
    def work(self) -> int:
        """The work that its samples have taken so far."""
        return sum(stream.work for stream in self.streams)

    def value(self, column: int) -> float:
        """The estimate of one figure."""
        return self.exact[column] + sum(stream.estimate(column)[0] for stream in self.streams)


def plan_by_outages(measure: Measure, listing: LikelyOutages) -> SamplingPlan:
    """The samples correct the sums over the listed outages. This suits rare failures."""
    streams, swap = _streams(measure, listing), measure.swap_chance(listing)
    return SamplingPlan(
        streams, (0, 0), remainder_of(listing, measure.chances, streams[1].mass, swap)
    )


def plan_by_states(measure: Measure, cost: int, workers: Workers) -> SamplingPlan:
    """The states with few failures are summed, and the others are sampled plainly.

    This suits a small network, and failures so common that every state has many outages. `cost` is
    about the work that one state takes.
    """
    states = likeliest_states(measure.chances, cost)
    sizes, losses = measure.assessed(states.failures, workers).T
    streams = _streams(measure, none_listed()._replace(order=states.order))
    exact = float(states.chances[sizes > 0].sum()), float(np.sum(states.chances * losses))
    return SamplingPlan(streams, exact, Remainder(states.tail, assumed=math.inf))


def _streams(measure: Measure, listing: LikelyOutages) -> tuple[Stream, Stream]:
    odds, outages = failure_odds(measure.chances, listing.order + 1), listing.keyed(measure.chances)
    sampler, weight = measure.sampler(odds, outages), float(outages.running[-1:].sum())
    return Stream(sampler, listing, FORCED, weight), Stream(
        sampler, listing, *odds.given(listing.order + 1)
    )
