"""Plans that scan O(log n) random trees, and may miss a cut with a bounded probability.

If a packing crosses a cut a < k + 1 times on average, at least (k + 1 − a) / k of its trees
k-respect it, since every tree crosses it once. So a few random trees cover it. Where that saves
work, the packing is of a *skeleton*, which keeps each unit of weight with probability p. By a
Chernoff bound a given cut within B then exceeds (1 + ε)pB with probability at most
exp(−ε²pB / (2 + ε)). A union bound over the cuts gives the total (Karger, 2000).
"""

import math
from fractions import Fraction

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import components
from cutstore.algorithms.network import Network, from_edges
from cutstore.algorithms.packing.greedy import Packing
from cutstore.algorithms.packing.planning import Plan
from cutstore.model.arrays import Int32s
from cutstore.runtime.workers import Workers

_SKELETON_SLACK = 0.35  # the share of the gap between 2α and k + 1 that ε may use up
_SPARE_SLACK = 0.7  # the share of the remaining gap that the packing must leave to the draws
_SPARSE_ENOUGH = 0.5  # a skeleton must be expected to drop this share of the edges


def log_cut_count(size: int, bound: int, min_value: int) -> float:
    """The logarithm of an upper bound on the number of cuts within the bound.

    Some packing crosses each cut at most 2α times on average, so with k = ⌊2α⌋ + 1 at least 1/k
    of its trees k-respect each, and one tree k-respects fewer than nᵏ cuts.
    """
    k = 2 * bound // min_value + 1
    return min(math.log(k) + k * math.log(size), size * math.log(2))


def sampled_plan(
    network: Network,
    bound: int,
    min_value: int,
    log_cuts: float,
    allowed: float,
    rng: np.random.Generator,
    workers: Workers,
) -> Plan | None:
    """Trees that miss one of exp(`log_cuts`) given cuts with probability at most `allowed`.

    None if no packing of reasonable size is good enough. `min_value` affects only the effort.
    """
    k = min(max(2, 2 * bound // min_value), network.size - 1)
    crossings = min(2 * bound / min_value, k + 1)
    log_each = math.log(allowed) - math.log(2.001) - log_cuts  # for the skeleton, and for the draws
    epsilon = _SKELETON_SLACK * (k + 1 - crossings) / crossings
    skeleton = _skeleton(network, bound, epsilon, log_each, rng)
    packed, packed_bound, log_risk = network, Fraction(bound), -math.inf
    originals = np.arange(len(network.weights), dtype=np.int32)
    if skeleton is not None:
        packed, originals, packed_bound = skeleton
        crossings, log_risk = crossings * (1 + 1.5 * epsilon), log_each
    packing = Packing(packed, int(rng.integers(2**63)))
    target = k + 1 - _SPARE_SLACK * (k + 1 - crossings)
    patience = 64 + 4 * packed_bound / float(np.mean(np.minimum(packed.weights, bound)))
    while not packing.trees or packing.mean_crossings(packed_bound) >= target:
        if len(packing.trees) > patience:
            return None
        packing.grow()
        workers.report("Packing trees", len(packing.trees))
    miss = max(1 - float(k + 1 - packing.mean_crossings(packed_bound)) / k, 0.01)
    if miss > 0.999:
        return None
    draws = math.ceil(log_each / math.log(miss))
    chosen = np.unique(rng.integers(len(packing.trees), size=draws))
    trees = [originals[packing.trees[number]] for number in chosen]
    risk = math.exp(log_cuts + np.logaddexp(log_risk, draws * math.log(miss)))
    return Plan(trees, k, max(risk, math.ulp(0.0)))


def _skeleton(
    network: Network, bound: int, epsilon: float, log_risk: float, rng: np.random.Generator
) -> tuple[Network, Int32s, Fraction] | None:
    """A connected skeleton, its edges' old numbers and its bound. None if it would not help."""
    if epsilon <= 0:
        return None
    keep = -log_risk * (2 + epsilon) / (epsilon**2 * bound)
    if keep >= 1 or np.mean(np.minimum(network.weights * keep, 1)) > _SPARSE_ENOUGH:
        return None
    weights = rng.binomial(network.weights, keep)
    edges = np.flatnonzero(weights).astype(np.int32)
    skeleton = from_edges(network.size, network.tails[edges], network.heads[edges], weights[edges])
    if components(skeleton.size, skeleton.tails, skeleton.heads)[0] > 1:
        return None
    return skeleton, edges, (1 + Fraction(epsilon)) * Fraction(keep) * bound
