"""The functions that describe a graph's cuts without storing them."""

from typing import Unpack

from cutstore.analysis.cactus import Cactus
from cutstore.analysis.cut_tree import CutTree
from cutstore.errors import InputError
from cutstore.formats.options import ReadOptions, checked
from cutstore.formats.read import GraphLike, read_quietly
from cutstore.model.graph import warn_of_reading
from cutstore.model.notes import raise_warnings, warning
from cutstore.query.scope import stranded_remark
from cutstore.query.stored_graph import Origin
from cutstore.runtime.workers import Progress
from cutstore.solver.cactus import solve_cactus
from cutstore.solver.connectivity import require_connected, require_two_vertices
from cutstore.solver.cut_tree import solve_cut_tree
from cutstore.store import CutStore, stored_graph


def cut_tree(
    graph: GraphLike | CutStore, *, progress: Progress | None = None, **reading: Unpack[ReadOptions]
) -> CutTree:
    """A Gomory-Hu tree, which has a minimum cut for every pair of vertices.

    `graph` is a store, or anything that `read_graph` takes with the options in `reading`. It may be
    disconnected. A store's supply plays no part. `progress` is as for `build`.

    >>> cut_tree([("a", "b", 3), ("b", "c", 1), ("c", "a", 2)]).value("a", "b")
    4
    """
    origin = _origin_of(graph, reading)
    solved = solve_cut_tree(origin.graph, progress)
    raise_warnings(solved.notes)
    return CutTree(origin, solved)


def cactus(
    graph: GraphLike | CutStore, *, progress: Progress | None = None, **reading: Unpack[ReadOptions]
) -> Cactus:
    """All the minimum cuts of a connected graph, in space linear in its vertices.

    The arguments are those of `cut_tree`. A store's supply is joined into one node. Its bound and
    its pair play no part.

    >>> cactus([(v, (v + 1) % 100) for v in range(100)]).count
    4950
    """
    origin = _origin_of(graph, reading)
    if not isinstance(graph, CutStore):
        require_connected(origin.graph)
    return Cactus(origin, solve_cactus(origin.graph, progress))


def _origin_of(source: GraphLike | CutStore, reading: ReadOptions) -> Origin:
    if isinstance(source, CutStore):
        if checked(reading):
            raise InputError("A store has been read already. Leave out the options for reading.")
        stored_graph(source).file.check_open()
        if stranded := stranded_remark(stored_graph(source)):
            raise_warnings([warning(f"{stranded} This result does not count what is stranded.")])
        return stored_graph(source).origin
    graph = read_quietly(source, reading, in_use=[])
    if graph is not source:
        warn_of_reading(graph, depth=1)
    require_two_vertices(graph)
    return Origin(graph, graph.path, graph.history)
