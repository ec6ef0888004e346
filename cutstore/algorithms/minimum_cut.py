"""One exact minimum cut: contract while that helps, then let flows and packed trees take turns.

Everything looks for a cut *below* the best so far. The best is the minimum once the flows have been
through every node, or once the trees that certify that bound have been scanned. Which of the two
comes first cannot be told in advance, so each gets the same budget in turn, and the budget doubles.
The whole then takes a small multiple of the better method's work.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cutstore.algorithms import costs
from cutstore.algorithms.connectivity.disjoint_sets import find, number_sets, singletons, unite
from cutstore.algorithms.contraction import NEGLIGIBLE_SHRINK, WORTHWHILE_SHRINK, scan_round
from cutstore.algorithms.flow.minimum import FlowProof, smallest_between
from cutstore.algorithms.network import Network, quotient
from cutstore.algorithms.packing.greedy import Packing
from cutstore.algorithms.packing.planning import least_hopeful_k
from cutstore.algorithms.packing.sampling import sampled_plan
from cutstore.algorithms.query import Query
from cutstore.algorithms.treefix.tasks import scan_jobs, scan_pieces
from cutstore.model.arrays import Flags, Int32s
from cutstore.runtime.jit import kernel
from cutstore.runtime.workers import Workers

_STAGE = "Finding the minimum cut"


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
        leader, order, prefix_values = scan_round(self.network, self.bound, self.step)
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


class _TreeProof:
    """Packs trees until they certify the search's bound, and scans them."""

    def __init__(self, search: _Search, seed: int, risk: float) -> None:
        self._search, self._seed, self._risk = search, seed, risk
        self._probes = self._probed = 0

    def try_to_prove(self, budget: float) -> bool:
        """Returns whether the best cut so far has been proved to be a minimum cut.

        It adds trees for as long as packing and scanning them all would fit the budget, which is in
        nanoseconds. Once every smaller cut must cross some tree in at most k edges, scanning them
        is the proof. If the budget ends first, it tries sampled trees or looks for a smaller cut.
        """
        search = self._search
        hopeful = min(2, least_hopeful_k(search.network, search.bound, search.best.value))
        while self._price(self._fewest_trees(hopeful), hopeful) <= budget:
            k = self._packing.certified_k(search.bound) if self._count else None
            if k is not None and self._price(self._count, max(k, 1)) <= budget:
                search.scan(self._packing.trees, max(k, 1))
                return True
            if self._price(self._count + 1, hopeful) > budget:
                break
            self._packing.grow()
        return self._sample(budget) or self._probe(budget)

    @cached_property
    def _packing(self) -> Packing:
        return Packing(self._search.network, self._seed)

    @property
    def _count(self) -> int:
        return len(self._packing.trees) if "_packing" in vars(self) else 0

    def _price(self, count: float, k: int) -> float:
        network = self._search.network
        return count * (costs.packing_cost(network) + costs.scan_cost(network, k))

    def _fewest_trees(self, k: int) -> float:
        """No fewer can certify k, since the largest load for an edge's weight never falls."""
        bound = self._search.bound
        if not self._count or self._packing.certified_k(bound) <= k:
            return max(1, bound / ((k + 1) * int(self._search.network.weights.max())))
        return float(self._packing.mean_crossings(bound)) * self._count / (k + 1)

    def _sample(self, budget: float) -> bool:
        """If the user allows a risk, O(log 1/risk) random trees take the place of a certificate."""
        search, risk = self._search, self._risk
        if not risk or self._price(-4 * math.log(risk), 2) > budget:
            return False
        self._risk = 0  # it is tried once
        rng = np.random.default_rng([self._seed, 1])  # the enumeration draws from another stream
        network, best = search.network, search.best.value
        if plan := sampled_plan(network, search.bound, best, 0.0, risk, rng, search.workers):
            search.scan(plan.trees, plan.k)
            search.best = search.best._replace(failure_probability=plan.failure_probability)
        return plan is not None

    def _probe(self, budget: float) -> bool:
        """Scans a few new trees, as a bound far above λ can be lowered but never certified."""
        count = min(self._probes + 1, int(budget / self._price(1, 2)))
        if not count:
            return False
        self._probes, self._probed = self._probes + 1, self._probed + count
        while self._count < self._probed:
            self._packing.grow()
        self._search.scan(self._packing.trees[-count:], 2)
        return count == self._count and self._packing.certified_k(self._search.bound) <= 2


def minimum_cut(network: Network, seed: int, workers: Workers, risk: float = 0.0) -> Minimum:
    """A minimum cut of a connected network. It is wrong with probability at most `risk`."""
    search = _Search(network, workers)
    workers.report(_STAGE)
    while not search.is_settled() and search.contract():
        pass
    if search.is_settled():
        return search.best
    flows, trees = FlowProof(search.network, seed), _TreeProof(search, seed, risk)
    budget = costs.least_flow_cost(search.network)
    while True:
        budget *= 2
        for value, nodes in flows.search_more_roots(
            search.bound, budget / costs.FLOW_STEP, workers, _STAGE
        ):
            search.offer(value, nodes)
        if flows.finished or search.is_settled() or trees.try_to_prove(budget):
            return search.best


def minimum_cut_between(network: Network, pair: tuple[int, int], workers: Workers) -> Minimum:
    """A minimum cut between the pair, whose first node must be 0. The side is the second's."""
    value, side = smallest_between(network, pair[1], workers, _STAGE)
    inside = np.zeros(network.size, bool)
    inside[side] = True
    return Minimum(value, inside)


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
