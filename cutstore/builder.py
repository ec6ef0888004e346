"""`build`, which reads a graph and stores its cuts, and `min_cut`, which finds just one."""

import os
import warnings
from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from cutstore.build_options import DEFAULT_MAX_CUTS, BuildOptions, ByName, Demand, Supply
from cutstore.errors import CutstoreWarning, TooManyCutsError
from cutstore.formats.options import ReadOptions
from cutstore.formats.read import GraphLike, read_quietly, source_path
from cutstore.model.arrays import Flags
from cutstore.model.editing import induced
from cutstore.model.graph import (
    Graph,
    anchored,
    warn_of_reading,
)
from cutstore.model.labels import Label
from cutstore.model.min_cut import MinCut, cut_around
from cutstore.model.notes import raise_warnings
from cutstore.model.weights import Number, Quantity, as_given
from cutstore.preparation import pair_of, with_pair, with_roles
from cutstore.roles.columns_in_use import read_for_build
from cutstore.runtime.memory import out_of_memory
from cutstore.runtime.stages import READING
from cutstore.runtime.workers import Progress, Workers
from cutstore.solver.connectivity import components
from cutstore.solver.options import check_options, thread_count
from cutstore.solver.problem import scaled_minimum
from cutstore.storage.destination import StoreDestination
from cutstore.store import CutStore
from cutstore.storing import store_cuts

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
        smallest: This many of the smallest cuts, and every tie with the last. With `max_value`,
            none of them is above that.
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
        valves: A file or a DataFrame with a `link` and a `node` for each isolation valve, or "auto"
            for a water network's throttle control valves. Each segment between them is a group.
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
    locals().clear()  # before Python 3.13, that copy would keep the input alive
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
                warn_of_reading(read)
            graph = with_roles(read, options, reading)
            raise_warnings(graph.history[len(read.history) :])
            del read
            return CutStore(store_cuts(graph, options, workers, destination))
    except MemoryError:
        raise TooManyCutsError(out_of_memory(workers.stage)) from None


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
    source, graph = graph, read_quietly(graph, reading, in_use=[])
    if graph is not source:
        warn_of_reading(graph)
    count, component = components(graph)
    if separating is not None:
        one, other = pair_of(graph, separating)
        value, inside = as_given(0, graph.whole), component == component[other]
        if inside[one]:
            value, side = _minimum(with_pair(induced(graph, inside), separating, graph), threads)
            inside[np.flatnonzero(inside)] = side
    else:
        value, inside = as_given(0, graph.whole), component == np.bincount(component).argmin()
        if count == 1:
            value, inside = _minimum(graph, threads)
        inside = ~inside if 2 * np.count_nonzero(inside) > len(inside) else inside
    return cut_around(graph, inside, value)


def _minimum(graph: Graph, threads: int | None) -> tuple[Number, Flags]:
    numbered, number = anchored(graph)
    try:
        with Workers(thread_count(threads)) as workers:
            minimum = scaled_minimum(numbered, 0, workers)
    except MemoryError:
        raise MemoryError(out_of_memory("Finding the minimum cut")) from None
    return minimum.value, minimum.inside[number]
