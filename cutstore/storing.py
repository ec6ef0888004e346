"""From a graph to a store: contract → pack → enumerate → index → write."""

import json
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from cutstore import storage
from cutstore.algorithms.crossings import crossing_edges
from cutstore.index.hash_builder import index_families, index_records
from cutstore.index.perfect_hash import PerfectHash
from cutstore.model.arrays import Array, Hashes
from cutstore.model.graph import (
    Graph,
    demand_units,
)
from cutstore.model.labels import pick, to_json
from cutstore.model.ragged import Ragged
from cutstore.model.records import Forest, Records
from cutstore.model.series import NO_CLASS, Series, member_counts
from cutstore.model.weights import as_given, to_number
from cutstore.runtime.workers import Workers
from cutstore.solver.options import Options
from cutstore.solver.solve import Solution, solve
from cutstore.storage.contents import Contents
from cutstore.storage.destination import StoreDestination
from cutstore.storage.facts import Facts
from cutstore.storage.graph_arrays import (
    graph_digest,
    graph_to_arrays,
    idle_arrays,
    input_name_arrays,
    role_arrays,
    roles_digest,
    series_arrays,
)
from cutstore.storage.memory import StoreInMemory, cut_arrays
from cutstore.version import __version__


def store_cuts(
    graph: Graph, options: Options, workers: Workers, destination: StoreDestination | None
) -> Contents:
    """For a graph that is connected, or has supply in each part. No destination means memory."""
    arrays = of_graph = graph_to_arrays(graph)
    described = workers.start(lambda: (graph_digest(of_graph), graph.notes))
    solution = solve(graph, options, workers)
    node_of, forest, records, *_ = solution.found
    index: Callable[[], tuple[Hashes, PerfectHash]] = partial(
        index_records, forest, records, options.seed
    )
    if (series := solution.series) is not None:
        ends = node_of[graph.sources], node_of[graph.targets]
        index = partial(index_families, forest, records, series, ends, options.seed)
        arrays = arrays | series_arrays(
            series, _members(series, forest, records, ends), records.values
        )
    if destination is not None:  # it is made while the rows are written
        index = workers.start(index)
    roles = role_arrays(graph, solution.lost)
    facts = _facts(graph, [described()[0], roles_digest(roles)], options, solution)
    arrays = arrays | roles | input_name_arrays(graph) | idle_arrays(graph.idle)
    arrays |= cut_arrays(node_of, forest, records.values)
    contents = StoreInMemory(facts, arrays, records, solution.sizes, index)
    if destination is None:
        return contents
    return storage.writer.write(contents, destination, workers.report)


def _members(series: Series, forest: Forest, records: Records, ends: tuple[Array, Array]) -> Array:
    """For each stored cut, how many cuts follow from exchanging its edges for others in series.

    That is the size of its family. A class is a set of equal edges in series, and only classes of
    several edges matter. The counts are Python integers, since they can pass 64 bits.
    """
    rows = np.flatnonzero((series.sizes[series.classes] > 1) & (series.classes != NO_CLASS))
    if not len(rows):
        return np.ones(len(records.trees), np.int64)
    offsets, edges = crossing_edges(forest, records, *(each[rows] for each in ends))
    counts, several = np.ones(len(records.trees), object), np.flatnonzero(np.diff(offsets))
    classes = series.classes_of(Ragged(offsets, rows[edges]).take(several))
    counts[several] = member_counts(series.sizes, classes)
    return counts


def _facts(graph: Graph, digests: list[str], options: Options, solution: Solution) -> Facts:
    found, risk = solution.found, solution.failure_probability
    values = found.records.values
    min_value = as_given(values[0].item(), graph.whole) if len(values) else solution.min_value
    max_value = to_number(solution.max_value, graph.whole)
    request = (
        {"alpha": str(options.alpha)} if options.alpha else {"max_value": str(solution.max_value)}
    )
    if options.smallest:
        request["smallest"] = str(options.smallest)
    if options.smallest and options.max_value is not None:
        request["smallest_up_to"] = str(options.max_value)
    if options.min_probability:
        request["min_probability"] = str(options.min_probability)
    return Facts(
        version=__version__,
        vertices=graph.vertex_count,
        edges=graph.edge_count,
        weight=graph.weight_name,
        integer_weights=graph.whole,
        end_columns=None if graph.end_columns is None else list(graph.end_columns),
        own_ids=graph.own_ids,
        notes=list(graph.notes),
        graph_digest=digests[0],
        roles_digest=digests[1],
        supply=0 if graph.supply is None else int(graph.supply.sum()),
        separating=graph.pair and json.loads(to_json(pick(graph.labels, np.array(graph.pair)))),
        demand=graph.demand_scale.amount(int(demand_units(graph).sum())),
        demand_exponent=graph.demand_scale.exponent,
        demand_unit=graph.demand_scale.unit,
        request=request,
        min_cut_value=min_value,
        max_value=math.inf if options.alpha and min_value == math.inf else max_value,
        alpha=float(options.alpha or max_value / min_value),
        tolerance=solution.tolerance,
        cuts=len(values),
        minimal=options.minimal,
        certified=not risk,
        failure_probability=risk,
        method=found.method,
        kernel_vertices=found.forest.ends.shape[1],
        trees_packed=len(found.plan.trees),
        trees_kept=len(found.forest.ends),
        k=found.plan.k,
        record_width=found.records.edges.shape[1],
        seed=options.seed,
        families=options.families,
        groups_hold_vertices=graph.vertex_groups is not None or graph.valves is not None,
        changes=list(graph.changes),
        input_notes=graph.input_notes,
    )
