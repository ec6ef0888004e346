"""Joining a table of vertices to the graph by their labels."""

import os
from collections import defaultdict
from collections.abc import Set
from dataclasses import replace
from typing import Any

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.drafts.coordinates import coordinates_in
from cutstore.formats.drafts.draft import inactive_note
from cutstore.formats.finish.in_service import switched_off
from cutstore.formats.objects import is_a, pandas
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.describe.vertex_key import Key, choose_key, key_text
from cutstore.formats.table.vertices import frame_columns, vertex_tables
from cutstore.formats.text.column_names import NAMES_A_PLACE
from cutstore.formats.text.loading import Text
from cutstore.model.columns import Columns, Several
from cutstore.model.graph import Graph, induced, with_note
from cutstore.model.labels import as_list
from cutstore.model.notes import Note, counted, warning


def with_vertex_table(graph: Graph, options: ReadOptions, source: Text | None) -> Graph:
    """The graph with the table's columns.

    If some vertex has several rows, then the rows are things at the vertices, such as loads. One
    that is out of service is then left out alone, and its vertex stays.
    """
    given, labels = options["vertices"], [key_text(label) for label in as_list(graph.labels)]
    try:
        key, notes = choose_key(_tables(given, options, source, set(labels)), set(labels))
    except InputError as error:
        shown = f" {given}" if isinstance(given, str | os.PathLike) else ""
        raise InputError(f"The vertex table{shown}: {error}") from None
    rows_of = _rows_by_key(key)
    repeats = len(rows_of) < len(key.texts)
    notes.insert(0, Note(f"The vertex table is joined by its column {quote(key.name)}."))
    notes += _notes_on_rows(key, rows_of, labels)
    if repeats and "keep_inactive" not in options:
        off = switched_off(key.table, len(key.table[key.name]), notes)
        rows_of = {label: [row for row in rows if not off[row]] for label, rows in rows_of.items()}
        notes += counted({"Rows of the vertex table that are out of service": int(off.sum())})
    rows = [rows_of.get(label, []) for label in labels]
    cells = {name: _joined(key.table[name], rows) for name in key.table.names}
    joined = Columns(cells, None, options.get("decimal"), key.table.european)
    points = coordinates_in(joined)
    graph = replace(
        graph,
        vertex_columns=graph.vertex_columns.updated(joined),
        coordinates=graph.coordinates if points is None else points,
    )
    if not repeats and "keep_inactive" not in options:
        graph = _without_inactive(graph, joined, [row != [] for row in rows], notes)
    return with_note(graph, *notes)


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


def _rows_by_key(key: Key) -> dict[str, list[int]]:
    rows_of = defaultdict(list)
    for row, cell in enumerate(key.table[key.name]):
        if cell is not None:
            rows_of[key_text(cell)].append(row)
    return dict(rows_of)


def _joined(column: list[Any], rows_by_vertex: list[list[int]]) -> list[Any]:
    return [
        Several(column[row] for row in rows) if len(rows) > 1 else column[rows[0]] if rows else None
        for rows in rows_by_vertex
    ]


def _notes_on_rows(key: Key, rows_of: dict[str, list[int]], labels: list[str]) -> list[Note]:
    notes = []
    repeated = [label for label, rows in rows_of.items() if len(rows) > 1]
    of_devices = bool(repeated) and key.rank == NAMES_A_PLACE  # so that gaps are to be expected
    if repeated:
        text = (
            f"{quote(key.name)} has several rows for {quote_all(repeated, 5)}. Their demands add "
            "up, and any one of them can mark the vertex as supply."
        )
        notes.append(Note(text, warns=not of_devices or _has_copies(key.table)))
    if absent := [label for label in labels if label not in rows_of]:
        notes.append(
            Note(f"The vertex table has no row for {quote_all(absent, 5)}.", not of_devices)
        )
    if spare := sorted(rows_of.keys() - set(labels)):
        notes.append(
            warning(
                f"No edge ends at {len(spare):,} of the vertex table's rows, so they are left "
                f"out: {quote_all(spare, 5)}."
            )
        )
    if blank := len(key.table[key.name]) - len(key.texts):
        notes.append(warning(f"Rows with no {quote(key.name)}, which are left out: {blank:,}."))
    return notes


def _has_copies(table: Columns) -> bool:
    """A row that stands twice is more often a slip than a second, equal load."""
    rows = list(zip(*(map(str, table[name]) for name in table.names), strict=True))
    return len(set(rows)) < len(rows)


def _without_inactive(
    graph: Graph, joined: Columns, listed: list[bool], notes: list[Note]
) -> Graph:
    off = switched_off(joined, graph.vertex_count, notes, among=listed)
    if not off.any():
        return graph
    kept = induced(graph, ~off)
    note = inactive_note(graph.edge_count - kept.edge_count, int(off.sum()))
    notes.append(note._replace(warns=not all(listed)))  # it may be a table of loads after all
    return kept
