"""Listing outages and drawing samples, whichever is cheaper, until the intervals are narrow."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.outages.system import System
from cutstore.algorithms.reliability.failures import failure_odds
from cutstore.analysis.outages.systems import can_be_cut_off
from cutstore.analysis.risk.family import Family, empty_family, list_family
from cutstore.analysis.risk.interval import HalfWidth, Unmet, half_width
from cutstore.analysis.risk.plan import Plan, plan_by_outages, plan_by_states
from cutstore.analysis.risk.results import Assumption
from cutstore.model.arrays import Flags, Floats
from cutstore.runtime.workers import Workers

WORK_LIMIT = 2**32  # in arcs scanned
_CHEAP_LISTING, _FIRST_OUTAGE = 2**22, 2**26
_RARE, _COMMON = 0.1, 0.01  # listing pays below the first; it bounds little above the second
_FIRST_SAMPLES, _FIRST_WORK = 2**13, 2**24
_MOST_GROWTH = 16  # of a stream between two looks, as a forecast from few samples is rough


class Problem(NamedTuple):
    """What is to be estimated."""

    system: System
    chances: Floats  # by element of the system
    pair: bool
    exact_parts: tuple[float, float]  # of each figure. They count towards its precision
    precision: float
    seed: int
    wants_outages: bool = True  # the caller uses the listed outages, and not just the figures


class Figure(NamedTuple):
    """The probability of a split, or the expected demand on islands in units."""

    value: float
    width: HalfWidth
    explained: float  # the part of the value that the family accounts for
    worst: float  # that any state can have


class Result(NamedTuple):
    """The two figures, and what they rest on."""

    figures: list[Figure]
    family: Family
    samples: int
    precise: bool
    assumption: Assumption | None
    exposed: Flags  # by node: False if no state cuts the node off
    sample_cost: int


class _Outlook(NamedTuple):
    """Where a plan stands."""

    plan: Plan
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


def estimate(problem: Problem, workers: Workers) -> Result:
    """Estimates both figures to the problem's precision, or as near as the limit of work allows."""
    system, chances, *_ = problem
    survives = chances[system.nodes] < 1
    exposed = can_be_cut_off(system, chances > 0) & survives & (system.amounts[:, 0] > 0)
    if not exposed.any():
        return Result([Figure(0, _EXACT, 0, 0)] * 2, empty_family(), 0, True, None, exposed, 0)
    return _Estimator(problem, exposed, workers).run()


class _Estimator:
    """It starts with the plan by outages, and tries the plan by states if that looks expensive."""

    def __init__(self, problem: Problem, exposed: Flags, workers: Workers) -> None:
        self._problem, self._exposed, self._workers = problem, exposed, workers
        demands = problem.system.amounts[exposed, 1]
        self._worst, self._heaviest = (1.0, float(demands.sum())), float(demands.max())
        self._certain = bool(np.isin(problem.chances, (0, 1)).all())  # so there is one state
        self._listing_work = self._too_little = self._earlier_work = 0
        self._by_states: Plan | None = None
        self._plan_for(self._first_family())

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
            system, chances, *_ = self._problem
            plan = plan_by_states(system, chances, self._sample_cost, self._workers)
            self._by_states = self._started(plan)
        return [first] if self._by_states is None else [first, self._outlook(self._by_states, look)]

    def _most_promising(self, outlooks: list[_Outlook]) -> _Outlook:
        """A larger family can beat any forecast, so that plan leads while its family can grow."""
        best = min(outlooks, key=lambda each: each.forecast)
        if self._can_grow(self._family) and best.forecast > 4 * self._spent:
            return outlooks[0]
        if best.forecast > WORK_LIMIT:  # neither will finish, so all the work goes to one
            return min(outlooks, key=lambda each: max(each.excesses))
        return best

    def _first_family(self) -> Family:
        """Goes on until there is an outage, and then for as long as it is cheap and can matter."""
        family, chances = empty_family(), self._problem.chances
        # More outages hardly change a figure that is mostly exact, but a ranking still needs them.
        exact = (0, 0) if self._problem.wants_outages else self._problem.exact_parts
        while self._can_grow(family):
            found = len(family.chances) or self._certain
            allowed = _CHEAP_LISTING if found else min(_FIRST_OUTAGE, WORK_LIMIT // 4)
            budget = allowed - self._listing_work
            tail = (
                failure_odds(chances, family.order + 1).given(family.order + 1)[1] if found else 1
            )
            slight = 1e-2 * self._problem.precision * np.add(family.sums, exact)
            negligible = (tail * np.array(self._worst) <= slight).all()
            if negligible or budget <= family.work:
                break
            if (larger := self._listed(family.order + 1, budget)) is None:
                break
            family = larger
        return family

    def _can_grow(self, family: Family) -> bool:
        """Once a typical state has a listed outage down, more of them slow every sample.

        That pays only if failures are rare, so that one more makes the unlisted ones much rarer.
        """
        chance = self._next_chance(family)
        return chance > 0 and (family.sums[0] <= 1 or chance < _RARE)

    def _next_chance(self, family: Family) -> float:
        """The most that one more failure than the family's order can multiply a probability by."""
        return float(np.sort(self._problem.chances)[::-1][family.order :].max(initial=0))

    def _listed(self, order: int, budget: int) -> Family | None:
        system, chances, pair, *_ = self._problem
        family = list_family(system, chances, order, budget, pair, self._workers)
        self._listing_work += budget if family is None else family.work
        self._too_little = budget if family is None else 0
        return family

    def _plan_for(self, family: Family) -> None:
        system, chances, *_ = self._problem
        self._family = family
        self._by_outages = self._started(plan_by_outages(system, chances, family))

    def _started(self, plan: Plan) -> Plan:
        for stream in plan.streams:
            if stream.mass:
                count = 1 if self._certain else _FIRST_SAMPLES
                stream.grow(count, _FIRST_WORK, self._problem.seed, self._workers)
        return plan

    def _value(self, plan: Plan, column: int) -> float:
        return min(max(plan.value(column), 0), self._worst[column])

    def _outlook(self, plan: Plan, look: int) -> _Outlook:
        outlook = _Outlook(plan, [_EXACT, _EXACT], [0, 0])
        for column, exact in enumerate(self._problem.exact_parts):
            if self._worst[column] and not self._certain:
                target = self._problem.precision * (self._value(plan, column) + exact)
                unmet = Unmet(plan.remainder, self._worst[column], self._like_samples(plan, column))
                width = half_width(plan.streams, column, unmet, look, target)
                outlook.widths[column] = width
                outlook.excesses[column] = width.total / max(target, 1e-300)
        return outlook

    def _like_samples(self, plan: Plan, column: int) -> tuple[float, float] | None:
        """See `Unmet`. It is a last resort, for common failures after some of the work."""
        family = self._family
        share = WORK_LIMIT // (4 if self._can_grow(family) else 16)
        if column == 0 or self._next_chance(family) < _COMMON or self._spent < share:
            return None
        unsampled = family.losses > plan.streams[1].largest[1]
        listed = 0.0 if plan is self._by_outages else family.chances * family.losses @ unsampled
        return self._heaviest, float(listed)

    def _narrow(self, outlook: _Outlook) -> None:
        """Lists outages of one more failure, if that takes less work than the samples would."""
        # A larger family discards the samples, so a figure that needs one is served first.
        needs = [
            (excess > 1 and width.unlisted > width.total / 2, excess)
            for width, excess in zip(outlook.widths, outlook.excesses, strict=True)
        ]
        column = needs.index(max(needs))
        width, (forced, plain) = outlook.widths[column], outlook.plan.streams
        stream = plain if width.plain_share > 0.5 or not forced.mass else forced
        growth, left = 1.3 * outlook.growth(column), max(WORK_LIMIT - self._spent, 0)
        # No step does much more than all before it, so that the choices are soon looked at again.
        step = max(2 * self._spent, 8 * self._family.work, WORK_LIMIT // 16)
        budget = int(min(growth * stream.work, left // 2, step))
        beyond_order = min(plain.mass * self._worst[column], width.unlisted)
        helps = stream is plain or beyond_order > width.total / 2
        if (
            helps
            and outlook.plan is self._by_outages
            and self._can_grow(self._family)
            and budget > 2 * max(self._family.work, self._too_little)
        ):
            larger = self._listed(self._family.order + 1, budget)
            if larger is not None:
                self._earlier_work += outlook.plan.work
                self._plan_for(larger)
                return
        more = int(stream.samples * (min(max(growth, 1.5), _MOST_GROWTH) - 1)) + 1
        stream.grow(more, min(left, step), self._problem.seed, self._workers)

    def _result(self, outlook: _Outlook) -> Result:
        figures = []
        for column, width in enumerate(outlook.widths):
            value = self._value(outlook.plan, column)
            unlisted = self._by_outages.streams[1].estimate(column)[0]
            explained = max(min(value - unlisted, self._family.sums[column]), 0)
            figures.append(Figure(value, width, explained, self._worst[column]))
        assumptions = [width.assumption for width in outlook.widths if width.assumption]
        return Result(
            figures,
            self._family,
            sum(stream.samples for stream in outlook.plan.streams),
            bool(max(outlook.excesses) <= 1),
            max(assumptions, default=None),
            self._exposed,
            self._sample_cost,
        )
