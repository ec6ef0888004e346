"""From a connected graph and options to the records of its store."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cutstore.errors import TooManyError
from cutstore.model.arrays import Array, Int64s
from cutstore.model.graph import Graph, anchored, demand_units
from cutstore.model.series import Series
from cutstore.model.sides import SideSums
from cutstore.model.weights import Number
from cutstore.runtime.workers import Workers
from cutstore.solver.enumeration import Enumeration, enumerate_cuts
from cutstore.solver.families import FamilySearch
from cutstore.solver.options import Options
from cutstore.solver.ordering import in_store_order
from cutstore.solver.problem import scaled_minimum, scaled_problem
from cutstore.solver.smallest import Search, enumerate_smallest
from cutstore.solver.too_many import too_many


class Solution(NamedTuple):
    """The cuts in the order of the store, and what was learnt on the way. It holds no network."""

    min_value: Number
    max_value: Fraction
    tolerance: float
    failure_probability: float
    found: Enumeration
    sizes: Array
    lost: Int64s | None  # in units of demand
    series: Series | None  # if each record stands for a family


def solve(graph: Graph, options: Options, workers: Workers) -> Solution:
    """Joins any supply into one vertex, finds λ, enumerates and sorts."""
    joined, vertex_of = anchored(graph)
    minimum = scaled_minimum(joined, options.seed, workers, options.failure_probability / 2)
    search: Search = enumerate_cuts
    families = None
    if options.families:
        demand = np.bincount(vertex_of, demand_units(graph)).astype(np.int64)
        families = FamilySearch(joined, demand)
        search = families.enumerate
    try:
        most = math.inf if options.max_value is None else options.max_value
        if options.smallest is not None and minimum.value < most:
            problem, found = enumerate_smallest(
                joined, minimum, options, options.smallest, workers, search
            )
        else:
            problem = scaled_problem(joined, minimum, options)
            found = search(joined, problem, options, workers)
    except TooManyError as error:
        raise too_many(joined, options, minimum.value, error.args[0]) from None
    node_of, series = found.node_of[vertex_of], families.series if families else None
    records, sizes, lost = in_store_order(found.records, SideSums(graph, node_of, found.forest))
    risk = minimum.failure_probability + found.plan.failure_probability
    found = found._replace(node_of=node_of, records=records)
    return Solution(
        minimum.value, problem.max_value, problem.tolerance, risk, found, sizes, lost, series
    )
