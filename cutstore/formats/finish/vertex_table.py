"""What is known about the vertices: a table of them joined by label, and their names."""

import os
import unicodedata
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.drafts.coordinates import coordinates_in
from cutstore.formats.drafts.draft import inactive_note
from cutstore.formats.finish.in_service import switched_off
from cutstore.formats.objects import is_a, pandas
from cutstore.formats.options import ReadOptions, flag
from cutstore.formats.table import parquet, spreadsheet
from cutstore.formats.table.dialect import (
    SEPARATORS,
    Dialect,
    Row,
    dialect_for,
    sample_lines,
    stated_separator,
)
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text, decoded, load_file
from cutstore.formats.text.numbers import typed_labels
from cutstore.model.columns import Columns
from cutstore.model.graph import Graph, induced, with_note
from cutstore.model.labels import as_list, compact
from cutstore.model.notes import Note, warning

_KEY_NAMES = ("id", "vertex", "node", "bus", "site", "nodeid", "busid", "name", "label")
_NAME_LIKE = ("name", "label")


def with_vertex_table(graph: Graph, options: ReadOptions, source: Text | None) -> Graph:
    """The graph with the table's columns. The key is the column that names most of its vertices."""
    given, labels = options["vertices"], [_key(label) for label in as_list(graph.labels)]
    try:
        tables = _tables(given, options, source, set(labels))
        table, key = _best_key(tables, set(labels))
        row_of = _rows_by_key(table[key], key)
    except InputError as error:
        shown = f" {given}" if isinstance(given, str | os.PathLike) else ""
        raise InputError(f"The vertex table{shown}: {error}") from None
    rows = [row_of.get(label, -1) for label in labels]
    padded = {name: [*table[name], None] for name in table.names}
    cells = {name: [column[row] for row in rows] for name, column in padded.items()}
    joined = Columns(cells, None, options.get("decimal"), table.european)
    notes = [Note(f"The vertex table is joined by its column {quote(key)}.")]
    if absent := [label for label in labels if label not in row_of]:
        notes.append(warning(f"The vertex table has no row for {quote_all(absent, 5)}."))
    if spare := sorted(row_of.keys() - set(labels)):
        notes.append(
            warning(
                f"No edge ends at {len(spare):,} of the vertex table's rows, so they are left "
                f"out: {quote_all(spare, 5)}."
            )
        )
    points = coordinates_in(joined)
    graph = replace(
        graph,
        vertex_columns=graph.vertex_columns.updated(joined),
        coordinates=graph.coordinates if points is None else points,
    )
    if "keep_inactive" not in options and (off := switched_off(joined, len(rows), notes)).any():
        before, graph = graph.edge_count, induced(graph, ~off)
        notes.append(inactive_note(before - graph.edge_count, int(off.sum())))
    return with_note(graph, *notes)


def relabelled(graph: Graph, attribute: str | None) -> Graph:
    """The graph with its vertices named by an attribute. With none, a note offers a likely one."""
    columns = graph.vertex_columns
    if attribute is None:
        labels = list(map(str, as_list(graph.labels))) if columns.names else []
        for name in columns.names:
            if column_names.plain(name) in _NAME_LIKE and None not in (cells := columns[name]):
                texts = list(map(str, cells))
                if len(set(texts)) == len(texts) and texts != labels:
                    offer = f"--label {name} (label=) names the vertices like {quote(cells[0])}."
                    return with_note(graph, Note(offer))
        return graph
    name = columns.names[column_names.chosen_column(attribute, columns.names, "label", False)]
    cells, seen = columns[name], set()
    for label, cell in zip(as_list(graph.labels), cells, strict=True):
        if (
            cell is None
            or not isinstance(cell, str | int | float | tuple | np.generic)
            or cell in seen
        ):
            fault = "none" if cell is None else f"{quote(cell)}, which is no name of its own"
            raise InputError(
                f"{flag('label')} is {quote(name)}, but vertex {quote(label)} has {fault}. Give "
                "every vertex its own, or leave the option out."
            )
        seen.add(cell)
    text = all(isinstance(cell, str) for cell in cells)
    return replace(graph, labels=typed_labels(cells) if text else compact(cells))


def _key(label: Any) -> str:
    """Labels match by their text, since one table may have 7 where the other has "7" or 7.0."""
    text = str(int(label) if isinstance(label, float) and label.is_integer() else label)
    return unicodedata.normalize("NFC", text)


def _tables(
    given: Any, options: ReadOptions, source: Text | None, labels: set[str]
) -> list[Columns]:
    """Every table that the option could mean."""
    if is_a(given, "pandas", "DataFrame"):
        names, cells, _ = pandas.as_table(given)
        index = {str(given.index.name or "index"): pandas.index_levels(given)[0]}
        return [Columns(dict(zip(map(str, names), cells, strict=True)) | index)]
    if not isinstance(given, str | os.PathLike):
        raise InputError("Give a file, a DataFrame, or the name of a sheet beside the edges.")
    sheets = (
        spreadsheet.sheets_of(source) if source and spreadsheet.START.match(source.data) else {}
    )
    if given in sheets:
        return [_from_text(sheets[str(given)], "\t", labels)]
    if sheets and not Path(given).exists():
        raise InputError(f"There is no such file or sheet. The sheets are: {quote_all(sheets)}.")
    file = load_file(Path(given))
    if parquet.START.match(file.data):
        names, cells, _ = parquet.parquet_table(file)
        return [Columns(dict(zip(names, cells, strict=True)))]
    if spreadsheet.START.match(file.data):
        return [_from_text(each, "\t", labels) for each in spreadsheet.sheets_of(file).values()]
    text = decoded(file, options.get("encoding"))
    return [_from_text(text, stated_separator(text, None), labels)]


def _from_text(text: Text, separator: str | None, labels: set[str]) -> Columns:
    """The separator is the one that brings out the most labels, and the header is above them."""
    sample = sample_lines(text)
    dialects = [
        dialect_for(each, sample, None) for each in ([separator] if separator else SEPARATORS)
    ]
    dialect = max(dialects, key=lambda each: _labels_found(each, sample, labels))
    rows = [row for row in dialect.rows(text.lines()) if not row.marked or row.cells[0] in labels]
    first = next((at for at, row in enumerate(rows) if not labels.isdisjoint(row.cells)), None)
    if first is None:
        return Columns()
    above = [row for row in rows[:first] if len(row.cells) >= len(rows[first].cells)]
    if not above:
        raise InputError("It needs a header, with a name for each column.")
    header = above[0]
    body = [row for row in rows if row.line > header.line and row.cells != header.cells]
    return replace(_by_column(header, body), european=dialect.separator == ";")


def _labels_found(dialect: Dialect, sample: list[tuple[int, str]], labels: set[str]) -> int:
    try:
        return sum(not labels.isdisjoint(row.cells) for row in dialect.rows(sample))
    except InputError:
        return -1


def _by_column(header: Row, body: list[Row]) -> Columns:
    names = [name or f"column {at + 1}" for at, name in enumerate(header.cells)]
    if len(set(names)) < len(names):
        raise InputError(f"Line {header.line} names two columns alike. Give each its own name.")
    for row in body:
        if len(row.cells) > len(names):
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells, but the table has {len(names)} "
                "columns. Quote any cell that holds the separator."
            )
    filled = [row.cells + [""] * (len(names) - len(row.cells)) for row in body]
    return Columns({name: [cells[at] for cells in filled] for at, name in enumerate(names)})


def _best_key(tables: list[Columns], labels: set[str]) -> tuple[Columns, str]:
    """Raises if no column names a vertex, or if two do so equally well and differ."""
    scored = []
    for table in tables:
        for name in table.names:
            keys = [_key(cell) for cell in table[name] if cell is not None]
            known = column_names.plain(name) in _KEY_NAMES
            merit = len(labels.intersection(keys)), len(set(keys)) == len(keys), known
            scored.append((merit, keys, table, name))
    best = max((each[0] for each in scored), default=(0,))
    if not best[0]:
        raise InputError(
            f"No column names the graph's vertices, such as {quote(min(labels, default=''))}."
        )
    (_, keys, table, name), *rivals = (each for each in scored if each[0] == best)
    for _, other_keys, other_table, other_name in rivals:
        if other_keys != keys or other_table is not table:
            raise InputError(
                f"Both {quote(name)} and {quote(other_name)} could name the vertices. Call just "
                "one column `id`, and keep just one such sheet."
            )
    return table, name


def _rows_by_key(cells: list[Any], key: str) -> dict[str, int]:
    row_of: dict[str, int] = {}
    for row, cell in enumerate(cells):
        if cell is not None and row_of.setdefault(_key(cell), row) != row:
            raise InputError(
                f"{quote(cell)} stands twice in {quote(key)}. Give each vertex one row."
            )
    return row_of
