"""Every cut within the bound, as records in no particular order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms import costs
from cutstore.algorithms.contraction import contract
from cutstore.algorithms.crossings import crossing_sums
from cutstore.algorithms.flow.pair import enumerate_between
from cutstore.algorithms.flow.search import Prepared, enumerate_by_flows, prepare
from cutstore.algorithms.flow.tasks import BREADTH_FIRST, UNLIMITED
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.greedy import Packing
from cutstore.algorithms.packing.planning import Plan, certified_plan, least_hopeful_k
from cutstore.algorithms.packing.sampling import log_cut_count, sampled_plan
from cutstore.algorithms.packing.trees import as_forest
from cutstore.algorithms.query import Query, cuts_that_fit
from cutstore.algorithms.treefix.lower_bound import surely_exceeds
from cutstore.algorithms.treefix.search import enumerate_by_trees
from cutstore.errors import InputError, TooManyError, flag
from cutstore.model.arrays import Array, Flags, Int32s
from cutstore.model.graph import Graph
from cutstore.model.records import Forest, Records, concatenate
from cutstore.model.weights import FixedPoint, from_units, rounded
from cutstore.runtime.memory import usable_bytes
from cutstore.runtime.stages import CutStage
from cutstore.runtime.workers import Workers
from cutstore.solver.options import Options
from cutstore.solver.problem import Problem

_MOST_RECORDS = 2_000_000_000  # rows and places in the hash are 32-bit


class OutOfReachError(InputError):
    """The method that was asked for would not finish."""


class Enumeration(NamedTuple):
    """The cuts, with values in the user's units, and how they were found."""

    node_of: Int32s  # by vertex: its node in the contracted network
    forest: Forest
    records: Records
    plan: Plan
    method: str


@dataclass(frozen=True)
class _Methods:
    """The ways to enumerate the cuts of one network."""

    network: Network
    problem: Problem
    options: Options
    workers: Workers

    def between(self, target: int, query: Query) -> tuple[Plan, tuple[Forest, Records]]:
        """The cuts that separate node 0 from the target."""
        if self.options.method == "treefix":
            raise OutOfReachError(
                f"Only flows can list the cuts between two vertices. Leave {flag('method')} out."
            )
        seed, least = self.options.seed, self.problem.min_value
        tree = Packing(self.network, seed).grow()
        found = enumerate_between(self.network, target, tree, query, least, seed, self.workers)
        return Plan([tree], found[1].edges.shape[1]), found

    def first_attempt(self, stop: Flags) -> Callable[[], Prepared]:
        """The flows' first attempt. If flows are likely, a spare thread prepares it until `stop`.

        Beyond the minimum cuts a breadth-first ranking saves little, and is often given up.
        """
        network, problem, method = self.network, self.problem, self.options.method
        attempt = BREADTH_FIRST if problem.bound <= problem.min_value else 0
        first = partial(prepare, stop, network, problem.bound, self.options.seed, attempt)
        k = min(least_hopeful_k(network, problem.bound, problem.min_value), network.size - 1)
        expensive = costs.scan_cost(network, k) > costs.least_flow_cost(network)
        likely = method == "flow" or (method == "auto" and expensive)
        return self.workers.start(first) if likely else first

    def plan(self) -> Plan:
        """The trees to use: sampled ones if the user allows that, or else certified ones."""
        network, bound, least = self.network, self.problem.bound, self.problem.min_value
        risk = self.options.failure_probability / 2  # the other half may have gone into finding λ
        if risk:
            log_cuts = log_cut_count(network.size, bound, least)
            rng = np.random.default_rng([self.options.seed, 0])
            if plan := sampled_plan(network, bound, least, log_cuts, risk, rng, self.workers):
                return plan
        return certified_plan(network, bound, least, self.options.seed, self.workers)

    def search(
        self, attempt: Callable[[], Prepared], plan: Plan, query: Query
    ) -> tuple[str, tuple[Forest, Records]]:
        """Runs the chosen method. For "auto", flows get as long as the scans are known to take.

        The cost of flows depends on the cuts, so it cannot be told in advance. This way a build
        takes at most a small multiple of the better method's time.
        """
        network, workers, least = self.network, self.workers, self.problem.min_value
        method, seed = self.options.method, self.options.seed
        foreseeable = not query.minimal and query.bound >= 2 * least and plan.k > 1
        if foreseeable and surely_exceeds(network, plan.trees[0], query.bound, query.limit):
            raise TooManyError
        scanning = len(plan.trees) * costs.scan_cost(network, plan.k)
        in_reach = scanning <= costs.REACH * workers.count
        if method == "treefix" and not in_reach:
            raise OutOfReachError(
                f"The treefix method is out of reach: it would try every {plan.k} of "
                f"{network.size - 1:,} tree edges. Use {flag('method', 'auto')} or "
                f"{flag('method', 'flow')}, or lower the bound."
            )
        racing = method == "auto" and in_reach
        if method != "treefix" and not (racing and scanning <= costs.least_flow_cost(network)):
            budget = int(scanning / costs.FLOW_STEP) if racing else UNLIMITED
            if found := enumerate_by_flows(
                network, attempt, plan.trees, query, least, seed, workers, budget
            ):
                return "flow", found
        return "treefix", enumerate_by_trees(network, plan.trees, query, seed, workers)


def enumerate_cuts(
    graph: Graph, problem: Problem, options: Options, workers: Workers
) -> Enumeration:
    """Contracts, packs and enumerates. Raises TooManyError with the limit that was passed."""
    workers.report("Contracting")
    below_minimum = problem.bound < problem.min_value
    # Flows are prepared during the contraction, and told to stop if it changes the network.
    stop_preparing = np.zeros(1, bool)
    if graph.pair is None and not below_minimum:
        attempt = _Methods(problem.network, problem, options, workers).first_attempt(stop_preparing)
    contracted, node_of = contract(problem.network, 0 if below_minimum else problem.bound)
    stop_preparing[0] = contracted is not problem.network
    if contracted.size == 1:
        return Enumeration(node_of, as_forest([], 1), concatenate([]), Plan([], 0), "none")
    memory = usable_bytes()
    limit = min(options.max_cuts, cuts_that_fit(memory, 1), _MOST_RECORDS)
    query = Query(contracted.size, problem.bound, limit, options.minimal, memory=memory)
    methods = _Methods(contracted, problem, options, workers)
    try:
        if graph.pair is not None:
            target, method = int(node_of[graph.pair[1]]), "flow"
            plan, (forest, records) = methods.between(target, query)
        else:
            if contracted is not problem.network:
                attempt = methods.first_attempt(stop=np.zeros(1, bool))
            plan = methods.plan()
            minimal = options.minimal and problem.bound >= 2 * problem.min_value
            query = query._replace(k=plan.k, minimal=minimal)
            method, (forest, records) = methods.search(attempt, plan, query)
    except TooManyError as error:
        raise TooManyError(min((limit, *error.args))) from None
    workers.report(CutStage.SORTING)
    values = user_values(graph, problem.fixed, node_of, forest, records)
    return Enumeration(node_of, forest, records._replace(values=values), plan, method)


def user_values(
    graph: Graph, fixed: FixedPoint, node_of: Int32s, forest: Forest, records: Records
) -> Array:
    """The cuts' values in the user's units. If weights were rounded, it adds up the originals."""
    if fixed.exact:
        return from_units(records.values, fixed.exponent)
    ends = node_of[graph.sources], node_of[graph.targets]
    sums, exact = crossing_sums(forest, records, *ends, graph.weights.astype(float), graph.weights)
    if graph.weights.dtype.kind == "i" and sums.max(initial=0) < 9.2e18:
        return exact
    distinct, index = np.unique(sums, return_inverse=True)
    return np.array([rounded(value) for value in distinct.tolist()])[index]
