"""From a connected graph and options to the records of its store."""

import math
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Int64s
from cutstore.model.graph import Graph, anchored, demand_units
from cutstore.model.series import Series
from cutstore.model.sides import SideSums
from cutstore.runtime.workers import Workers
from cutstore.solver.enumeration import Enumeration, enumerate_cuts
from cutstore.solver.families import Families
from cutstore.solver.options import Options
from cutstore.solver.ordering import in_store_order
from cutstore.solver.problem import Problem, ScaledMinimum, scaled_minimum, scaled_problem
from cutstore.solver.smallest import Search, enumerate_smallest


class Solution(NamedTuple):
    """The cuts in the order of the store, and what was learnt on the way."""

    minimum: ScaledMinimum
    problem: Problem
    found: Enumeration
    sizes: Array
    lost: Int64s | None  # in units of demand
    series: Series | None  # if each record stands for a family


def solve(graph: Graph, options: Options, workers: Workers) -> Solution:
    """Joins any supply into one vertex, finds λ, enumerates and sorts."""
    joined, vertex_of = anchored(graph)
    minimum = scaled_minimum(joined, options.seed, workers, options.failure_probability / 2)
    search: Search = enumerate_cuts
    series = None
    if options.families:
        demand = np.bincount(vertex_of, demand_units(graph)).astype(np.int64)
        families = Families(joined, demand)
        search, series = families.enumerate, families.series
    if options.smallest is not None and minimum.value < math.inf:
        problem, found = enumerate_smallest(
            joined, minimum, options, options.smallest, workers, search
        )
    else:
        problem = scaled_problem(joined, minimum, options)
        found = search(joined, problem, options, workers)
    node_of = found.node_of[vertex_of]
    records, sizes, lost = in_store_order(found.records, SideSums(graph, node_of, found.forest))
    return Solution(
        minimum, problem, found._replace(node_of=node_of, records=records), sizes, lost, series
    )
