"""From a store and its probabilities to a `Risk`."""

import warnings
from functools import partial

import numpy as np

from cutstore.errors import CutstoreWarning, flag
from cutstore.failures.outages.kernels.system import System
from cutstore.failures.outages.systems import of_elements, system_of
from cutstore.failures.risk.downtimes import vertex_downtimes
from cutstore.failures.risk.estimator import Figure, Result, Target, estimate
from cutstore.failures.risk.likely_outages import LikelyOutages
from cutstore.failures.risk.results import (
    DOWNTIME_PRECISION,
    Estimate,
    ExpectedShortfall,
    Focus,
    Rankings,
    Risk,
)
from cutstore.failures.risk.shortfall import Splits, expected_shortfall
from cutstore.failures.risk.splits import SplitProblem
from cutstore.model.arrays import Floats
from cutstore.model.graph import Graph, has_one_way_supply
from cutstore.query.elements import KINDS, Elements
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress, Workers


def assess_risk(
    stored: StoredGraph,
    chances: Floats,
    pair: tuple[int, int] | None,
    precision: float,
    seed: int,
    workers: Workers,
) -> Risk:
    """The risk if each of the graph's elements is down with its chance."""
    elements, unit = stored.elements, 10.0**stored.scale.exponent
    vertices = elements.spans["vertex"]
    own = chances * elements.demands  # what each element's own failure adds, which is exact
    target = Target((0, own.sum()), precision, seed)
    problem, result, split, lost = estimates(elements, chances, pair, target, workers)
    if pair is None:
        downtimes = partial(_downtimes, problem, result, vertices, workers.threads)
        total = lost.value / unit
    else:
        own, ends = np.zeros(elements.count), vertices.start + np.array(pair)
        own[ends] = chances[ends]
        downtimes = partial(_downtime_of_one, stored.vertex_count, pair[1], split)
        total = split.value
    warn_of_one_way_links(stored.graph)
    warn_of_limits(result.precise, result.samples, precision)
    shortfall = None
    if stored.has_limits:
        splits = Splits.of(lost, problem.system, result.listing, unit) if pair is None else None
        shortfall = partial(_shortfall, elements, chances, splits, target, workers.threads)
    shares = own + _by_element(problem.system, result.listing, elements.count)
    listed = result.listing.sums[1] + float(own.sum())
    shares = np.minimum(shares / (max(listed, total) or 1), 1)
    rough = abs(listed - total) > DOWNTIME_PRECISION * total
    counted = tuple(kind for kind in KINDS if chances[elements.spans[kind]].any())
    return Risk(
        split,
        lost,
        result.precise,
        result.samples,
        counted,
        result.listing.order,
        result.assumption is not None,
        float(own.sum()) * unit if pair is None else 0.0,
        Rankings(stored, shares, rough, downtimes, shortfall),
        result.assumption,
    )


def estimates(
    elements: Elements,
    chances: Floats,
    pair: tuple[int, int] | None,
    target: Target,
    workers: Workers,
) -> tuple[SplitProblem, Result, Estimate, Estimate]:
    """The problem, its result, the probability of a split, and the expected loss.

    A pair has its own `exact_parts`: the probability that one of the two is down. Only if both are
    up does the rest of the network decide whether they are apart.
    """
    system, unit = system_of(elements, pair), 10.0**elements.graph.demand_scale.exponent
    either = 0.0
    if pair is not None:
        ends, chances = elements.spans["vertex"].start + np.array(pair), chances.copy()
        either = chances[ends].sum() - chances[ends].prod()
        odds = either / max(1 - either, 1e-300)
        chances[ends], target = 0, target._replace(exact_parts=(odds, odds))
    problem = SplitProblem(system, of_elements(system, chances), pair is not None, target)
    result = estimate(problem, target, workers)
    split = _scaled(result.figures[0], either, 1 - either)
    if pair is None:
        lost = _scaled(result.figures[1], target.exact_parts[1] * unit, unit)
    else:
        demand = float(elements.demands[ends[1]]) * unit
        lost = Estimate(
            split.value * demand, split.low * demand, split.high * demand, split.explained
        )
    return problem, result, split, lost


def _scaled(figure: Figure, exact: float, factor: float) -> Estimate:
    """The exact part, plus a multiple of the figure."""
    value, low, high = figure.interval.scaled(exact, factor)
    return Estimate(
        value, low, high, float(exact + factor * figure.explained) / value if value else 1
    )


def _by_element(system: System, listing: LikelyOutages, count: int) -> Floats:
    """For each of the graph's elements, the expected loss of the outages that hold it."""
    expected = (listing.chances * listing.losses)[listing.outages.owners]
    return np.bincount(system.names[listing.outages.items], expected, count).astype(float)


def _downtimes(
    problem: SplitProblem,
    result: Result,
    vertices: slice,
    threads: int,
    focus: Focus,
    progress: Progress | None,
) -> Floats:
    with Workers(threads, progress=progress) as workers:
        return vertex_downtimes(problem, result, vertices, focus, workers)


def _shortfall(
    elements: Elements,
    chances: Floats,
    splits: Splits | None,
    target: Target,
    threads: int,
    progress: Progress | None,
) -> ExpectedShortfall:
    with Workers(threads, progress=progress) as workers:
        found = expected_shortfall(
            elements, chances, splits, target.precision, target.seed, workers
        )
    warn_of_limits(found.precise, found.samples, target.precision)
    return found


def _downtime_of_one(count: int, vertex: int, split: Estimate, *_: object) -> Floats:
    downtimes = np.zeros((count, 3))
    downtimes[vertex] = split[:3]
    return downtimes


def warn_of_one_way_links(graph: Graph) -> None:
    """Warns if the demand that is cut off may be understated."""
    if has_one_way_supply(graph):
        message = "One-way links are treated as two-way, so the risk can be understated."
        warnings.warn(message, CutstoreWarning, stacklevel=4)


def warn_of_limits(precise: bool, samples: int, precision: float) -> None:
    """Warns if an estimate is less precise than was asked."""
    if not precise:
        message = (
            f"The limit of work was reached after {samples:,} samples, so the intervals are wider "
            f"than ±{100 * precision:g}%. They still hold. Ask for less with {flag('precision')} "
            "to get them sooner."
        )
        warnings.warn(message, CutstoreWarning, stacklevel=4)
