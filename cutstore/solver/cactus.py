"""From a connected graph to the nested sets that hold all its minimum cuts."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.contraction import contract
from cutstore.algorithms.structures.nesting import Nesting, UnclearTieError, nested_cuts
from cutstore.build_options import BuildOptions
from cutstore.errors import InputError
from cutstore.model.graph import Graph, anchored
from cutstore.model.weights import TOLERANCE, Number
from cutstore.runtime.workers import Progress, Workers
from cutstore.solver.options import check_options, thread_count
from cutstore.solver.problem import crossing_units, scaled_minimum, scaled_problem


class SolvedCactus(NamedTuple):
    """λ and the sets, whose `homes` go by the graph's vertices."""

    value: Number
    nesting: Nesting


def solve_cactus(graph: Graph, progress: Progress | None) -> SolvedCactus:
    """Any supply is joined into one node. The graph's pair plays no part."""
    joined, vertex_of = anchored(replace(graph, pair=None))
    with Workers(thread_count(None), progress=progress) as workers:
        minimum = scaled_minimum(joined, seed=0, workers=workers)
    if minimum.value == math.inf:
        zero, homes = np.zeros(1, np.int64), np.zeros(graph.vertex_count, np.int64)
        return SolvedCactus(math.inf, Nesting(zero, np.zeros(1, bool), homes, zero, zero + 1))
    problem = scaled_problem(joined, minimum, check_options(BuildOptions()))
    network, node_of = contract(problem.network, problem.bound)
    least = crossing_units(problem.network, minimum.inside)
    try:
        nesting = nested_cuts(network, least, problem.bound, progress)
    except UnclearTieError:
        raise InputError(
            f"Some cuts differ from the minimum by about {TOLERANCE:g} of it. That is too much for "
            "a sure tie and too little to tell them apart, so they may not form a cactus. Round "
            "the weights to fewer digits, or list the cuts with build-index."
        ) from None
    return SolvedCactus(minimum.value, nesting._replace(homes=nesting.homes[node_of[vertex_of]]))
