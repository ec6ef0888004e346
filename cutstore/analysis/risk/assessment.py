"""From a store and its probabilities to a `Risk`."""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np

from cutstore.algorithms.outages.system import System
from cutstore.analysis.outages.systems import of_elements, system_of
from cutstore.analysis.risk.downtimes import vertex_downtimes
from cutstore.analysis.risk.estimator import Figure, Problem, Result, estimate
from cutstore.analysis.risk.family import Family
from cutstore.analysis.risk.results import DOWNTIME_PRECISION, Estimate, Loss, Rankings, Risk
from cutstore.errors import CutstoreWarning
from cutstore.model.arrays import Array, Floats
from cutstore.model.directions import has_one_way_supply
from cutstore.model.graph import demand_units
from cutstore.query.elements import KINDS, Elements
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress, Workers

_PRECISION = 0.01
_ROUNDING = 1e-10  # relative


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
    problem, result, split, lost = _estimates(
        elements, chances, pair, (0, own.sum()), precision, seed, workers
    )
    if pair is None:
        downtimes = partial(_downtimes, problem, result, vertices, workers.threads)
        total = lost.value / unit
    else:
        own, ends = np.zeros(elements.count), vertices.start + np.array(pair)
        own[ends] = chances[ends]
        downtimes = partial(_downtime_of_one, stored.vertex_count, pair[1], split)
        total = split.value
    _warn(stored, result, precision)
    shares = own + _by_element(problem.system, result.family, elements.count)
    listed = result.family.sums[1] + float(own.sum())
    shares = np.minimum(shares / (max(listed, total) or 1), 1)
    rough = abs(listed - total) > DOWNTIME_PRECISION * total
    counted = tuple(kind for kind in KINDS if chances[elements.spans[kind]].any())
    return Risk(
        split,
        lost,
        result.precise,
        result.samples,
        counted,
        result.family.order,
        result.assumption is not None,
        float(own.sum()) * unit if pair is None else 0.0,
        Rankings(stored, shares, rough, downtimes),
        result.assumption,
    )


def _estimates(
    elements: Elements,
    chances: Floats,
    pair: tuple[int, int] | None,
    exact_parts: tuple[float, float],
    precision: float,
    seed: int,
    workers: Workers,
    wants_outages: bool = True,
) -> tuple[Problem, Result, Estimate, Estimate]:
    """The problem, its result, the probability of a split, and the expected loss.

    `exact_parts` is as in `Problem`. A pair has its own: the probability that one of the two is
    down. Only if both are up does the rest of the network decide whether they are apart.
    """
    system, unit = system_of(elements, pair), 10.0**elements.graph.demand_scale.exponent
    either = 0.0
    if pair is not None:
        ends, chances = elements.spans["vertex"].start + np.array(pair), chances.copy()
        either = chances[ends].sum() - chances[ends].prod()
        odds = either / max(1 - either, 1e-300)
        chances[ends], exact_parts = 0, (odds, odds)
    by_element = of_elements(system, chances)
    problem = Problem(
        system, by_element, pair is not None, exact_parts, precision, seed, wants_outages
    )
    result = estimate(problem, workers)
    split = _scaled(result.figures[0], either, 1 - either)
    if pair is None:
        lost = _scaled(result.figures[1], exact_parts[1] * unit, unit)
    else:
        demand = float(elements.demands[ends[1]]) * unit
        lost = Estimate(
            split.value * demand, split.low * demand, split.high * demand, split.explained
        )
    return problem, result, split, lost


def _scaled(figure: Figure, exact: float, factor: float) -> Estimate:
    """The exact part, plus a multiple of the figure."""
    reach = figure.width.noise + figure.width.rare + _ROUNDING * figure.value
    highest = min(figure.value + reach + figure.width.unlisted, figure.worst)
    bounds = figure.value, max(figure.value - reach, 0), highest
    value, low, high = (float(exact + factor * each) for each in bounds)
    return Estimate(
        value, low, high, float(exact + factor * figure.explained) / value if value else 1
    )


def _by_element(system: System, family: Family, count: int) -> Floats:
    """For each of the graph's elements, the expected loss of the outages that hold it."""
    expected = (family.chances * family.losses)[family.outages.owners]
    return np.bincount(system.names[family.outages.items], expected, count).astype(float)


def _downtimes(
    problem: Problem,
    result: Result,
    vertices: slice,
    threads: int,
    for_all: bool,
    progress: Progress | None,
) -> Floats:
    with Workers(threads, progress=progress) as workers:
        return vertex_downtimes(problem, result, vertices, for_all, workers)


def _downtime_of_one(count: int, vertex: int, split: Estimate, *_: object) -> Floats:
    downtimes = np.zeros((count, 3))
    downtimes[vertex] = split[:3]
    return downtimes


def _warn(stored: StoredGraph, result: Result | Loss, precision: float) -> None:
    messages = []
    if has_one_way_supply(stored.graph):
        messages.append("One-way links are treated as two-way, so the risk can be understated.")
    if not result.precise:
        messages.append(
            f"The limit of work was reached after {result.samples:,} samples, so the intervals are "
            f"wider than ±{100 * precision:g}%. They still hold. Ask for less with --precision "
            "(precision=) to get them sooner."
        )
    for message in messages:
        warnings.warn(message, CutstoreWarning, stacklevel=4)


def expected_losses(
    stored: StoredGraph, chances: Floats, links: Array, before: Loss | None, workers: Workers
) -> tuple[Estimate, Estimate]:
    """`Risk.lost` without and with these links, which never fail. Each row is one link's ends.

    `before` is the loss without the links, if that has been estimated already.
    """
    before = before or _loss_with(stored, chances, links[:0], workers)[2]
    after = _loss_with(stored, chances, links, workers)[2] if len(links) else before
    _warn(stored, after if before.precise else before, _PRECISION)
    return before.lost, after.lost


def listed_losses(
    stored: StoredGraph, chances: Floats, workers: Workers
) -> tuple[System, Family, float, Loss]:
    """The outages that the expected loss rests on, their sum as a share of it, and that loss."""
    problem, result, loss = _loss_with(stored, chances, np.zeros((0, 2), np.int64), workers)
    listed, whole = result.family.sums[1], result.figures[1].value
    exact = problem.exact_parts[1]
    return problem.system, result.family, (listed + exact) / (whole + exact) if whole else 1, loss


def _loss_with(
    stored: StoredGraph, chances: Floats, links: Array, workers: Workers
) -> tuple[Problem, Result, Loss]:
    graph, more = stored.graph, len(links)
    stronger = replace(
        graph,
        sources=np.append(graph.sources, links[:, 0]).astype(np.int32),
        targets=np.append(graph.targets, links[:, 1]).astype(np.int32),
        weights=np.append(graph.weights, np.ones(more, graph.weights.dtype)),
        ids=np.arange(graph.edge_count + more),
    )
    chances = np.insert(chances, graph.edge_count, np.zeros(more))
    elements = Elements(stronger)
    own = float(chances[elements.spans["vertex"]] @ demand_units(graph))
    # An exact part of 1 keeps the probability of a split, which is not wanted, from taking work.
    problem, result, _, lost = _estimates(
        elements, chances, graph.pair, (1, own), _PRECISION, 0, workers, wants_outages=not more
    )
    return problem, result, Loss(lost, result.precise, result.samples)
