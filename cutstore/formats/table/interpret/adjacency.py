"""Adjacency lists: `v n1 n2` or `v: n1 n2`, with each edge at one of its ends or at both."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import islice

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.draft import Draft, Pairs, from_labels
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.table.dialect import (
    SAMPLE_ROWS,
    SPACES,
    Dialect,
    Row,
    dialect_for,
    sample_lines,
    sniff,
)
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric, typed_labels

_PREFIXED = re.compile(r"\s*([^:\t,;|]+?)\s*:(?:\s+(.*?)|([^:\s]+[\s,][^:]*?))?\s*")
_BRACKETED = re.compile(r"\[(.*)\]|\{(.*)\}")


class Fit(Enum):
    """How well a file's rows do as an adjacency list."""

    NONE = auto()
    POSSIBLE = auto()  # they also do as weighted edges
    SURE = auto()


def read_adjacency(text: Text, options: ReadOptions) -> Draft:
    """Reads a file as a row for each vertex. A neighbour needs no row of its own."""
    refuse(options, "an adjacency list", "source", "target", "weight", "id")
    dialect = sniff(text, options.get("separator"), options.get("comments"))
    if has_prefixes(text, dialect):
        rows = list(_prefixed_rows(text, dialect, options))
    else:
        rows = list(_plain_rows(text, dialect))[bool(options.get("header")) :]
    _refuse_weights(rows)
    entries = [(row, other) for row in rows for other in row.cells[1:] if other]
    draft = from_labels(
        [row.cells[0] for row, _ in entries],
        [other for _, other in entries],
        [row.cells[0] for row in rows],
    )
    draft.labels, draft.pairs = typed_labels(list(draft.labels)), Pairs.ONCE_OR_TWICE
    draft.where = lambda at: f"Line {entries[at][0].line}"
    return draft


def has_prefixes(text: Text, dialect: Dialect) -> bool:
    """Whether the lines start with `name:`."""
    lines = [line for _, line in sample_lines(text) if not _is_comment(line, dialect)]
    spaced = any(re.match(r"[^:]*:(\s|$)", line) for line in lines)
    if not spaced and any(line.count(":") > 1 for line in lines):
        return False
    matches = [_PREFIXED.fullmatch(line) or (spaced and line.count(":") == 1) for line in lines]
    return bool(lines) and all(matches) and (spaced or _names_recur(lines))


def _names_recur(lines: list[str]) -> bool:
    """With no space after the colon, `ns:a b` could as well be an edge."""
    heads = [line.partition(":")[0].strip() for line in lines]
    rest = set(re.split(r"[\s,]+", " ".join(line.partition(":")[2] for line in lines)))
    return len(set(heads)) == len(heads) and not rest.isdisjoint(heads)


def fit(text: Text, dialect: Dialect) -> Fit:
    """The evidence for rows with no `name:`: every neighbour must have one row of its own.

    A list of ids and ends has that too. So the rows must also mirror each other, or leave some
    vertex with nothing to list, as happens when each edge is written once.
    """
    if not _is_worth_reading(text, list(islice(_plain_rows(text, dialect), SAMPLE_ROWS)), dialect):
        return Fit.NONE
    lists: dict[str, list[str]] = {}
    for row in _plain_rows(text, dialect):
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


def _is_worth_reading(text: Text, sample: list[Row], dialect: Dialect) -> bool:
    """Spares a long list of edges the slow way through."""
    if not sample or len({row.cells[0] for row in sample}) < len(sample):
        return False
    last = text.data[-4096:].rstrip().rpartition(b"\n")[2].decode(errors="ignore")
    tail = last.split(None if dialect.separator == SPACES else dialect.separator)
    widths = {len(row.cells) for row in sample} | {sum(map(bool, tail))}
    mentions = Counter(cell for row in sample for cell in row.cells[1:])
    return len(widths) > 1 or (max(widths) > 2 and max(mentions.values()) < max(widths))


def _is_comment(line: str, dialect: Dialect) -> bool:
    return not line.strip() or line.lstrip().startswith(dialect.comments)


def _plain_rows(text: Text, dialect: Dialect) -> Iterator[Row]:
    return (row for row in dialect.rows(text.lines()) if not row.marked)


def _prefixed_rows(text: Text, dialect: Dialect, options: ReadOptions) -> Iterator[Row]:
    halves = []
    for number, line in text.lines():
        if not _is_comment(line, dialect):
            vertex, colon, rest = (part.strip() for part in line.partition(":"))
            if not colon or not vertex:
                raise InputError(f"Line {number} does not start with `name:`, as the others do.")
            inner = _BRACKETED.fullmatch(rest)
            halves.append(
                (number, vertex.strip("\"'"), inner[1] or inner[2] or "" if inner else rest)
            )
    sample = [(number, f"{rest}\n") for number, _, rest in halves]
    present = (each for each in "\t;|," if any(each in rest for _, rest in sample))
    spaces = any(" " in vertex for _, vertex, _ in halves)  # then a space parts no names
    separator = next(present, "," if spaces else SPACES)
    neighbours = dialect_for(separator, sample[:SAMPLE_ROWS], "none")
    if "separator" in options:
        neighbours = dialect_for(dialect.separator, sample[:SAMPLE_ROWS], "none")
    for number, vertex, rest in halves:
        cells = [cell for row in neighbours.rows([(number, rest)]) for cell in row.cells]
        yield Row(number, [vertex, *cells], False)


def _refuse_weights(rows: Iterable[Row]) -> None:
    """A weight beside a neighbour, as in `b,3` or `b 3`, would pass for a vertex."""
    heads = {row.cells[0] for row in rows}
    worded = not any(map(looks_numeric, heads))
    for row in rows:
        for cell in row.cells[1:]:
            if cell and cell not in heads:
                parts = re.split(r"[\s,:=()\[\]{}]+", cell)
                compound = len(parts) > 1 and not heads.isdisjoint(parts)
                if compound or (worded and looks_numeric(cell)) or cell[0] in "#{":
                    raise InputError(
                        f"Line {row.line} has {quote(cell)}, which has no row and does not look "
                        "like a vertex. An adjacency list holds only neighbours: for weights, "
                        "write one edge a row under the header source,target,weight."
                    )
