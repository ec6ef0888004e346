"""The probability that each vertex is without service, with an interval."""

import math

import numpy as np

from cutstore.failures.outages.kernels.effects import island_sums
from cutstore.failures.outages.kernels.system import NONE, System
from cutstore.failures.risk.estimator import Result
from cutstore.failures.risk.interval import Interval, miss_rate, remainder_of
from cutstore.failures.risk.kernels.by_node import Mixture, sample_by_node
from cutstore.failures.risk.kernels.failures import failure_odds
from cutstore.failures.risk.kernels.sampling import Model
from cutstore.failures.risk.results import DOWNTIME_PRECISION, LONGEST, Focus
from cutstore.failures.risk.splits import SplitProblem
from cutstore.failures.risk.states import likeliest_states
from cutstore.failures.risk.streams import FIRST_SAMPLES, SAMPLE_WORK, chunks_of
from cutstore.model.arrays import Flags, Floats
from cutstore.model.ragged import Ragged
from cutstore.runtime.workers import Workers

_STAGE = "Finding each vertex's downtime"
_WORK_FOR_ALL, _WORK_FOR_LONGEST = 2**25, 2**29
_WHOLE = 2.0**61  # the units in which probabilities are added up along a tree, with no rounding
_ROUNDING = 1e-9  # relative


def vertex_downtimes(
    problem: SplitProblem, result: Result, vertices: slice, focus: Focus, workers: Workers
) -> Floats:
    """Rows of (value, low, high) for the graph's elements in the span `vertices`.

    The listed outages and the states with few failures each give bounds. Samples narrow those that
    are too wide: those in the `focus`.
    """
    system, chances = problem.system, problem.chances
    own, bounds = chances[system.nodes], Interval(*np.zeros((3, len(system.amounts))))
    if problem.exposed.any():
        sampler, split = _Sampler(problem, result, own, workers), result.figures[0]
        states = likeliest_states(chances, result.sample_cost)
        low = _island_chances(
            system, states.failures, states.chances, only_new=False, workers=workers
        )
        high = np.minimum(low + states.tail * problem.exposed, split.value + split.width.total)
        bounds = sampler.unsampled.within(Interval(low, low, np.maximum(low, high)))
        counts = (system.amounts[:, 1] > 0) | (focus is not Focus.LONGEST_WITH_DEMAND)
        if not _are_narrow(bounds, own, counts, DOWNTIME_PRECISION / 2, focus is Focus.ALL):
            bounds = sampler.narrowed(bounds, counts, focus is Focus.ALL)
        # No vertex is cut off more often than anything is, so the two estimates must not say so.
        bounds = bounds._replace(value=np.clip(split.value, bounds.low, bounds.value))
    rows, names = np.zeros((vertices.stop - vertices.start, 3)), system.names[system.nodes]
    totals = (np.column_stack(bounds) + own[:, np.newaxis]) * (1, 1 - _ROUNDING, 1 + _ROUNDING)
    rows[names[names != NONE] - vertices.start] = np.minimum(totals[names != NONE], 1)
    return rows


class _Sampler:
    """The sums over the listed outages, and samples of what those are off by."""

    def __init__(
        self, problem: SplitProblem, result: Result, own: Floats, workers: Workers
    ) -> None:
        system, chances, listing = problem.system, problem.chances, result.listing
        self._own, self._seed, self._workers = own, problem.target.seed, workers
        sums = _island_chances(
            system, listing.outages, listing.chances, only_new=True, workers=workers
        )
        # The slope would be exact if a node's outages were independent of each other.
        slopes = np.divide(-np.expm1(-sums), sums, out=np.ones(len(sums)), where=sums > 0)
        self._expected = slopes * sums * (1 - own)
        # Two failures can change which part is the largest, and then no listed outage tells.
        least = 2 if problem.swap_chance(listing) else listing.order + 1
        odds, forced_mass = failure_odds(chances, least), float(listing.chances.sum())
        self._least, plain_mass = odds.given(least)
        share = 0.5 if forced_mass and plain_mass else float(bool(forced_mass))
        ones = np.ones_like(listing.counts)
        by_chance = listing._replace(counts=ones, losses=np.zeros_like(ones)).keyed(chances)
        densities = share / (forced_mass or 1), (1 - share) / (plain_mass or 1)
        self._mixture = Mixture(Model(system, odds, by_chance), slopes, share, *densities)
        self._plain_weight = plain_mass / ((1 - share) or 1)
        remainder = remainder_of(listing, chances, plain_mass, problem.swap_chance(listing))
        self._unlisted = min(remainder) if result.assumption else remainder.proved
        self.unsampled = Interval(self._expected, np.zeros(len(sums)), np.ones(len(sums)))
        if system.anchored:  # so a further failure never restores a node's service
            # Two of a node's outages are down together only if one has a further failure beside it.
            others = (
                _island_chances(
                    system, listing.outages, ones.astype(float), only_new=True, workers=workers
                )
                - 1
            )
            low = sums * (1 - own) * (1 - others * chances.max() / 2)
            self.unsampled = Interval(self._expected, low, sums * (1 - own) + self._unlisted)
        self._moments, self._largest = np.zeros((len(sums), 2)), 0.0
        self._samples = self._work = 0

    def narrowed(self, exact: Interval[Floats], counts: Flags, for_all: bool) -> Interval[Floats]:
        """Samples until all are narrow, or if that is expensive until the longest are."""
        self._draw(FIRST_SAMPLES)
        look = 0
        while True:
            cost = self._work // self._samples
            self._draw(max(self._samples, min(2**10, _WORK_FOR_ALL // (4 * cost))))
            look += 1
            bounds = self._within(exact, look)
            every = for_all and self._work <= _WORK_FOR_ALL
            narrow = _are_narrow(bounds, self._own, counts, DOWNTIME_PRECISION, every)
            if narrow or 2 * self._work > _WORK_FOR_LONGEST:
                return bounds

    def _draw(self, count: int) -> None:
        cost = self._work // max(self._samples, 1) + 1
        chunks = chunks_of(count, cost, self._least, [self._seed], self._samples)
        with self._workers.run(_STAGE, sample_by_node, self._mixture, chunks) as results:
            for moments, largest, work in results:
                self._moments += moments
                self._largest, self._work = max(self._largest, largest), self._work + work
        self._samples += count
        self._work += SAMPLE_WORK * count

    def _within(self, exact: Interval[Floats], look: int) -> Interval[Floats]:
        """By Bernstein's inequality, for all nodes at once, since the longest are singled out."""
        means, squares = self._moments.T / self._samples
        unmet = math.log(2 * len(means) / miss_rate(look)) / self._samples
        reach = np.sqrt(2 * unmet * np.maximum(squares - means**2, 0)) + unmet * self._largest
        value = self._expected + means
        unlisted = min(self._unlisted, unmet * self._plain_weight)
        return Interval(value, value - reach, value + reach + unlisted).within(exact)


def _are_narrow(
    bounds: Interval[Floats], own: Floats, counts: Flags, precision: float, every: bool
) -> bool:
    """Whether all are, or unless `every` the longest among the nodes that `counts` marks."""
    reach = np.maximum(bounds.high - bounds.value, bounds.value - bounds.low)
    wanted = np.argsort(-(bounds.value + own) * counts)[: None if every else LONGEST]
    return bool((reach <= precision * (bounds.low + own))[wanted].all())


def _island_chances(
    system: System, outages: Ragged, chances: Floats, only_new: bool, workers: Workers
) -> Floats:
    """For each node, the summed chances of the outages that leave it on an island."""
    total = float(chances.sum())
    if not total:
        return np.zeros(len(system.amounts))
    # The rare ones are added up again on a finer scale, so that they keep their digits.
    fine = chances < total * 2.0**-30
    units = np.where(fine, 0, np.rint(chances / total * _WHOLE)).astype(np.int64)
    sums = workers.call(_STAGE, island_sums, system, (outages, units, only_new)) * (total / _WHOLE)
    rest = np.flatnonzero(fine)
    return sums + _island_chances(system, outages.take(rest), chances[rest], only_new, workers)
