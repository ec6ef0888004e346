"""Rough costs, in nanoseconds on one core, that decide among equally correct ways to work.

They depend on sizes alone, never on a clock, so that the same input always gives the same records.
"""

import math

from cutstore.algorithms.network import Network

TABLE_BYTES = 2**30  # the most that one thread's n² table may take
REACH = 600e9  # more than ten minutes of scanning for each worker is out of reach
FLOW_STEP = 5.0  # one step of the work that the flow search counts
_CALL = 50_000  # the overhead of Python in any step


def packing_cost(network: Network) -> float:
    """The cost of adding one tree to a packing."""
    return _CALL + 40.0 * network.size + 6.0 * len(network.weights)


def sweep_cost(network: Network) -> float:
    """The cost of the sweep over one tree."""
    spare_edges = len(network.weights) - network.size + 1
    return 3 * _CALL + math.log2(network.size) * (3.0 * network.size + 60.0 * spare_edges)


def table_cost(network: Network, k: int) -> float:
    """The cost of the table scan of one tree. It is infinite if the table is too large."""
    size = network.size
    if 8 * size**2 > TABLE_BYTES or min(k, size // 2) > 60:
        return math.inf
    inner = sum(math.comb(size - 1, chosen) for chosen in range(min(k, size)))
    tuples = 0.6 * math.comb(size - 1, k) + 15.0 * inner
    return 2 * _CALL + 3.0 * len(network.weights) + 1.5 * size**2 + tuples


def least_flow_cost(network: Network) -> float:
    """The cost of the flow method at best, when every side is tiny. No upper bound is known."""
    return 20 * _CALL + 250.0 * network.size + 100.0 * len(network.weights)


def prefers_sweep(network: Network, k: int) -> bool:
    """Whether the sweep applies and beats the table."""
    return k == 2 and sweep_cost(network) < table_cost(network, k)


def scan_cost(network: Network, k: int) -> float:
    """The cost of rooting one tree and running the cheapest scan on it."""
    rooting = _CALL + 30.0 * network.size
    if k <= 1:
        return rooting + 15.0 * len(network.weights)
    return rooting + (sweep_cost(network) if prefers_sweep(network, k) else table_cost(network, k))
