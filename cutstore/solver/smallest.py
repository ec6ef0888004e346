"""The K smallest cuts and any that tie with them, found by trying one bound after another.

Counts can jump by orders of magnitude, so each trial gives up at a cap. A trial that ends with K
cuts or more is certified like any build, and is only trimmed. Guesses affect nothing but the time.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from cutstore.errors import InputError, TooManyError
from cutstore.model.arrays import Array
from cutstore.model.graph import Graph
from cutstore.model.records import without_unused_trees
from cutstore.model.weights import as_given
from cutstore.runtime.workers import Workers
from cutstore.solver.enumeration import Enumeration, OutOfReachError
from cutstore.solver.options import Options
from cutstore.solver.problem import Problem, ScaledMinimum, finite_mass, scaled_problem

Search = Callable[[Graph, Problem, Options, Workers], Enumeration]

_CAP_GROWTH = 4
_LEAST_CAP = 2**12
# Falling short costs a whole trial, so aim past K: by a little, and by more the further off it is.
_AIM, _AIM_EXPONENT = 1.1, 1.2
_ENOUGH_TO_EXTRAPOLATE = 8
_LARGEST_BOUND = Fraction(1.79e308)  # a float holds it, also with the tolerance for rounding
_NARROWEST = Fraction(1, 10**9)  # relative; closer bounds are one bound


@dataclass
class _Range:
    """The bounds tried so far: `low` gives fewer than K cuts, and `high` too many for a trial."""

    low: Fraction
    high: Fraction | None
    step: Fraction  # every value is a multiple of this; 0 if there is no such thing

    @property
    def is_settled(self) -> bool:
        return self.high is not None and self.high - self.low <= max(
            self.step, self.low * _NARROWEST
        )

    def within(self, guess: Fraction | None) -> Fraction:
        """The next bound to try: the guess, moved above `low` and rounded down to a `step`.

        With no guess, or one that is not under `high`, it bisects the range. It takes the geometric
        mean, since the bounds may be orders of magnitude apart. That is never above the arithmetic
        mean, except by rounding, which could otherwise give `high` again.
        """
        if self.high is not None and self.is_settled:
            return self.high
        if self.high is not None and (guess is None or guess >= self.high):
            middle = Fraction(math.sqrt(self.low) * math.sqrt(self.high))
            guess = min(middle, (self.low + self.high) / 2)
        guess = guess or self.low
        if not self.step:
            return max(Fraction(float(min(guess, _LARGEST_BOUND))), self.low * (1 + _NARROWEST))
        return max(guess // self.step * self.step, self.low + self.step)


def enumerate_smallest(
    graph: Graph,
    minimum: ScaledMinimum,
    options: Options,
    count: int,
    workers: Workers,
    search: Search,
) -> tuple[Problem, Enumeration]:
    """The cuts, and the problem whose bound is the last one's value.

    A `max_value` must be above the minimum. It stays the bound if fewer cuts lie within it.
    """
    least, everything = Fraction(str(minimum.value)), min(finite_mass(graph), _LARGEST_BOUND)
    step = Fraction(
        int(np.gcd.reduce(graph.weights)) if graph.weights.dtype.kind == "i" else graph.whole
    )
    known = _Range(least - (step or least * _NARROWEST), None, step)
    ceiling = Fraction(0) if graph.pair else _by_vertices(graph, count, options.minimal)
    bound = ceiling if least <= ceiling <= least * 3 / 2 else least
    cap, leap, seen, risk = max(_CAP_GROWTH * count, graph.edge_count, _LEAST_CAP), 2, 0, 0.0
    trial = replace(options, smallest=None)
    while True:
        bound = bound if options.max_value is None else min(bound, options.max_value)
        certain = known.is_settled or bound == least
        trial = replace(
            trial,
            max_value=bound,
            max_cuts=options.max_cuts if certain else min(cap, options.max_cuts),
            failure_probability=trial.failure_probability / 2,
        )
        problem = scaled_problem(graph, minimum, trial)
        try:
            found = search(graph, problem, trial, workers)
        except (TooManyError, OutOfReachError):
            if certain or (count > options.max_cuts and trial.max_cuts == options.max_cuts):
                raise
            known.high, cap = bound, cap * _CAP_GROWTH
            bound = known.within(None)
            continue
        risk += found.plan.failure_probability
        values = np.sort(found.records.values)
        if bound >= _LARGEST_BOUND and len(values) < count:
            raise InputError(
                f"All but {len(values):,} of the cuts have values too large for a float. Scale "
                "the weights down, or ask for fewer."
            )
        found = found._replace(plan=found.plan._replace(failure_probability=risk))
        enough = len(values) >= count and values[count - 1] <= float(bound) * (1 + 1e-12)
        if not enough and bound == options.max_value:
            return problem, found
        if enough or bound >= everything:
            return _trimmed(problem, found, values[:count][-1].item(), graph.whole)
        leap = leap * leap if len(values) == seen else 2  # nothing new, so the next may be far off
        guess = _extrapolated(values, bound, count) if len(values) > seen else None
        if guess is None:
            factor = leap if len(values) == seen else Fraction(3, 2)
            guess = ceiling if ceiling > bound else bound * factor
        known.low, seen = bound, len(values)
        known.high = None if known.high == bound else known.high
        bound = min(known.within(min(guess, ceiling) if ceiling > bound else guess), everything)


def _by_vertices(graph: Graph, count: int, minimal: bool) -> Fraction:
    """A bound that the cuts around light vertices and pairs fill with `count` cuts, or else 0."""
    weights = np.where(graph.sources == graph.targets, 0, graph.weights).astype(float)
    with np.errstate(over="ignore"):  # an infinite sum is no choice
        ends = graph.sources, graph.targets
        degrees = np.sort(np.add(*(np.bincount(end, weights, graph.vertex_count) for end in ends)))
        paired = math.isqrt(2 * count) + 2
        choices = [degrees[count - 1]] if count < len(degrees) else []
        if not minimal and 2 * paired < len(degrees):
            choices.append(degrees[paired - 1] + degrees[paired - 2])
    value = min(choices, default=0.0)
    return Fraction(f"{value:.13g}") if math.isfinite(value) else Fraction(0)


def _extrapolated(values: Array, bound: Fraction, count: int) -> Fraction | None:
    """The bound that would give a little over `count` cuts, if their growth so far continues."""
    if len(values) < _ENOUGH_TO_EXTRAPOLATE or values[0] == values[-1]:
        return None
    earlier = min(values[len(values) // 4], values[np.searchsorted(values, values[-1]) - 1])
    growth = math.log(len(values) / int(np.searchsorted(values, earlier, "right")))
    wanted = math.log(_AIM) + _AIM_EXPONENT * math.log(count / len(values))
    reach = math.log(float(bound) / earlier) * wanted / growth
    return bound * Fraction(math.exp(min(reach, math.log(4))))


def _trimmed(
    problem: Problem, found: Enumeration, last: float, whole: bool
) -> tuple[Problem, Enumeration]:
    most = last * (1 + problem.tolerance) if problem.tolerance else last
    forest, records = without_unused_trees(
        found.forest, found.records.take(found.records.values <= most)
    )
    max_value = Fraction(str(as_given(last, whole)))
    return problem._replace(max_value=max_value), found._replace(forest=forest, records=records)
