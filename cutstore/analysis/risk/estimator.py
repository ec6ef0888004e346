"""Listing outages and drawing samples, whichever is cheaper, until the intervals are narrow."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.outages.system import System, can_be_cut_off
from cutstore.algorithms.reliability.failures import failure_odds
from cutstore.algorithms.reliability.sampling import Model
from cutstore.analysis.risk.family import Family, empty_family, list_family
from cutstore.analysis.risk.interval import HalfWidth, half_width, remainder_of
from cutstore.analysis.risk.streams import Stream
from cutstore.model.arrays import Floats
from cutstore.runtime.workers import Workers

WORK_LIMIT = 2**32  # in arcs scanned
_CHEAP_LISTING = 2**22
_RARE = 0.1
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


class Figure(NamedTuple):
    """The probability of a split, or the expected demand on islands in units."""

    value: float
    half_width: float
    explained: float  # the part of the value that the family accounts for
    worst: float  # that any state can have


class Result(NamedTuple):
    """The two figures, and what they rest on."""

    figures: list[Figure]
    family: Family
    samples: int
    precise: bool
    rests_on_assumption: bool


def estimate(problem: Problem, workers: Workers) -> Result:
    """It returns at once if nothing can be cut off."""
    system, chances, *_ = problem
    survives = chances[len(system.tails) :][: len(system.amounts)] < 1
    exposed = system.amounts[can_be_cut_off(system, chances > 0) & survives]
    if not exposed[:, 0].any():
        return Result([Figure(0, 0, 0, 0)] * 2, empty_family(), 0, True, False)
    return _Estimator(problem, (1.0, float(exposed[:, 1].sum())), workers).run()


class _Estimator:
    def __init__(self, problem: Problem, worst: tuple[float, float], workers: Workers) -> None:
        self._problem, self._worst, self._workers = problem, worst, workers
        self._certain = bool(np.isin(problem.chances, (0, 1)).all())  # so there is one state
        self._listing_work = self._too_little = self._earlier_work = 0
        self._start_streams(self._first_family())

    def run(self) -> Result:
        look = 1
        while True:
            widths, excesses = zip(*(self._width(column, look) for column in range(2)), strict=True)
            if max(excesses) <= 1 or self._work_left <= 0:
                return self._result(list(widths), precise=bool(max(excesses) <= 1))
            # A larger family discards the samples, so a figure that needs one is served first.
            needs = [
                (excess > 1 and width.unlisted > width.total / 2, excess)
                for width, excess in zip(widths, excesses, strict=True)
            ]
            column = needs.index(max(needs))
            self._narrow(widths[column], excesses[column])
            look += 1

    @property
    def _work_left(self) -> int:
        sampling = self._earlier_work + sum(stream.work for stream in self._streams)
        return WORK_LIMIT - self._listing_work - sampling

    def _first_family(self) -> Family:
        """Goes on until there is an outage, and then for as long as it is cheap and can matter."""
        family, chances = empty_family(), self._problem.chances
        while self._can_grow(family):
            found = len(family.chances) or self._certain
            budget = (_CHEAP_LISTING if found else WORK_LIMIT // 4) - self._listing_work
            tail = (
                failure_odds(chances, family.order + 1).given(family.order + 1)[1] if found else 1
            )
            pairs = zip(self._worst, family.sums, strict=True)
            negligible = all(
                tail * worst <= 1e-2 * self._problem.precision * s for worst, s in pairs
            )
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
        chances = self._problem.chances
        if family.order >= np.count_nonzero(chances):
            return False
        return family.sums[0] <= 1 or bool(np.sort(chances)[-family.order - 1] < _RARE)

    def _listed(self, order: int, budget: int) -> Family | None:
        system, chances, pair, *_ = self._problem
        family = list_family(system, chances, order, budget, pair, self._workers)
        self._listing_work += budget if family is None else family.work
        self._too_little = budget if family is None else 0
        return family

    def _start_streams(self, family: Family) -> None:
        system, chances, *_ = self._problem
        odds = failure_odds(chances, family.order + 1)
        model, self._family = Model(system, odds, family.keyed(chances)), family
        self._streams = Stream(model, family, forced=True), Stream(model, family, forced=False)
        vertices = None if system.anchored else len(system.amounts)
        self._remainder = remainder_of(family, chances, self._streams[1].mass, vertices)
        for stream in self._streams:
            if stream.mass:
                count = 1 if self._certain else _FIRST_SAMPLES
                stream.grow(count, _FIRST_WORK, self._problem.seed, self._workers)

    def _value(self, column: int) -> float:
        value = sum(stream.estimate(column)[0] for stream in self._streams)
        return min(max(value, 0), self._worst[column])

    def _width(self, column: int, look: int) -> tuple[HalfWidth, float]:
        """The half-width, and how many times too wide it is."""
        target = self._problem.precision * (self._value(column) + self._problem.exact_parts[column])
        if self._certain or not self._worst[column]:
            return HalfWidth(0, 0, 0, False, 0), 0
        worst = self._worst[column]
        width = half_width(self._streams, column, worst, self._remainder, look, target)
        return width, width.total / max(target, 1e-300)

    def _narrow(self, width: HalfWidth, excess: float) -> None:
        """Lists outages of one more failure, if that takes less work than the samples would."""
        forced, plain = self._streams
        stream = plain if width.plain_share > 0.5 or not forced.mass else forced
        growth = 1.3 * min(excess, 1e9) ** (1 + width.noise / width.total)
        budget = int(min(growth * stream.work, self._work_left // 2))
        helps = stream is plain or width.unlisted > width.total / 2
        if (
            helps
            and self._can_grow(self._family)
            and budget > 2 * max(self._family.work, self._too_little)
        ):
            larger = self._listed(self._family.order + 1, budget)
            if larger is not None:
                self._earlier_work += forced.work + plain.work
                self._start_streams(larger)
                return
        more = int(stream.samples * (min(max(growth, 1.5), _MOST_GROWTH) - 1)) + 1
        stream.grow(more, max(self._work_left, 0), self._problem.seed, self._workers)

    def _result(self, widths: list[HalfWidth], precise: bool) -> Result:
        figures = []
        for column, width in enumerate(widths):
            value, forced = self._value(column), self._streams[0].estimate(column)[0]
            explained = max(min(forced, self._family.sums[column], value), 0)
            figures.append(Figure(value, width.total, explained, self._worst[column]))
        samples = sum(stream.samples for stream in self._streams)
        assumes = any(width.rests_on_assumption for width in widths)
        return Result(figures, self._family, samples, precise, assumes)
