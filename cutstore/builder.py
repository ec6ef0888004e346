"""The build: read → contract → pack → enumerate → index → write. And `min_cut`, its first step."""

import json
import math
import os
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from cutstore import storage
from cutstore.algorithms.crossings import crossing_edges
from cutstore.analysis.outages.capacity import intact_warning
from cutstore.build_options import DEFAULT_MAX_CUTS, BuildOptions, ByName, Demand, Supply
from cutstore.errors import CutstoreWarning, InputError, TooManyCutsError
from cutstore.formats.options import ReadOptions
from cutstore.formats.read import GraphLike, read_graph, source_path
from cutstore.index.hash_builder import index_families, index_records
from cutstore.index.perfect_hash import PerfectHash
from cutstore.model.arrays import Flags, Hashes
from cutstore.model.graph import (
    Graph,
    anchored,
    crossing,
    demand_units,
    edges_at,
    induced,
    with_bends,
    with_edges,
    with_note,
)
from cutstore.model.labels import Label, as_list, pick, to_json, vertex_pair
from cutstore.model.min_cut import MinCut
from cutstore.model.notes import raise_warnings
from cutstore.model.series import member_counts
from cutstore.model.weights import Number, Quantity, as_given, to_number
from cutstore.roles.columns_in_use import read_for_build, with_mirrors_checked
from cutstore.roles.demand import with_demand
from cutstore.roles.groups import with_groups
from cutstore.roles.limits import with_limits
from cutstore.roles.supply import with_one_way_warning, with_supply
from cutstore.roles.unavailability import weighted_by_chance, with_probabilities
from cutstore.roles.valves import with_segments, with_valves
from cutstore.runtime.memory import out_of_memory
from cutstore.runtime.stages import READING
from cutstore.runtime.workers import Progress, Workers
from cutstore.solver.connectivity import components, connected, segments
from cutstore.solver.options import Options, check_options, thread_count
from cutstore.solver.problem import scaled_minimum
from cutstore.solver.solve import Solution, solve
from cutstore.solver.zones import with_zones
from cutstore.storage.destination import StoreDestination
from cutstore.storage.facts import Facts
from cutstore.storage.graph_arrays import (
    graph_digest,
    graph_to_arrays,
    input_name_arrays,
    role_arrays,
    series_arrays,
)
from cutstore.storage.memory import StoreInMemory, cut_arrays
from cutstore.store import CutStore
from cutstore.version import __version__

if TYPE_CHECKING:
    from distributed import Client


def build(
    graph: GraphLike,
    path: str | os.PathLike[str] | None = None,
    *,
    alpha: Quantity | None = None,
    max_value: Quantity | None = None,
    smallest: int | None = None,
    min_probability: Quantity | None = None,
    unavailability: Quantity | None = None,
    vertex_unavailability: ByName | None = None,
    group_unavailability: ByName | None = None,
    availability: Quantity | Mapping[str, Any] | None = None,
    failure_rate: Quantity | Mapping[str, Quantity] | None = None,
    repair_hours: Quantity | Mapping[str, Quantity] | None = None,
    length: str | None = None,
    separating: tuple[Label, Label] | None = None,
    supply: Supply | None = None,
    demand: Demand | None = None,
    supply_limit: ByName | None = None,
    rating: ByName | None = None,
    group: str | None = None,
    valves: Any = None,
    threads: int | None = None,
    seed: int = 0,
    max_cuts: int = DEFAULT_MAX_CUTS,
    overwrite: bool = False,
    largest_component: bool = False,
    method: str = "auto",
    minimal: bool = False,
    families: bool = False,
    failure_probability: float | None = None,
    executor: "Executor | Client | None" = None,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> CutStore:
    """Stores every cut of value at most `alpha` × λ, or at most `max_value`, and opens the store.

    Args:
        graph: Anything that `read_graph` takes. `reading` holds its options.
        path: The file to write. It appears whole or not at all. With none, the store is kept in
            memory.
        alpha: 1 or more, as a number, a Fraction or text such as "4/3". The default is 1.
        max_value: An absolute bound, in place of `alpha`.
        smallest: In place of either, this many of the smallest cuts and every tie with the last.
        min_probability: In place of those, every cut that is at least this likely to be down.
            The weights are then −ln(unavailability).
        unavailability: Each edge's chance of being down, as one number or a column of the edges.
        vertex_unavailability, group_unavailability: The same for those, or a mapping by name.
        availability, failure_rate, repair_hours: Other ways to give it: 1 minus it, or failures a
            year with the hours that each lasts. Each is a number or a column for the edges, or a
            mapping from "edge", "vertex" and "group" to one.
        length: A column of the edges, if their failure rate is for each unit of length. Those
            that have no length fail only if `failure_rate` has the key "no_length".
        separating: Keep only the cuts that part these two vertices. λ is then the least of those.
        supply: Keep the cuts that part something from these vertices. As text it is "auto" for
            what the input declares, "slack" for its reference buses, or a column of the vertices.
        demand: By vertex, or a column of the vertices. By default what the input declares, or 1.
        supply_limit: The most that a supply vertex can give: a number, a column, or a dict by
            vertex. With `supply="auto"` it is by default what the input declares.
        rating: The most that an edge can carry, likewise. Neither changes the stored cuts.
        valves: A file or a DataFrame with a `link` and a `node` for each isolation valve. Each
            segment between the valves becomes a group.
        group: A column of the edges that names their shared risks, for `CutStore.outage`.
        threads: By default one for each core. The records do not depend on it.
        seed: The seed of the random choices. The cuts do not depend on it.
        max_cuts: Raise TooManyCutsError rather than store more than this.
        overwrite: Replace a file that is already at `path`.
        largest_component: Keep the largest component of a disconnected graph, not refuse it.
            With supply, keep every part that has some.
        method: "treefix", "flow" or "auto". All give the same records.
        minimal: Keep only the cuts whose sides are both connected.
        families: Keep one record for the minimal cuts that differ only by exchanging edges of
            equal weight that are in series. `lookup` still finds each of them.
        failure_probability: Builds faster on dense graphs, with at most this probability of
            missing a cut.
        executor: An executor or a Dask client, which runs the enumeration's tasks in place of our
            threads. It is never shut down.
        progress: Called with (stage, steps done, total steps or None).

    Raises:
        CutstoreError: For any bad input. A file at `path` is then left as it was.
    """
    options = check_options(BuildOptions.among(locals()))
    if path == ":memory:":
        message = '":memory:" is taken as the name of a file. For no file, leave the path out.'
        warnings.warn(message, CutstoreWarning, stacklevel=2)
    destination = None if path is None else StoreDestination(path, overwrite, source_path(graph))
    workers = Workers(thread_count(threads), executor, progress)
    try:
        with workers:
            workers.report(READING)
            read = read_for_build(graph, reading, options)
            if not isinstance(graph, Graph):  # its warnings were issued when it was read
                raise_warnings(read.history)
            graph = _with_roles(read, options, reading)
            raise_warnings(graph.history[len(read.history) :])
            arrays = of_graph = graph_to_arrays(graph)
            described = workers.start(lambda: (graph_digest(of_graph), graph.notes))
            solution = solve(graph, options, workers)
            node_of, forest, records, *_ = solution.found
            index: Callable[[], tuple[Hashes, PerfectHash]] = partial(
                index_records, forest, records, options.seed
            )
            if (series := solution.series) is not None:
                ends = node_of[graph.sources], node_of[graph.targets]
                classes = series.classes_of(crossing_edges(forest, records, *ends))
                index = partial(index_families, classes, len(series.firsts), options.seed)
                arrays = arrays | series_arrays(
                    series, member_counts(series.sizes, classes), records.values
                )
            if destination is not None:  # it is made while the rows are written
                index = workers.start(index)
            roles = role_arrays(graph, solution.lost)
            facts = _facts(graph, [described()[0], graph_digest(roles)], options, solution)
            arrays = arrays | roles | input_name_arrays(graph)
            arrays |= cut_arrays(node_of, forest, records.values)
            contents = StoreInMemory(facts, arrays, records, solution.sizes, index)
            if destination is None:
                return CutStore(contents)
            return CutStore(storage.writer.write(contents, destination, workers.report))
    except MemoryError:
        raise TooManyCutsError(out_of_memory(workers.stage)) from None


def _with_roles(read: Graph, options: Options, reading: ReadOptions) -> Graph:
    """The graph that is searched and stored: what was read, with all that the options add to it."""
    graph = with_supply(read, options.supply) if options.separating is None else read
    graph = with_demand(graph, options.demand)
    graph = with_limits(with_mirrors_checked(graph, options), options)
    if options.group is not None:
        graph = with_groups(graph, options.group)
    graph = with_probabilities(graph, options)
    if options.min_probability is not None:
        graph = weighted_by_chance(graph)
    graph = with_one_way_warning(connected(graph, options.largest_component))
    graph = with_zones(with_bends(graph))
    if options.valves is not None:
        graph = with_valves(graph, options.valves, reading)
        graph = with_segments(graph, segments(graph))
    if options.separating is not None:
        graph = _with_pair(graph, options.separating, read)
    return graph if graph.ratings is None else with_note(graph, *intact_warning(graph))


def min_cut(
    graph: GraphLike,
    *,
    separating: tuple[Label, Label] | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> MinCut:
    """Finds one minimum cut, exactly, and writes nothing.

    `graph` and the reading options are those of `read_graph`. A disconnected graph gives the
    value 0 and its smallest component. With `separating`, it is a smallest cut that parts those two
    vertices, and its side holds the second.

    >>> min_cut([("a", "b", 3), ("b", "c", 1), ("c", "a", 2)]).side
    frozenset({'c'})
    """
    graph = read_graph(graph, **reading)
    count, component = components(graph)
    if separating is not None:
        one, other = _pair_of(graph, separating)
        value, inside = as_given(0, graph.whole), component == component[other]
        if inside[one]:
            value, side = _minimum(_with_pair(induced(graph, inside), separating, graph), threads)
            inside[np.flatnonzero(inside)] = side
    else:
        value, inside = as_given(0, graph.whole), component == np.bincount(component).argmin()
        if count == 1:
            value, inside = _minimum(graph, threads)
        inside = ~inside if 2 * np.count_nonzero(inside) > len(inside) else inside
    labels = frozenset(pick(graph.labels, np.flatnonzero(inside)))
    cut = with_edges(graph, crossing(graph, inside))  # a copy, as the input may change meanwhile
    return MinCut(value, labels, partial(edges_at, cut, np.arange(cut.edge_count)))


def _minimum(graph: Graph, threads: int | None) -> tuple[Number, Flags]:
    numbered, number = anchored(graph)
    try:
        with Workers(thread_count(threads)) as workers:
            minimum = scaled_minimum(numbered, 0, workers)
    except MemoryError:
        raise MemoryError(out_of_memory("Finding the minimum cut")) from None
    return minimum.value, minimum.inside[number]


def _pair_of(graph: Graph, labels: tuple[Label, Label]) -> tuple[int, int]:
    return vertex_pair(labels, {label: at for at, label in enumerate(as_list(graph.labels))})


def _with_pair(graph: Graph, labels: tuple[Label, Label], whole: Graph) -> Graph:
    """The graph with the two vertices to separate. It is the part of `whole` that was kept."""
    try:
        return replace(graph, pair=_pair_of(graph, labels))
    except InputError:
        _pair_of(whole, labels)
        raise InputError(
            "The two vertices to separate are not both in the graph's largest component. Choose "
            "two that are, or read only their component."
        ) from None


def _facts(graph: Graph, digests: list[str], options: Options, solution: Solution) -> Facts:
    minimum, problem, found, *_ = solution
    values = found.records.values
    min_value = as_given(values[0].item(), graph.whole) if len(values) else minimum.value
    max_value = to_number(problem.max_value, graph.whole)
    risk = minimum.failure_probability + found.plan.failure_probability
    request = (
        {"alpha": str(options.alpha)} if options.alpha else {"max_value": str(problem.max_value)}
    )
    if options.smallest:
        request["smallest"] = str(options.smallest)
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
        tolerance=problem.tolerance,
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
        groups_hold_vertices=graph.vertex_groups is not None,
    )
