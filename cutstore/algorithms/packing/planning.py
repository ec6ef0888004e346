"""Choosing how many trees to pack, and how many crossings k to allow in each.

More trees can certify a smaller k, which makes every scan cheaper. The choice does not depend on
the method of enumeration, so all methods give the same records.
"""

import math
from typing import NamedTuple

from cutstore.algorithms import costs
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.greedy import Packing
from cutstore.model.arrays import Int32s
from cutstore.runtime.workers import Workers

_MARGIN = 0.97  # greedy packings are slow to get closer than this to the best packing


class Plan(NamedTuple):
    """Trees among which every cut within the bound crosses one at most k times."""

    trees: list[Int32s]
    k: int
    failure_probability: float = 0.0  # of that claim; 0 when the certificate holds


def least_hopeful_k(network: Network, bound: int, min_value: int) -> int:
    """The smallest k that a packing of reasonable size could certify.

    A packing is limited by the minimum cut, and by the n − 1 edges that each tree uses up.
    """
    best_packing = min(min_value, int(network.weights.sum()) / (network.size - 1))
    return max(1, math.floor(bound / (_MARGIN * best_packing)))


def certified_plan(
    network: Network, bound: int, min_value: int, seed: int, workers: Workers
) -> Plan:
    """Packs trees until the certificate holds for a k that is not worth improving."""
    packing = Packing(network, seed)
    promised = 2 * bound // min_value  # certifiable in the limit, by Nash-Williams
    hopeful = min(promised, least_hopeful_k(network, bound, min_value))
    count, k, patience = 0, network.size, math.inf
    while len(packing.trees) < patience:
        packing.grow()
        workers.report(
            "Packing trees",
            len(packing.trees),
            None if patience == math.inf else math.ceil(patience),
        )
        if (reached := packing.certified_k(bound)) < k:
            count, k = len(packing.trees), max(reached, 1)
            patience = _patience(network, count, k, promised, hopeful)
    return Plan(packing.trees[:count], k)


def _patience(network: Network, count: int, k: int, promised: int, hopeful: int) -> float:
    """How many trees to pack in the hope of a smaller k, given that `count` trees certify k."""
    if k > promised + 1:
        return math.inf
    if k <= hopeful:
        return 0
    modest = 4 * count + 8
    if costs.scan_cost(network, hopeful) > costs.REACH:
        return modest if k > promised else 0
    step = costs.packing_cost(network)
    now, then = (step + min(costs.scan_cost(network, each), costs.REACH) for each in (k, hopeful))
    break_even = count * now / then
    if k > promised:  # α lies just under a multiple of ½, where convergence can be endless
        return max(modest, min(break_even, 16 * modest))
    return min(modest, break_even)
