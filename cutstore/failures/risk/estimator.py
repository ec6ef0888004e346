"""Listing outages and drawing samples, whichever is cheaper, until the intervals are narrow."""

from typing import NamedTuple

import numpy as np

from cutstore.failures.risk.interval import HalfWidth, Interval, Unmet, half_width
from cutstore.failures.risk.kernels.failures import failure_odds
from cutstore.failures.risk.likely_outages import LikelyOutages, none_listed
from cutstore.failures.risk.measure import Measure
from cutstore.failures.risk.plan import SamplingPlan, plan_by_outages, plan_by_states
from cutstore.failures.risk.results import Assumption
from cutstore.runtime.workers import Workers

WORK_LIMIT = 2**32  # in arcs scanned
_CHEAP_LISTING, _FIRST_OUTAGE = 2**22, 2**26
_RARE, _COMMON = 0.1, 0.01  # listing pays below the first; it bounds little above the second
_FIRST_WORK = 2**24
_ROUNDING = 1e-10  # relative
_MOST_GROWTH = 16  # of a stream between two looks, as a forecast from few samples is rough


class Target(NamedTuple):
    """How closely the two figures are to be estimated."""

    exact_parts: tuple[float, float]  # of each figure. They count towards its precision
    precision: float
    seed: int
    wants_outages: bool = True  # the caller uses the listed outages, and not just the figures


class Figure(NamedTuple):
    """The probability of any harm, or its expected amount in units."""

    value: float
    width: HalfWidth
    explained: float  # the part of the value that the listing accounts for
    worst: float  # that any state can have

    @property
    def interval(self) -> Interval[float]:
        """Only the states that no sample met make it reach further up than down."""
        reach = self.width.noise + self.width.rare + _ROUNDING * self.value
        highest = min(self.value + reach + self.width.unlisted, self.worst)
        return Interval(self.value, max(self.value - reach, 0), highest)


class Result(NamedTuple):
    """The two figures, and what they rest on."""

    figures: list[Figure]
    listing: LikelyOutages
    samples: int
    precise: bool
    assumption: Assumption | None
    sample_cost: int


class _Outlook(NamedTuple):
    """Where a plan stands."""

    plan: SamplingPlan
    widths: list[HalfWidth]
    excesses: list[float]  # how many times too wide each is

    def growth(self, column: int) -> float:
        """By what factor its samples would have to grow."""
        width, excess = self.widths[column], self.excesses[column]
        if width.assumption is Assumption.FEW_UNLISTED and width.unlisted * excess > width.total:
            # That term alone is too wide, and samples must bring down the one that it stands for.
            return min(excess * (width.unassumed / width.total + 1), 1e9)
        return float(min(excess, 1e9) ** (1 + width.noise / (width.total or 1)))

    @property
    def forecast(self) -> float:
        """The work that samples alone would need."""
        return self.plan.work * max(map(self.growth, range(2)))


_EXACT = HalfWidth(0, 0, 0, None, 0, 0)


def estimate(measure: Measure, target: Target, workers: Workers) -> Result:
    """Estimates both figures to the target's precision, or as near as the limit of work allows."""
    if any(measure.worst):
        return _Estimator(measure, target, workers).run()
    figures = [Figure(0, _EXACT, 0, 0)] * 2
    return Result(figures, none_listed(), samples=0, precise=True, assumption=None, sample_cost=0)


class _Estimator:
    """It starts with the plan by outages, and tries the plan by states if that looks expensive."""

    def __init__(self, measure: Measure, target: Target, workers: Workers) -> None:
        self._measure, self._target, self._workers = measure, target, workers
        self._worst = measure.worst
        self._certain = bool(np.isin(measure.chances, (0, 1)).all())  # so there is one state
        self._listing_work = self._too_little = self._earlier_work = 0
        self._by_states: SamplingPlan | None = None
        self._plan_for(self._first_listing())

    def run(self) -> Result:
        look = 1
        while True:
            outlooks = self._outlooks(look)
            best = min(outlooks, key=lambda each: max(each.excesses))
            if max(best.excesses) <= 1 or self._spent >= WORK_LIMIT:
                return self._result(best)
            self._narrow(self._most_promising(outlooks))
            look += 1

    @property
    def _spent(self) -> int:
        by_states = 0 if self._by_states is None else self._by_states.work
        return self._listing_work + self._earlier_work + self._by_outages.work + by_states

    @property
    def _sample_cost(self) -> int:
        return max(stream.cost for stream in self._by_outages.streams)

    def _outlooks(self, look: int) -> list[_Outlook]:
        first = self._outlook(self._by_outages, look)
        expensive = max(first.excesses) > 1 and first.forecast > min(_FIRST_WORK, WORK_LIMIT // 4)
        if self._by_states is None and expensive:
            plan = plan_by_states(self._measure, self._sample_cost, self._workers)
            self._by_states = self._started(plan)
        return [first] if self._by_states is None else [first, self._outlook(self._by_states, look)]

    def _most_promising(self, outlooks: list[_Outlook]) -> _Outlook:
        """A larger listing can beat any forecast, so that plan leads while its listing can grow."""
        best = min(outlooks, key=lambda each: each.forecast)
        if self._can_grow(self._listing) and best.forecast > 4 * self._spent:
            return outlooks[0]
        if best.forecast > WORK_LIMIT:  # neither will finish, so all the work goes to one
            return min(outlooks, key=lambda each: max(each.excesses))
        return best

    def _first_listing(self) -> LikelyOutages:
        """Goes on until there is an outage, and then for as long as it is cheap and can matter."""
        listing, chances = none_listed(), self._measure.chances
        # More outages hardly change a figure that is mostly exact, but a ranking still needs them.
        exact = (0, 0) if self._target.wants_outages else self._target.exact_parts
        while self._can_grow(listing):
            found = len(listing.chances) or self._certain
            allowed = _CHEAP_LISTING if found else min(_FIRST_OUTAGE, WORK_LIMIT // 4)
            budget = allowed - self._listing_work
            tail = (
                failure_odds(chances, listing.order + 1).given(listing.order + 1)[1] if found else 1
            )
            slight = 1e-2 * self._target.precision * np.add(listing.sums, exact)
            negligible = (tail * np.array(self._worst) <= slight).all()
            if negligible or budget <= listing.work:
                break
            if (larger := self._listed(listing.order + 1, budget)) is None:
                break
            listing = larger
        return listing

    def _can_grow(self, listing: LikelyOutages) -> bool:
        """Once a typical state has a listed outage down, more of them slow every sample.

        That pays only if failures are rare, so that one more makes the unlisted ones much rarer.
        """
        chance = self._next_chance(listing)
        is_possible = chance > 0 and listing.order < self._measure.most_order
        return is_possible and (listing.sums[0] <= 1 or chance < _RARE)

    def _next_chance(self, listing: LikelyOutages) -> float:
        """The most that one more failure than the listing's order can multiply a probability by."""
        return float(np.sort(self._measure.chances)[::-1][listing.order :].max(initial=0))

    def _listed(self, order: int, budget: int) -> LikelyOutages | None:
        listing = self._measure.listed(order, budget, self._workers)
        self._listing_work += budget if listing is None else listing.work
        self._too_little = budget if listing is None else 0
        return listing

    def _plan_for(self, listing: LikelyOutages) -> None:
        self._listing = listing
        self._by_outages = self._started(plan_by_outages(self._measure, listing))

    def _started(self, plan: SamplingPlan) -> SamplingPlan:
        for stream in plan.streams:
            if stream.mass:
                count = 1 if self._certain else self._measure.first_samples
                stream.grow(count, _FIRST_WORK, self._target.seed, self._workers)
        return plan

    def _value(self, plan: SamplingPlan, column: int) -> float:
        return min(max(plan.value(column), 0), self._worst[column])

    def _outlook(self, plan: SamplingPlan, look: int) -> _Outlook:
        outlook = _Outlook(plan, [_EXACT, _EXACT], [0, 0])
        for column, exact in enumerate(self._target.exact_parts):
            if self._worst[column] and not self._certain:
                target = self._target.precision * (self._value(plan, column) + exact)
                worst = self._worst[column], self._measure.worst_of(self._listing.order + 1)[column]
                unmet = Unmet(plan.remainder, *worst, self._like_samples(plan, column))
                width = half_width(plan.streams, column, unmet, look, target)
                outlook.widths[column] = width
                outlook.excesses[column] = width.total / max(target, 1e-300)
        return outlook

    def _like_samples(self, plan: SamplingPlan, column: int) -> tuple[float, float] | None:
        """See `Unmet`. It is a last resort, after some of the work, where no listing will do."""
        listing = self._listing
        share = WORK_LIMIT // (4 if self._can_grow(listing) else 16)
        may_do = self._next_chance(listing) < _COMMON and listing.order < self._measure.most_order
        if column == 0 or may_do or self._spent < share:
            return None
        unsampled = listing.losses > plan.streams[1].largest[1]
        listed = 0.0 if plan is self._by_outages else listing.chances * listing.losses @ unsampled
        return self._measure.heaviest, float(listed)

    def _narrow(self, outlook: _Outlook) -> None:
        """Lists outages of one more failure, if that takes less work than the samples would."""
        # A larger listing discards the samples, so a figure that needs one is served first.
        needs = [
            (excess > 1 and width.unlisted > width.total / 2, excess)
            for width, excess in zip(outlook.widths, outlook.excesses, strict=True)
        ]
        column = needs.index(max(needs))
        width, (forced, plain) = outlook.widths[column], outlook.plan.streams
        stream = plain if width.plain_share > 0.5 or not forced.mass else forced
        growth, left = 1.3 * outlook.growth(column), max(WORK_LIMIT - self._spent, 0)
        # No step does much more than all before it, so that the choices are soon looked at again.
        step = max(2 * self._spent, 8 * self._listing.work, WORK_LIMIT // 16)
        budget = int(min(growth * stream.work, left // 2, step))
        beyond_order = min(plain.mass * self._worst[column], width.unlisted)
        helps = stream is plain or beyond_order > width.total / 2
        if (
            helps
            and outlook.plan is self._by_outages
            and self._can_grow(self._listing)
            and budget > 2 * max(self._listing.work, self._too_little)
        ):
            larger = self._listed(self._listing.order + 1, budget)
            if larger is not None:
                self._earlier_work += outlook.plan.work
                self._plan_for(larger)
                return
        more = int(stream.samples * (min(max(growth, 1.5), _MOST_GROWTH) - 1)) + 1
        stream.grow(more, min(left, step), self._target.seed, self._workers)

    def _result(self, outlook: _Outlook) -> Result:
        """The final figures, from the plan that was sampled and the widths of its intervals.

        There is one figure for each column, such as the chance of a split or the loss. Its
        explained part is what the listed outages account for: the value less what the plain stream,
        which is the second, found elsewhere. The result is precise if no width exceeds its goal.
        Assumptions are ordered by strength, so the strongest that any figure needs is reported.
        """
        figures = []
        for column, width in enumerate(outlook.widths):
            value = self._value(outlook.plan, column)
            unlisted = self._by_outages.streams[1].estimate(column)[0]
            explained = max(min(value - unlisted, self._listing.sums[column]), 0)
            figures.append(Figure(value, width, explained, self._worst[column]))
        assumptions = [width.assumption for width in outlook.widths if width.assumption]
        return Result(
            figures,
            self._listing,
            sum(stream.samples for stream in outlook.plan.streams),
            bool(max(outlook.excesses) <= 1),
            max(assumptions, default=None),
            self._sample_cost,
        )
