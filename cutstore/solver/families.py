"""One record for each family of minimal cuts, that of the member which loses most."""

from dataclasses import replace

import numpy as np

from cutstore.algorithms.crossings import crossing_edges
from cutstore.algorithms.disjoint_sets import components, singletons
from cutstore.algorithms.network import quotient
from cutstore.algorithms.packing.planning import Plan
from cutstore.algorithms.series import WorstMembers, as_records, find_series
from cutstore.model.arrays import Array, Int64s
from cutstore.model.graph import Graph
from cutstore.model.ragged import Ragged
from cutstore.model.records import concatenate, without_unused_trees
from cutstore.model.series import NO_CLASS
from cutstore.runtime.workers import Workers
from cutstore.solver.enumeration import Enumeration, enumerate_cuts, too_many, user_values
from cutstore.solver.options import Options
from cutstore.solver.problem import Problem


class Families:
    """For a graph with all its supply joined into vertex 0, and with this demand by vertex."""

    def __init__(self, graph: Graph, demand: Int64s) -> None:
        self.series, self._forest = find_series(
            graph.vertex_count, graph.sources, graph.targets, graph.weights
        )
        end_positions = self._forest.positions[0][graph.sources]
        self._worst = WorstMembers(self.series, self._forest, end_positions, demand)

    def enumerate(
        self, graph: Graph, problem: Problem, options: Options, workers: Workers
    ) -> Enumeration:
        """As `enumerate_cuts`. Beside the search's families, each class has that of its pairs."""
        series, forest, node_of = self.series, self._forest, singletons(graph.vertex_count)
        cuts, values, plan, method = self._search(graph, problem, options, workers)
        several = np.flatnonzero(series.firsts != series.lasts)
        units = 2 * problem.fixed.units[series.firsts[several]]
        several, units = several[units <= problem.bound], units[units <= problem.bound]
        if len(values) + len(several) > options.max_cuts:
            raise too_many(options, options.max_cuts)
        ends = np.column_stack((series.firsts[several], series.lasts[several])).ravel()
        pairs = as_records(series, Ragged(2 * np.arange(len(units) + 1), ends), units)
        pairs = pairs._replace(values=user_values(graph, problem, node_of, forest, pairs))
        records = concatenate([as_records(series, self._worst.of(cuts), values), pairs])
        return Enumeration(node_of, *without_unused_trees(forest, records), plan, method)

    def _search(
        self, graph: Graph, problem: Problem, options: Options, workers: Workers
    ) -> tuple[Ragged, Array, Plan, str]:
        """The minimal cuts' edges and values, once each class is contracted to its first edge."""
        classes, kept = self.series.classes, self.series.firsts[1:]
        spare = classes != NO_CLASS
        spare[kept] = False
        count, node_of = components(graph.vertex_count, graph.sources[spare], graph.targets[spare])
        if count == 1:
            return Ragged.singles(kept[:0]), np.zeros(0, np.int64), Plan([], 0), "none"
        ends = node_of[graph.sources], node_of[graph.targets]
        short = replace(graph, labels=np.arange(count), sources=ends[0], targets=ends[1])
        network = quotient(problem.network, node_of, count)
        found = enumerate_cuts(short, problem._replace(network=network), options, workers)
        tails, heads = (found.node_of[each[kept]] for each in ends)
        offsets, edges = crossing_edges(found.forest, found.records, tails, heads)
        return Ragged(offsets, kept[edges]), found.records.values, found.plan, found.method
