"""Recognising an adjacency list, whose rows are `v n1 n2` or `v: n1 n2`."""

import re
from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto
from itertools import islice

from cutstore.errors import InputError
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.dialect import SPACES, Dialect, Row
from cutstore.formats.table.cells.grid import SAMPLE_ROWS, Grid, sample_lines
from cutstore.formats.table.describe.separator import SEPARATORS, best_dialect
from cutstore.formats.text.numbers import looks_numeric
from cutstore.formats.text.sheet_cells import ERROR_CODE

_PREFIXED = re.compile(r"\s*([^:\t,;|]+?)\s*:(?:\s+(.*?)|([^:\s]+[\s,][^:]*?))?\s*")
_BRACKETED = re.compile(r"\[(.*)\]|\{(.*)\}")


class Fit(Enum):
    """How likely it is that a file's rows are an adjacency list."""

    NONE = auto()
    POSSIBLE = auto()  # they could also be weighted edges
    SURE = auto()


def neighbour_rows(grid: Grid, options: ReadOptions) -> list[Row]:
    """A row for each vertex: its name, and then its neighbours."""
    if not has_prefixes(grid):
        rows = list(grid.unmarked_rows())
        return rows[1:] if options.get("header") else rows
    halves = list(_split_at_colons(grid))
    everything = "".join(rest for _, _, rest in halves)
    spaces_in_names = any(" " in vertex for _, vertex, _ in halves)

    def occurs(dialect: Dialect) -> bool:
        separator = dialect.separator
        return not spaces_in_names if separator == SPACES else separator in everything

    sample = [(number, f"{rest}\n") for number, _, rest in halves[:SAMPLE_ROWS]]
    separators = [grid.dialect.separator] if "separator" in options or grid.sheet else SEPARATORS
    dialect = best_dialect(sample, separators, "none", occurs)
    rows = []
    for at, vertex, rest in halves:
        neighbours = [cell for row in dialect.rows([(at, rest)]) for cell in row.cells]
        rows.append(Row(at, [vertex, *neighbours], marked=False))
    return rows


def has_prefixes(grid: Grid) -> bool:
    """Whether the lines start with `name:`."""
    lines = [line for _, line in sample_lines(grid.text) if not _is_comment(line, grid)]
    spaced = any(re.match(r"[^:]*:(\s|$)", line) for line in lines)
    if not spaced and any(line.count(":") > 1 for line in lines):
        return False
    matches = [_PREFIXED.fullmatch(line) or (spaced and line.count(":") == 1) for line in lines]
    return bool(lines) and all(matches) and (spaced or _names_recur(lines))


def _names_recur(lines: list[str]) -> bool:
    """Whether the names before the colons recur after them. If not, `ns:a b` is an edge."""
    heads = [line.partition(":")[0].strip() for line in lines]
    rest = set(re.split(r"[\s,]+", " ".join(line.partition(":")[2] for line in lines)))
    return len(set(heads)) == len(heads) and not rest.isdisjoint(heads)


def fit(grid: Grid) -> Fit:
    """Judges rows that have no `name:`. In an adjacency list, every neighbour has its own row.

    A list of ids and ends has that too. So the rows must also mirror each other, or leave some
    vertex with nothing to list, as happens when each edge is written once.
    """
    if not _is_worth_reading(grid):
        return Fit.NONE
    lists: dict[str, list[str]] = {}
    for row in grid.unmarked_rows():
        if row.cells[0] in lists:
            return Fit.NONE
        lists[row.cells[0]] = row.cells[1:]
    arcs = Counter((vertex, other) for vertex, others in lists.items() for other in others)
    first, lengths = next(iter(lists)), set(map(len, lists.values()))
    counted = not lists[first] and first == str(len(lists) - 1)  # a count, and not a vertex
    if counted or not arcs or any(other not in lists for _, other in arcs):
        return Fit.NONE
    numeric = all(map(looks_numeric, lists))
    if all(arcs[other, vertex] == count for (vertex, other), count in arcs.items()):
        if lengths == {2} and numeric:
            return Fit.NONE if any(vertex == other for vertex, other in arcs) else Fit.POSSIBLE
        return Fit.SURE
    once = not any(vertex != other and (other, vertex) in arcs for vertex, other in arcs)
    return Fit.SURE if once and 0 in lengths else Fit.NONE


def _is_worth_reading(grid: Grid) -> bool:
    """Whether a sample looks like an adjacency list, so that the whole file is worth checking."""
    sample, separator = list(islice(grid.unmarked_rows(), SAMPLE_ROWS)), grid.dialect.separator
    if not sample or len({row.cells[0] for row in sample}) < len(sample):
        return False
    last = grid.text.data[-4096:].rstrip().rpartition(b"\n")[2].decode(errors="ignore")
    tail = last.split(None if separator == SPACES else separator)
    widths = {len(row.cells) for row in sample} | {sum(map(bool, tail))}
    mentions = Counter(cell for row in sample for cell in row.cells[1:])
    return len(widths) > 1 or (max(widths) > 2 and max(mentions.values()) < max(widths))


def _is_comment(line: str, grid: Grid) -> bool:
    marked = line.lstrip().startswith(grid.dialect.comments) and not ERROR_CODE.match(line)
    return marked or not line.strip()


def _split_at_colons(grid: Grid) -> Iterator[tuple[int, str, str]]:
    """Each line's number, its vertex, and the rest without any brackets around it."""
    for number, line in grid.text.lines():
        if not _is_comment(line, grid):
            vertex, colon, rest = (part.strip() for part in line.partition(":"))
            if not colon or not vertex:
                raise InputError(f"Line {number} does not start with `name:`, as the others do.")
            inner = _BRACKETED.fullmatch(rest)
            yield number, vertex.strip("\"'"), inner[1] or inner[2] or "" if inner else rest
