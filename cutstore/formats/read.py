"""Reading graphs from files and from objects in memory."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TypeAlias, Unpack

from cutstore.errors import InputError, faults_in, quote
from cutstore.formats.detect.choice import read_file
from cutstore.formats.detect.registry import format_named
from cutstore.formats.drafts.draft import Draft, to_graph
from cutstore.formats.finish.folding import undirected
from cutstore.formats.finish.in_service import leave_out_inactive
from cutstore.formats.finish.joining import joined_sheets
from cutstore.formats.finish.naming import relabelled
from cutstore.formats.finish.vertex_table import with_vertex_table
from cutstore.formats.objects import read_object
from cutstore.formats.options import ReadOptions, checked
from cutstore.formats.table.cells import workbook
from cutstore.formats.table.sheets import chosen_sheets
from cutstore.formats.text.column_names import columns_named
from cutstore.formats.text.loading import Text, load_file
from cutstore.model.graph import Graph, warn_of_reading, with_note
from cutstore.runtime.memory import out_of_memory
from cutstore.runtime.stages import READING


class _Igraph(Protocol):
    def get_edgelist(self) -> Any: ...


GraphLike: TypeAlias = Graph | str | os.PathLike[str] | Iterable[Any] | _Igraph
# The values of a build's options that may name a column of the edges. With None, any may be used.
InUse: TypeAlias = list[object] | None


def read_graph(path: GraphLike, **options: Unpack[ReadOptions]) -> Graph:
    """Reads a graph from a file, from standard input ("-"), or from an object in memory.

    Objects are networkx and igraph graphs, pandapower, PyPSA and WNTR networks, DataFrames, sparse
    and dense matrices, (m, 2) and (m, 3) arrays, dicts of neighbours, and iterables of (u, v) or
    (u, v, weight).

    Args:
        input_format: Overrides the format that the name and content show.
        source, target, weight, id: A column by name or by number from 1, or an edge attribute.
        label: The attribute that names the vertices.
        vertices: A table with a row for each vertex: a file, a DataFrame, or a sheet's name.
        sheet: The sheet of a workbook that has the edges, or a list of such sheets.
        in_service: The column or attribute that is 0 or false for an edge that is out of service.
            A name also applies to the table of vertices.
        keep_inactive: Keeps the edges that are out of service.
        unweighted: Every edge counts 1.
        duplicates: Whether `u v` and `v u` are "parallel" edges or one edge and its "mirror".
        symmetrize: Folds a directed graph by the "sum", "min" or "max" of the two directions.
        header, separator, decimal, comments, encoding: Settle what a table leaves unclear.

    Raises:
        InputError: If the input is malformed or could mean two different graphs.
    """
    graph = read_quietly(path, options, None)
    if graph is not path:
        warn_of_reading(graph)
    return graph


def read_quietly(path: GraphLike, options: ReadOptions, in_use: InUse) -> Graph:
    """`read_graph`, for a caller that says which columns it uses and issues the warnings."""
    options = checked(options)
    if "input_format" in options:
        options["input_format"] = format_named(options["input_format"]).names[0]
    if isinstance(path, Graph):
        if options:
            raise InputError("This graph has been read already. Give the options to read_graph.")
        return path
    if isinstance(path, str | os.PathLike):
        with faults_in("standard input" if str(Path(path)) == "-" else Path(path)):
            return _read_file(Path(path), options, in_use)
    source = list(path) if isinstance(path, Iterator) else path
    return _with_inactive(partial(_from_object, source), options, in_use)


def source_path(graph: GraphLike) -> Path | None:
    """The file that a graph comes from, if any."""
    if isinstance(graph, str | os.PathLike):
        return Path("/dev/stdin" if str(graph) == "-" else graph)
    return graph.path if isinstance(graph, Graph) else None


def _read_file(path: Path, options: ReadOptions, in_use: InUse) -> Graph:
    try:
        graph = _with_inactive(partial(_from_file, load_file(path)), options, in_use)
        return replace(graph, path=source_path(path.absolute() if str(path) != "-" else path))
    except MemoryError:
        raise MemoryError(out_of_memory(READING)) from None


def _with_inactive(
    read: Callable[[ReadOptions, InUse], Graph], options: ReadOptions, in_use: InUse
) -> Graph:
    """If edges were left out and a store may be built, the input is also read with those edges.

    That reading decides nothing about the graph, and the graph is good even if that one fails.
    """
    graph = read(options, in_use)
    if graph.left_out.edges and in_use != []:
        with suppress(InputError):
            return replace(graph, with_inactive=read(options | {"keep_inactive": True}, in_use))
    return graph


def _from_object(source: Any, options: ReadOptions, in_use: InUse) -> Graph:
    return _with_vertices(_edges(read_object(source, options), options, in_use), options, None)


def _from_file(file: Text, options: ReadOptions, in_use: InUse) -> Graph:
    if "sheet" in options and workbook.START.match(file.data):
        graph = _read_sheets(file, options, in_use)
    else:
        graph = _edges(read_file(file, options), options, in_use)
    return _with_vertices(graph, options, file)


def _read_sheets(file: Text, options: ReadOptions, in_use: InUse) -> Graph:
    """Reads each sheet separately and joins them, since their mirrors and flags may differ."""
    names, unread = chosen_sheets(file, options)
    graphs = {}
    for name in names:
        draft = read_file(file, options | {"sheet": name})
        with faults_in(f"Sheet {quote(name)}"):
            graphs[name] = _edges(draft, options, in_use)
    return with_note(joined_sheets(graphs) if len(names) > 1 else graphs[names[0]], *unread)


def _edges(draft: Draft, options: ReadOptions, in_use: InUse) -> Graph:
    leave_out_inactive(draft, options)
    graph, names = to_graph(draft, "unweighted" in options), draft.edge_columns.names
    others = [name for name in names if name != graph.weight_name]
    return undirected(
        graph, draft, options, others if in_use is None else columns_named(names, in_use)
    )


def _with_vertices(graph: Graph, options: ReadOptions, file: Text | None) -> Graph:
    if "vertices" in options:
        graph = with_vertex_table(graph, options, file)
    return relabelled(graph, options.get("label"))
