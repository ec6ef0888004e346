"""From a store and its probabilities to a `Risk`."""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np

from cutstore.algorithms.outages.system import System, of_elements, system_of
from cutstore.analysis.outages.listing import pair_system
from cutstore.analysis.risk.downtimes import vertex_downtimes
from cutstore.analysis.risk.estimator import Figure, Problem, Result, estimate
from cutstore.analysis.risk.family import Family
from cutstore.analysis.risk.results import DOWNTIME_PRECISION, Estimate, Rankings, Risk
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
    elements, demand = Elements(stored.graph), demand_units(stored.graph)
    vertices, unit = elements.spans["vertex"], 10.0**stored.scale.exponent
    own = np.zeros(elements.count)  # what each element's own failure adds, in the end exactly
    if pair is None:
        system = system_of(stored.graph)
        own[vertices] = chances[vertices] * demand
        problem = Problem(
            system, of_elements(system, chances), False, (0, own.sum()), precision, seed
        )
        result = estimate(problem, workers)
        split, lost = (
            _scaled(result.figures[0], 0, 1),
            _scaled(result.figures[1], own.sum() * unit, unit),
        )
        downtimes = partial(_downtimes, problem, result, vertices, workers.threads)
        total = lost.value / unit
    else:
        system, ends = pair_system(stored, pair), vertices.start + np.array(pair)
        own[ends] = chances[ends]
        result, split = _apart(system, chances, ends, precision, seed, workers)
        lost = _times(split, float(demand[pair[1]]) * unit)
        downtimes = partial(_downtime_of_one, stored.vertex_count, pair[1], split)
        total = split.value
    _warn(stored, result, precision)
    shares = own + _by_element(system, result.family, elements.count)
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
        Rankings(stored.graph, shares, rough, downtimes),
        result.assumption,
    )


def _apart(
    system: System, chances: Floats, ends: Array, precision: float, seed: int, workers: Workers
) -> tuple[Result, Estimate]:
    """The chance that a pair is apart: one of its two `ends` is down, or else the rest decides."""
    either, others = chances[ends].sum() - chances[ends].prod(), chances.copy()
    others[ends], odds = 0, either / max(1 - either, 1e-300)
    problem = Problem(system, of_elements(system, others), True, (odds, odds), precision, seed)
    result = estimate(problem, workers)
    return result, _scaled(result.figures[0], either, 1 - either)


def _times(given: Estimate, factor: float) -> Estimate:
    return Estimate(given.value * factor, given.low * factor, given.high * factor, given.explained)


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
    problem: Problem, result: Result, vertices: slice, threads: int, progress: Progress | None
) -> Floats:
    with Workers(threads, progress=progress) as workers:
        return vertex_downtimes(problem, result, vertices, workers)


def _downtime_of_one(count: int, vertex: int, split: Estimate, _: Progress | None) -> Floats:
    downtimes = np.zeros((count, 3))
    downtimes[vertex] = split[:3]
    return downtimes


def _warn(stored: StoredGraph, result: Result, precision: float) -> None:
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
    stored: StoredGraph, chances: Floats, links: Array, workers: Workers
) -> tuple[Estimate, Estimate]:
    """`Risk.lost` without and with these links, which never fail. Each row is one link's ends."""
    (before, one), (after, other) = (
        _loss_with(stored, chances, each, workers) for each in (links[:0], links)
    )
    _warn(stored, other if one.precise else one, _PRECISION)
    return before, after


def _loss_with(
    stored: StoredGraph, chances: Floats, links: Array, workers: Workers
) -> tuple[Estimate, Result]:
    graph, more = stored.graph, len(links)
    stronger = replace(
        graph,
        sources=np.append(graph.sources, links[:, 0]).astype(np.int32),
        targets=np.append(graph.targets, links[:, 1]).astype(np.int32),
        weights=np.append(graph.weights, np.ones(more, graph.weights.dtype)),
        ids=np.arange(graph.edge_count + more),
    )
    chances = np.insert(chances, graph.edge_count, np.zeros(more))
    vertices = chances[stronger.edge_count :][: graph.vertex_count]
    system, unit = system_of(stronger, graph.pair), 10.0**stored.scale.exponent
    if graph.pair is None:
        own = float(vertices @ demand_units(graph))
        problem = Problem(system, of_elements(system, chances), False, (1, own), _PRECISION, 0)
        result = estimate(problem, workers)
        lost = _scaled(result.figures[1], own * unit, unit)
    else:
        ends = stronger.edge_count + np.array(graph.pair)
        result, split = _apart(system, chances, ends, _PRECISION, 0, workers)
        lost = _times(split, float(demand_units(graph)[graph.pair[1]]) * unit)
    return lost, result
