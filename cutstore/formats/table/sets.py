"""Files with one set of labels a line."""

import json
import re
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from cutstore.errors import InputError, faults_in
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import sample_lines
from cutstore.formats.table.describe.separator import grid_of_names, possible_separators
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text, decoded, load_file
from cutstore.model.labels import as_word

_HEADING = re.compile(
    r"(vertex|vertices|nodes?|bus|buses|sets?|sides?|members?|edges?|links?|lines?|outages?|v)[0-9]*"
)
_TITLE_ROWS = 10

Sets = list[tuple[int, list[str]]]


def read_sets(path: Path, is_known: Callable[[str], bool], separator: str | None = None) -> Sets:
    """Each set with its line number. The store's labels help to find the separator and header."""
    with faults_in(path):
        text = decoded(load_file(path), None)
        sets = _json_sets(text) or _table_sets(text, cache(is_known), separator)
        if not sets:
            raise InputError("It holds no set. Write one set a line.")
    return sets


def _json_sets(text: Text) -> Sets:
    """The sets if every line is a JSON array, as `list --format jsonl` gives sides."""
    try:
        rows = [(number, json.loads(line)) for number, line in text.lines() if line.strip()]
    except (ValueError, RecursionError):
        return []
    if not all(isinstance(row, list) for _, row in rows):
        return []
    return [(number, list(map(as_word, row))) for number, row in rows]


def _table_sets(text: Text, is_known: Callable[[str], bool], separator: str | None) -> Sets:
    """The separator is the one that leaves the least text in labels that are not known."""

    def score(rows: list[Row]) -> int:
        words = (word for _, words in _sets_in(rows, is_known) for word in words)
        return -sum(len(word) for word in words if not is_known(word))

    separators = possible_separators(text, separator)
    grid = grid_of_names(text, sample_lines(text, None), separators, score)
    return _sets_in(grid.rows(), is_known)


def _sets_in(rows: Iterable[Row], is_known: Callable[[str], bool]) -> Sets:
    kept = (row for row in rows if not row.marked or is_known(row.cells[0]))
    return _below_header([(row.line, list(filter(None, row.cells))) for row in kept], is_known)


def _below_header(sets: Sets, is_known: Callable[[str], bool]) -> Sets:
    for at, (_, words) in enumerate(sets[:_TITLE_ROWS]):
        if any(map(is_known, words)):
            break
        if words and all(_HEADING.fullmatch(column_names.plain(word)) for word in words):
            return sets[at + 1 :]
    return sets
