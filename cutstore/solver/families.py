"""One record for each family of minimal cuts, that of the member which loses most."""

import itertools
from dataclasses import replace

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import components, singletons
from cutstore.algorithms.connectivity.series import WorstMembers, as_records, find_series
from cutstore.algorithms.crossings import crossing_edges
from cutstore.algorithms.network import from_edges, quotient
from cutstore.algorithms.packing.greedy import Packing
from cutstore.algorithms.packing.planning import Plan
from cutstore.algorithms.packing.trees import as_forest, rooted
from cutstore.errors import TooManyError
from cutstore.model.arrays import Array, Int32s, Int64s
from cutstore.model.graph import Graph
from cutstore.model.ragged import Ragged
from cutstore.model.records import Records, concatenate, without_unused_trees
from cutstore.model.series import NO_CLASS
from cutstore.runtime.workers import Workers
from cutstore.solver.enumeration import Enumeration, enumerate_cuts, user_values
from cutstore.solver.options import Options
from cutstore.solver.problem import Problem


class FamilySearch:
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
        if (series.firsts == series.lasts).all():
            return self._in_one_tree(graph, enumerate_cuts(graph, problem, options, workers))
        cuts, values, plan, method = self._search(graph, problem, options, workers)
        several = np.flatnonzero(series.firsts != series.lasts)
        units = 2 * problem.fixed.units[series.firsts[several]]
        several, units = several[units <= problem.bound], units[units <= problem.bound]
        if len(values) + len(several) > options.max_cuts:
            raise TooManyError(options.max_cuts)
        ends = np.column_stack((series.firsts[several], series.lasts[several])).ravel()
        pairs = as_records(series, Ragged(2 * np.arange(len(units) + 1), ends), units)
        pairs = pairs._replace(values=user_values(graph, problem.fixed, node_of, forest, pairs))
        records = concatenate([as_records(series, self._worst.of(cuts), values), pairs])
        return Enumeration(node_of, *without_unused_trees(forest, records), plan, method)

    def _in_one_tree(self, graph: Graph, found: Enumeration) -> Enumeration:
        """With no edges in series, each cut is a family, and any tree can hold the records.

        So the tree that owns the most is extended to all the vertices, and only the records of the
        other trees need their edges found.
        """
        records, ends = found.records, found.node_of[graph.ends]
        if not len(records.trees):
            return found._replace(
                node_of=singletons(graph.vertex_count), forest=as_forest([], graph.vertex_count)
            )
        main, live = int(np.bincount(records.trees).argmax()), np.flatnonzero(graph.live)
        places = np.sort(found.forest.positions[main][ends[live]])
        depths = _depths(found.forest.ends[main])[places]
        is_below = (places[:, 1] < found.forest.ends[main][places[:, 0]]) | (places[:, 0] == 0)
        to_parent = is_below & (depths[:, 1] == depths[:, 0] + 1)
        # First each node's own vertices are joined, and then the nodes as in that tree.
        ranks = np.where(places[:, 0] == places[:, 1], 3, 1 + to_parent)
        network = from_edges(graph.vertex_count, graph.sources[live], graph.targets[live], ranks)
        tree = rooted(network, Packing(network, seed=0).grow())  # a heaviest spanning tree
        rows, positions = live[tree.edges[1:]], np.zeros(graph.edge_count, np.int64)
        positions[rows] = np.arange(1, graph.vertex_count)
        self.series = self.series._replace(positions=positions)

        moved, (uppers, lowers) = (
            np.zeros(found.forest.ends.shape[1], np.int32),
            places[tree.edges[1:]].T,
        )
        moved[lowers[uppers != lowers]] = positions[rows[uppers != lowers]]
        own, others = records, records.take(np.flatnonzero(records.trees != main))
        if len(others.trees):
            own = records.take(np.flatnonzero(records.trees == main))
        offsets, crossing = crossing_edges(found.forest, others, *ends[rows].T)
        parts = [
            Records(np.zeros_like(own.trees), _rising(moved[own.edges]), own.values),
            as_records(self.series, Ragged(offsets, rows[crossing]), others.values),
        ]
        forest = as_forest([tree], graph.vertex_count)
        return found._replace(
            node_of=singletons(graph.vertex_count), forest=forest, records=concatenate(parts)
        )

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


def _depths(ends: Array) -> Int64s:
    """By position in a tree, given where each subtree ends."""
    closed = np.cumsum(np.bincount(ends[1:], minlength=len(ends) + 1))[:-1]
    return np.arange(len(ends)) - closed


def _rising(edges: Int32s) -> Int32s:
    """Sorts each row in place, with the padding last. It goes by columns, since rows are short."""
    keys = edges.view(np.uint32)
    keys -= np.uint32(1)  # which turns the padding into the largest number
    for last in range(edges.shape[1] - 1, 0, -1):
        for left, right in itertools.pairwise(keys.T[: last + 1]):
            left[:], right[:] = np.minimum(left, right), np.maximum(left, right)
    keys += np.uint32(1)
    return edges
