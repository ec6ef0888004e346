"""From the user's graph and bound to a connected network and a bound in exact integers."""

import math
from bisect import bisect_left
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity import disjoint_sets
from cutstore.algorithms.minimum_cut import minimum_cut, minimum_cut_between
from cutstore.algorithms.network import Network, simplified
from cutstore.errors import InputError
from cutstore.model.arrays import Array, Flags
from cutstore.model.graph import Graph, value_of
from cutstore.model.weights import TOLERANCE, FixedPoint, Number, fits, rounded, to_fixed_point
from cutstore.runtime.workers import Workers
from cutstore.solver.options import Options


class ScaledMinimum(NamedTuple):
    """A minimum cut, and the integer form in which it was found."""

    value: Number
    inside: Flags
    fixed: FixedPoint
    network: Network
    failure_probability: float = 0.0


class Problem(NamedTuple):
    """What the enumeration works on. `min_value` and `bound` are in the units of `fixed`."""

    network: Network
    fixed: FixedPoint
    min_value: int  # λ, or just under it if weights were rounded
    bound: int
    max_value: Fraction  # the bound in the user's units
    tolerance: float


def scaled_minimum(graph: Graph, seed: int, workers: Workers, risk: float = 0.0) -> ScaledMinimum:
    """A minimum cut of a connected graph. Its value is inf if no cut is finite."""
    ceiling = None  # one vertex has no cut. It is what remains if every vertex is supply
    if graph.vertex_count > 1:
        ceiling = Fraction(0) if fits(graph.weights) else _first_ceiling(graph)
    if ceiling is None:
        fixed = FixedPoint((graph.weights > 0).astype(np.int64), 0, exact=True)
        alone = 0 if graph.pair is None else graph.pair[1]
        return ScaledMinimum(
            math.inf, np.arange(graph.vertex_count) == alone, fixed, _network(graph, fixed)
        )
    failure = 0.0
    while True:
        fixed = to_fixed_point(graph.weights, ceiling)
        network = _network(graph, fixed)
        # Halving keeps the sum below `risk` however many rounds there are.
        risk /= 2
        if graph.pair is None:
            _, inside, taken = minimum_cut(network, seed, workers, risk)
        else:
            _, inside, taken = minimum_cut_between(network, graph.pair, workers)
        failure += taken
        value = value_of(graph, inside)
        if fixed.exact or 4 * value > ceiling:
            value = value if fixed.exact or graph.whole else rounded(value)
            return ScaledMinimum(value, inside, fixed, network, failure)
        ceiling = Fraction(value)  # the scale was too coarse for a cut this small


def scaled_problem(graph: Graph, minimum: ScaledMinimum, options: Options) -> Problem:
    """Fixes the scale from the bound, and widens the bound if any weight had to be rounded."""
    if minimum.value == math.inf:
        return Problem(minimum.network, minimum.fixed, 1, 0, options.max_value or Fraction(0), 0.0)
    min_value = Fraction(str(minimum.value))
    if minimum.fixed.exact:
        min_value = crossing_units(minimum.network, minimum.inside) * minimum.fixed.unit
    max_value = options.alpha * min_value if options.alpha else options.max_value or Fraction(0)
    bound = min(max_value, finite_mass(graph))
    fixed, network = minimum.fixed, minimum.network
    if not fits(graph.weights):
        fixed = to_fixed_point(graph.weights, max(bound, min_value))
        network = _network(graph, fixed)
    tolerance = 0.0
    if not (fixed.exact and minimum.fixed.exact):
        error = fixed.error * fixed.unit
        tolerance = max(TOLERANCE, 2 * float(error / max(bound, min_value)))
        bound *= 1 + Fraction(tolerance)
        min_value = min_value * (1 - Fraction(TOLERANCE)) - error
        min_value -= 2 * minimum.fixed.error * minimum.fixed.unit
    units = max(1, math.floor(min_value / fixed.unit)), math.floor(bound / fixed.unit)
    return Problem(network, fixed, *units, max_value, tolerance)


def _network(graph: Graph, fixed: FixedPoint) -> Network:
    return simplified(graph.vertex_count, graph.sources, graph.targets, fixed.units)


def crossing_units(network: Network, inside: Flags) -> int:
    return int(network.weights[inside[network.tails] != inside[network.heads]].sum())


def finite_mass(graph: Graph) -> Fraction:
    """A value that no finite cut exceeds, even with rounding."""
    if graph.weights.dtype.kind == "i":
        return 2 * Fraction(graph.weights.sum(dtype=float))
    finite = graph.weights[np.isfinite(graph.weights)]
    return 2 * Fraction(finite.max().item()) * Fraction(np.sum(finite / finite.max()))


def _first_ceiling(graph: Graph) -> Fraction | None:
    """A value between λ and 2mλ, or None if λ is infinite.

    The lightest edge b of a maximum spanning tree is at most λ, and the edges no heavier than b
    hold a cut.
    """
    order = np.argsort(graph.weights)[::-1]
    bottleneck = graph.weights[order[_last_needed(graph, order)]].item()
    if bottleneck == math.inf:
        return None
    multiple = float(np.sum(graph.weights[graph.weights <= bottleneck] / bottleneck))
    if bottleneck * multiple > 1e308:
        raise InputError("The weights add up to more than a float holds. Scale them down.")
    # One vertex's edges are a cut too, and often a far smaller one.
    shares = np.minimum(graph.weights, bottleneck * multiple) / bottleneck
    ends = graph.sources, graph.targets
    degrees = sum(np.bincount(end, shares, graph.vertex_count) for end in ends)
    degrees = np.asarray(degrees)[list(graph.pair)] if graph.pair else degrees
    return Fraction(bottleneck) * Fraction(min(multiple, float(np.min(degrees))) * 1.000001)


def _last_needed(graph: Graph, order: Array) -> int:
    """The place in `order` of the edge that first connects the graph, or its pair."""
    count, tails, heads = graph.vertex_count, graph.sources[order], graph.targets[order]
    if (pair := graph.pair) is None:
        return disjoint_sets.unite_until_connected(disjoint_sets.singletons(count), tails, heads)

    def joins(last: int) -> bool:
        component = disjoint_sets.components(count, tails[: last + 1], heads[: last + 1])[1]
        return bool(component[pair[0]] == component[pair[1]])

    return bisect_left(range(len(order)), True, key=joins)
