"""Joining a table of vertices to the graph by their labels."""

import os
from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from cutstore.errors import InputError, faults_in, flag, quote, quote_all
from cutstore.formats.drafts.coordinates import coordinates_in
from cutstore.formats.drafts.draft import inactive_note
from cutstore.formats.finish.in_service import switched_off, vertex_status_warnings
from cutstore.formats.objects import is_a, pandas
from cutstore.formats.options import ReadOptions, shared_flag_name
from cutstore.formats.table.describe.devices import signs_of_devices
from cutstore.formats.table.describe.vertex_key import Key, choose_key, key_text
from cutstore.formats.table.vertices import frame_columns, vertex_tables
from cutstore.formats.text.column_names import NAMES_A_PLACE, chosen_column, has_column, plain
from cutstore.formats.text.flags import FLAG_NAMES
from cutstore.formats.text.loading import Text
from cutstore.model.arrays import Flags
from cutstore.model.columns import Columns, Several
from cutstore.model.editing import induced
from cutstore.model.graph import Graph, with_note
from cutstore.model.labels import as_list, spelt_like
from cutstore.model.notes import Note, warning
from cutstore.model.stranded import Unconnected


def with_vertex_table(graph: Graph, options: ReadOptions, source: Text | None) -> Graph:
    """The graph with the table's columns.

    The rows may be devices at the vertices, such as loads. One that is out of service is then left
    out alone, and its vertex stays.
    """
    given, labels = options["vertices"], [key_text(label) for label in as_list(graph.labels)]
    shown = f" {given}" if isinstance(given, str | os.PathLike) else ""
    with faults_in(f"The vertex table{shown}"):
        key, notes = choose_key(_tables(given, options, source, set(labels)), set(labels))
    rows_of = _rows_by_key(key, {*labels, *map(key_text, graph.unconnected.labels)})
    repeats = len(rows_of) < len(key.texts)
    signs = signs_of_devices(key, len(labels))
    notes.insert(0, Note(f"The vertex table is joined by its column {quote(key.name)}."))
    notes += _notes_on_rows(key, rows_of, labels, is_certain=signs > 1)
    rows = [rows_of.get(label, []) for label in labels]
    off = _rows_out_of_service(key, rows, graph, options, notes)
    of_devices = repeats or signs > 0
    joined = _joined(key.table, rows, options, of_devices)
    points = coordinates_in(joined)  # an idle generator still shows where its bus lies
    if off.any() and of_devices:
        live = [[row for row in each if not off[row]] for each in rows]
        joined = _joined(key.table, live, options, of_devices)
        notes.append(_idle_devices_note(int(off.sum()), is_certain=repeats or signs > 1))
    graph = replace(
        graph,
        vertex_columns=graph.vertex_columns.updated(joined),
        coordinates=graph.coordinates if points is None else points,
        declared=graph.declared if points is None else replace(graph.declared, bends=""),
        unconnected=_unconnected(graph, key, rows_of, set(labels), options, of_devices),
    )
    if off.any() and not of_devices:
        kept = induced(graph, np.array([not off[each].any() for each in rows]))
        note = inactive_note(graph.edge_count - kept.edge_count, int(off.sum()))
        notes.append(note._replace(warns=not all(rows)))  # it may be a table of loads after all
        graph = kept
    return with_note(graph, *notes)


def _unconnected(
    graph: Graph,
    key: Key,
    rows_of: dict[str, list[int]],
    connected: Set[str],
    options: ReadOptions,
    of_devices: bool,
) -> Unconnected:
    """The graph's unconnected vertices and the table's, except any that it switches off."""
    with_edges = {key_text(label): label for label in graph.unconnected.labels}
    taken = {*connected, *with_edges, *map(key_text, graph.left_out.vertices)}
    spare = {text: spelt_like(text, graph.labels) for text in rows_of if text not in taken}
    if not (labels := with_edges | spare):
        return graph.unconnected
    rows = {text: rows_of.get(text, []) for text in labels}
    off = _rows_out_of_service(key, list(rows.values()), graph, options, notes=[])
    kept = [text for text in labels if of_devices or not off[rows[text]].any()]
    live = [[row for row in rows[text] if not off[row]] for text in kept]
    return Unconnected(
        tuple(map(labels.__getitem__, kept)),
        _joined(key.table, live, options, of_devices),
        sum(text in with_edges for text in kept),
    )


def _rows_out_of_service(
    key: Key, rows: list[list[int]], graph: Graph, options: ReadOptions, notes: list[Note]
) -> Flags:
    """Which of the rows that belong to a vertex are flagged as off."""
    table, name = key.table, shared_flag_name(options)
    used = np.zeros(len(table[key.name]), bool)
    if "keep_inactive" in options:
        return used
    used[list(chain.from_iterable(rows))] = True
    of_edges = name is not None and has_column(name, graph.edge_columns.names)
    chosen: list[str | None] = [None]  # None stands for the usual names
    if name is not None and has_column(name, table.names):
        named = table.names[chosen_column(name, table.names, "in_service", numbered=False)]
        # A name that was given for the edges does not overrule the table's own flags.
        chosen = [named, None] if of_edges and plain(named) not in FLAG_NAMES else [named]
    elif name is not None and not of_edges:
        raise InputError(
            f"{flag('in_service')} is {quote(name)}, but neither the edges nor the vertex table "
            f"have such a column. There are: {quote_all(graph.edge_columns.names + table.names)}."
        )
    else:
        notes += vertex_status_warnings(table)
    flags = [switched_off(table, len(used), notes, each, used.tolist()) for each in chosen]
    off: Flags = np.any(flags, axis=0) & used
    return off


def _idle_devices_note(count: int, is_certain: bool) -> Note:
    text = f"Rows of the vertex table that are out of service: {count:,}."
    doubt = (
        " They were taken for generators or loads, so their vertices stay in the graph. If the "
        "vertices themselves are out of service, mark their edges so."
    )
    return Note(text) if is_certain else warning(text + doubt)


def _tables(
    given: Any, options: ReadOptions, source: Text | None, labels: Set[str]
) -> list[Columns]:
    if is_a(given, "pandas", "DataFrame"):
        columns = frame_columns(pandas.as_frame(given))
        if given.index.names[0] is None and "index" not in columns.names:
            columns = Columns({**columns.cells, "index": pandas.index_levels(given)[0]})
        return [columns]
    if not isinstance(given, str | os.PathLike):
        raise InputError("Give a file, a DataFrame, or the name of a sheet beside the edges.")
    return vertex_tables(given, source, labels, options)  # type: ignore[arg-type]


def _rows_by_key(key: Key, labels: Set[str]) -> dict[str, list[int]]:
    rows_of = defaultdict(list)
    for row, cell in enumerate(key.table[key.name]):
        if cell is not None:
            rows_of[key_text(cell, labels)].append(row)
    return dict(rows_of)


def _joined(
    table: Columns, rows_by_vertex: list[list[int]], options: ReadOptions, of_devices: bool
) -> Columns:
    """The table's cells by vertex. In a table of devices, having no row is not missing data."""
    nothing = Several([None]) if of_devices else None

    def by_vertex(column: list[Any]) -> list[Any]:
        found = ([column[row] for row in rows] or [nothing] for rows in rows_by_vertex)
        return [Several(cells) if len(cells) > 1 else cells[0] for cells in found]

    cells = {name: by_vertex(table[name]) for name in table.names}
    return Columns(cells, None, options.get("decimal"), table.european)


def _notes_on_rows(
    key: Key, rows_of: dict[str, list[int]], labels: list[str], is_certain: bool
) -> Iterator[Note]:
    """Notes on repeated, missing and unused rows. For devices the first two are no warning."""
    repeated = [label for label, rows in rows_of.items() if len(rows) > 1]
    of_devices = is_certain or (bool(repeated) and key.rank == NAMES_A_PLACE)
    if repeated:
        text = (
            f"{quote(key.name)} has several rows for {quote_all(repeated, 5)}. Their demands add "
            "up, and any one of them can mark the vertex as supply."
        )
        yield Note(text, warns=not of_devices or _has_copies(key.table))
    if absent := [label for label in labels if label not in rows_of]:
        yield Note(f"The vertex table has no row for {quote_all(absent, 5)}.", not of_devices)
    if spare := sorted(rows_of.keys() - set(labels)):
        yield warning(
            f"No edge ends at {len(spare):,} of the vertex table's rows, so they are left "
            f"out: {quote_all(spare, 5)}."
        )
    if blank := len(key.table[key.name]) - len(key.texts):
        yield warning(f"Rows with no {quote(key.name)}, which are left out: {blank:,}.")


def _has_copies(table: Columns) -> bool:
    """Whether two rows are identical. That is more often a mistake than two equal loads."""
    rows = list(zip(*(map(str, table[name]) for name in table.names), strict=True))
    return len(set(rows)) < len(rows)
