"""One minimum cut by flows: from each node to those that rank before it, under a falling bound.

Where degrees are high the paths are short, and this takes about O(m log n), while a proof by trees
takes a tree for every few units of the degree.
"""

import numpy as np

from cutstore.algorithms.edge_sets import EdgeSets
from cutstore.algorithms.flow.bonds import Goal
from cutstore.algorithms.flow.cycle_marks import breadth_first
from cutstore.algorithms.flow.ranking import Ranked, at_random, ranked_arcs
from cutstore.algorithms.flow.tasks import Searchers
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Flags, Int32s
from cutstore.runtime.workers import Workers


def smallest_by_flows(
    network: Network, bound: int, seed: int, budget: int, workers: Workers, stage: str
) -> list[tuple[int, Int32s]] | None:
    """Values and sides, with the smallest cut if any is within the bound. None past `budget`."""
    goal = Goal(bound, budget, tighten=True)
    for swept in (True, False):
        order = breadth_first(network) if swept else at_random(network, seed)
        arcs = ranked_arcs(network, np.zeros(network.size, np.int32), bound, order)
        unmarked = np.zeros((0, 2), np.int64)
        ranked = Ranked(arcs, network.arc_weights, network.arc_edges, arcs.ranks > 0, unmarked, 0)
        if (found := _search_all(Searchers(ranked, swept), goal, workers, stage)) is not None:
            return found
    return None


def _search_all(
    searchers: Searchers, goal: Goal, workers: Workers, stage: str
) -> list[tuple[int, Int32s]] | None:
    spans, found, spent = searchers.spans(workers.count), [], 0
    with workers.run(stage, _smallest, (searchers, goal), spans) as results:
        for cut, work in results:
            spent += work
            if spent > goal.budget:
                return None
            found += [(int(value), cut.edges.copy()) for value in cut.values]
    return found


def _smallest(stop: Flags, shared: tuple[Searchers, Goal], roots: range) -> tuple[EdgeSets, int]:
    searchers, goal = shared
    return searchers.search(stop, roots, goal, 1)
