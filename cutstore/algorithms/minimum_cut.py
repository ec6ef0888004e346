"""One exact minimum cut: contract while that helps, then run flows or scan packed trees.

Everything looks for a cut *below* the best so far. When the certificate holds for that bound and
no scan has found one, the best is the minimum.
"""

import math
from typing import NamedTuple

import numpy as np

from cutstore.algorithms import costs
from cutstore.algorithms.contraction import NEGLIGIBLE_SHRINK, WORTHWHILE_SHRINK, scan_round
from cutstore.algorithms.disjoint_sets import find, number_sets, singletons, unite
from cutstore.algorithms.flow.minimum import smallest_between, smallest_by_flows
from cutstore.algorithms.flow.tasks import UNLIMITED
from cutstore.algorithms.network import Network, quotient
from cutstore.algorithms.packing.greedy import Packing
from cutstore.algorithms.packing.planning import Plan, least_hopeful_k
from cutstore.algorithms.packing.sampling import sampled_plan
from cutstore.algorithms.query import Query
from cutstore.algorithms.treefix.tasks import scan_jobs, scan_pieces
from cutstore.model.arrays import Flags, Int32s
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import Workers

_STAGE = "Finding the minimum cut"
_FLOW_ALLOWANCE = 4  # the cost of trees is only a guess, and mostly too low


class Minimum(NamedTuple):
    """A cut's value, and one of its sides by node."""

    value: int
    inside: Flags
    failure_probability: float = 0.0  # that a smaller cut exists


class _Search:
    """The best cut so far, and a contracted network that keeps a better one if there is any."""

    def __init__(self, network: Network, workers: Workers) -> None:
        self.network, self.workers = network, workers
        self.node_of = singletons(network.size)
        # Every value is a multiple of this, so a better cut is better by at least as much.
        self.step = 1 if network.weights.min() == 1 else int(np.gcd.reduce(network.weights))
        lightest = network.degrees.argmin()
        self.best = Minimum(int(network.degrees[lightest]), self.node_of == lightest)

    @property
    def bound(self) -> int:
        return self.best.value - self.step

    def is_settled(self) -> bool:
        return self.network.size == 1 or self.bound < self.network.weights.min()

    def offer(self, value: int, nodes: Int32s | Flags | int) -> None:
        if value < self.best.value:
            inside = np.zeros(self.network.size, bool)
            inside[nodes] = True
            self.best = Minimum(int(value), inside[self.node_of])

    def contract(self) -> bool:
        """Runs one round, and says whether another is worthwhile."""
        before = self.network.size
        leader, order, prefix_values = scan_round(self.network, self.bound)
        last = int(prefix_values[:-1].argmin())
        self.offer(prefix_values[last], order[: last + 1])
        _join_heavy_edges(self.network, leader, np.zeros(before, bool))
        size = number_sets(leader)
        if size > NEGLIGIBLE_SHRINK * before:
            return False
        self.network, self.node_of = quotient(self.network, leader, size), leader[self.node_of]
        if size > 1:
            lightest = int(self.network.degrees.argmin())
            self.offer(self.network.degrees[lightest], lightest)
        return size <= WORTHWHILE_SHRINK * before

    def scan(self, trees: list[Int32s], k: int) -> None:
        """Takes the smallest cut that k-respects any of the trees, if it is better."""
        query = Query(k, self.bound, tighten=True)
        jobs = scan_jobs(self.network, trees, query, self.workers.count)
        with self.workers.run(_STAGE, scan_pieces, (self.network, query), jobs) as results:
            for found in (each for batch in results for each in batch if len(each.values)):
                row = found.values.argmin()
                inside = np.zeros(self.network.size, bool)
                for edge in found.edges[row][found.edges[row] > 0]:
                    inside[edge : found.tree.ends[edge]] ^= True
                self.offer(found.values[row], inside[found.tree.positions])


def minimum_cut(network: Network, seed: int, workers: Workers, risk: float = 0.0) -> Minimum:
    """A minimum cut of a connected network. It is wrong with probability at most `risk`."""
    search = _Search(network, workers)
    workers.report(_STAGE)
    while not search.is_settled() and search.contract():
        pass
    if not search.is_settled() and not _prove_by_flows(search, seed):
        if risk and (plan := _sampled(search, seed, risk)):
            search.scan(plan.trees, plan.k)
            return search.best._replace(failure_probability=plan.failure_probability)
        packing = Packing(search.network, seed)
        if not _prove_by_single_edges(search, packing):
            _prove_by_pairs(search, packing)
    return search.best


def minimum_cut_between(network: Network, pair: tuple[int, int], workers: Workers) -> Minimum:
    """A minimum cut between the pair, whose first node must be 0. The side is the second's."""
    value, side = smallest_between(network, pair[1], workers, _STAGE)
    inside = np.zeros(network.size, bool)
    inside[side] = True
    return Minimum(value, inside)


def _prove_by_flows(search: _Search, seed: int) -> bool:
    """Tries flows for about as long as a proof by trees would take, unless that is quick."""
    network, bound = search.network, search.bound
    k = min(2, least_hopeful_k(network, bound, search.best.value))
    trees = 2 * _trees_expected(network, bound, k)
    by_trees = trees * (costs.packing_cost(network) + costs.scan_cost(network, k))
    if by_trees <= costs.least_flow_cost(network):
        return False
    budget = min(int(_FLOW_ALLOWANCE * by_trees / costs.FLOW_STEP), UNLIMITED)
    found = smallest_by_flows(network, bound, seed, budget, search.workers, _STAGE)
    for value, nodes in found or ():
        search.offer(value, nodes)
    return found is not None


def _sampled(search: _Search, seed: int, risk: float) -> Plan | None:
    """Random trees that likely cover a better cut, if any. None if a proof would be quicker."""
    network, bound = search.network, search.bound
    if _trees_expected(network, bound, 2) < -4 * math.log(risk):
        return None
    rng = np.random.default_rng([seed, 1])  # not the stream that the enumeration draws from
    return sampled_plan(network, bound, search.best.value, 0.0, risk, rng, search.workers)


def _trees_expected(network: Network, bound: int, k: int) -> int:
    """A generous estimate of the number of trees that a certificate needs."""
    return int(2 * bound / ((k + 1) * float(np.mean(np.minimum(network.weights, bound)))))


def _prove_by_single_edges(search: _Search, packing: Packing) -> bool:
    """Tries for a certificate with k = 1, for as long as that is cheaper than scanning pairs."""
    network = search.network
    if least_hopeful_k(network, search.bound, search.best.value) > 1:
        return False
    count = _pack_for(packing, search.bound, 2, 0)
    step = costs.packing_cost(network)
    ratio = (step + costs.scan_cost(network, 2)) / (step + costs.scan_cost(network, 1))
    while packing.certified_k(search.bound) > 1:
        if len(packing.trees) >= count * ratio:
            return False
        packing.grow()
    search.scan(packing.trees, 1)
    return True


def _prove_by_pairs(search: _Search, packing: Packing) -> None:
    """Scans with k = 2 until the scanned trees certify the bound, which falls towards λ."""
    scanned = 0
    while not scanned or packing.certified_k(search.bound, scanned) > 2:
        count = _pack_for(packing, search.bound, 2, scanned)
        search.scan(packing.trees[scanned:count], 2)
        scanned = count


def _pack_for(packing: Packing, bound: int, k: int, used: int) -> int:
    """The smallest number of trees above `used` that certifies k. It packs more as needed.

    A bound far above λ can never be certified, so this gives up at a count that should suffice,
    and lets a scan lower the bound.
    """
    enough = 2 * used + 4 + _trees_expected(packing.network, max(bound, 1), k)
    for count in range(used + 1, enough):
        if count > len(packing.trees):
            packing.grow()
        if packing.certified_k(bound, count) <= k:
            break
    return count


@kernel
def _join_heavy_edges(network: Network, leader: Int32s, joined: Flags) -> None:
    """Joins each unmerged node to a neighbour whose edge has half of its degree or more. O(m).

    Moving it to that neighbour's side never raises a cut, so this keeps one minimum cut unless
    the node alone is one (Padberg and Rinaldi, 1990). It does not keep all of them.
    """
    for node in range(len(leader)):
        if leader[node] != node:
            joined[node] = joined[find(leader, node)] = True
    for edge in range(len(network.weights)):
        tail, head = network.tails[edge], network.heads[edge]
        for near, far in ((tail, head), (head, tail)):
            if not joined[near] and 2 * network.weights[edge] >= network.degrees[near]:
                joined[near] = joined[far] = True
                unite(leader, near, far)
