"""Describing a table of vertices. The graph's labels help to find its separator and header."""

from collections.abc import Set
from dataclasses import dataclass

from cutstore.errors import InputError
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import Grid, sample_lines
from cutstore.formats.table.describe.separator import grid_of_names, possible_separators
from cutstore.formats.table.describe.vertex_key import key_text
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric


@dataclass(frozen=True)
class VertexRows:
    """The names of the columns, and the rows below them."""

    names: list[str]
    rows: list[Row]
    european: bool


def describe_vertices(
    table: Text | Grid, labels: Set[str], separator: str | None
) -> VertexRows | None:
    """None if no row names a vertex. The edges' `separator` is tried first, but need not fit."""
    grid = table if isinstance(table, Grid) else _split(table, labels, separator)
    rows = [row for row in grid.rows() if not row.marked or row.cells[0] in labels]
    first = next((at for at, row in enumerate(rows) if _cells_with_a_label(row, labels)), None)
    if first is None:
        return None
    header = _header(rows[:first], rows[first], labels)
    names = [str(name) or f"column {at + 1}" for at, name in enumerate(header.cells)]
    if len(set(names)) < len(names):
        raise InputError(f"Line {header.line} names two columns alike. Give each its own name.")
    body = [row for row in rows if row.line > header.line and row.cells != header.cells]
    return VertexRows(names, body, grid.european)


def _cells_with_a_label(row: Row, labels: Set[str]) -> list[int]:
    return [at for at, cell in enumerate(row.cells) if key_text(cell, labels) in labels]


def _split(text: Text, labels: Set[str], separator: str | None) -> Grid:
    def rows_with_a_label(rows: list[Row]) -> int:
        return sum(bool(_cells_with_a_label(row, labels)) for row in rows)

    separators = [*possible_separators(text, separator), *possible_separators(text, None)]
    return grid_of_names(text, sample_lines(text), separators, rows_with_a_label)


def _header(above: list[Row], first: Row, labels: Set[str]) -> Row:
    """The likeliest header among the rows above the first vertex, which may include titles."""
    candidates = [row for row in above if len(row.cells) >= len(first.cells)]
    if not candidates:
        raise InputError("It needs a header, with a name for each column.")
    keys = _cells_with_a_label(first, labels)

    def merit(row: Row) -> tuple[int, bool, int]:
        named = max(column_names.key_rank(row.cells[at]) for at in keys)
        words = sum(bool(cell) and not looks_numeric(cell) for cell in row.cells)
        return named, not any(map(looks_numeric, row.cells)), words

    return max(candidates, key=merit)
