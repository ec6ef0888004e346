"""Choosing how lines split into cells. Each kind of table says what a good split is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from cutstore.errors import InputError, flag, quote
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.dialect import (
    ANNOUNCED_SEPARATOR,
    SPACES,
    Dialect,
    Row,
    comment_marks,
)
from cutstore.formats.table.cells.grid import Grid, sample_lines
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric

Lines: TypeAlias = list[tuple[int, str]]

SEPARATORS = ("\t", ";", "|", ",", SPACES)
_WORDS = {"tab": "\t", "\\t": "\t", "space": SPACES, "whitespace": SPACES}
_QUOTED = re.compile(r"""(?<![^\s,;|])(?:"(?:[^"]|"")*+"|'[^'\n]*+')(?![^\s,;|])""")


def best_dialect(
    sample: Lines, separators: Sequence[str], comments: str | None, merit: Callable[[Dialect], Any]
) -> Dialect:
    """The dialect that `merit` scores highest. The earlier separator wins a tie."""
    return max((_dialect_for(each, sample, comments) for each in separators), key=merit)


def possible_separators(text: Text, separator: str | None) -> Sequence[str]:
    """The one that the user or the file's first line names, or else all the usual ones."""
    if separator is None:
        stated = ANNOUNCED_SEPARATOR.match(text.data)
        return [stated[1].decode("latin-1")] if stated and stated[1] not in b"\"'" else SEPARATORS
    separator = _WORDS.get(separator, separator)
    if len(separator) != 1 or separator in "\"'\n\r":
        raise InputError(
            f"{flag('separator')} is {quote(separator)}. Give one character, tab or space."
        )
    return [separator]


def grid_of_edges(text: Text, options: ReadOptions) -> Grid:
    """The text, split so that its first rows look most like a table of edges."""
    sample = sample_lines(text)
    unquoted = _QUOTED.sub(_without_separators, "".join(line for _, line in sample)).split("\n")
    lines = list(enumerate(unquoted, 1))

    def merit(dialect: Dialect) -> tuple[bool, ...]:
        return _merit_as_edges(replace(dialect, quote="\0"), lines)  # no text holds a NUL

    separators = possible_separators(text, options.get("separator"))
    return Grid(text, best_dialect(sample, separators, options.get("comments"), merit))


def grid_of_names(
    text: Text, sample: Lines, separators: Sequence[str], score: Callable[[list[Row]], int]
) -> Grid:
    """The text, split so that the sample scores best. The score looks for names already known."""

    def merit(dialect: Dialect) -> tuple[bool, int]:
        try:
            return True, score(list(dialect.rows(sample)))
        except InputError:  # a quote that this separator leaves open
            return False, 0

    return Grid(text, best_dialect(sample, separators, None, merit))


def _dialect_for(separator: str, sample: Lines, comments: str | None) -> Dialect:
    """Single quotes count as quotes only where they enclose whole cells."""
    edge = r"\s" if separator == SPACES else re.escape(separator)
    single = re.compile(rf"(?m)(?:^|(?<={edge})) ?'[^'\n]+' ?(?={edge}|$)")
    whole = "".join(line for _, line in sample)
    mark = "'" if single.search(whole) and '"' not in single.sub("", whole) else '"'
    return Dialect(separator, mark, comment_marks(comments))


def _without_separators(quoted: re.Match[str]) -> str:
    return re.sub(r"""[\s,;|"'#]""", "_", quoted[0][1:-1]) or "_"


def _merit_as_edges(dialect: Dialect, sample: Lines) -> tuple[bool, ...]:
    """Whether it splits most rows, finds a known header, leaves clean ends, and splits evenly."""
    rows = list(dialect.rows(sample))
    table = [row.cells for row in rows if not row.marked] or [row.cells for row in rows]
    filled = [cells for cells in table if len(cells) > 1 or re.search(r"[\s,;|]", cells[0])]
    body = filled[len(filled) // 2 :]
    if not body or 2 * sum(len(cells) > 1 for cells in body) <= len(body) - 1:
        return (False,)
    if dialect.separator != SPACES and _really_spaces(dialect.separator, body):
        return (False,)
    headers = ((cells, column_names.end_columns(cells, letters=True)) for cells in table[:30])
    known = any(ends and min(len(cells[at]) for at in ends) > 1 for cells, ends in headers)
    mixed = sum(bool(re.search("[\t,;|]", "".join(cells[:2]))) for cells in body)
    even = len(set(map(len, body))) == 1
    return True, known, 2 * mixed <= len(body), even or dialect.separator != SPACES


def _really_spaces(separator: str, body: list[list[str]]) -> bool:
    """Whether the separator is only padding or a decimal comma in a list split by spaces."""
    words = [separator.join(cells).split() for cells in body]
    if separator == ",":
        return all(
            len(row) > 2
            and "," not in row[0] + row[1]
            and looks_numeric(row[2])
            and row[2][-1] != ","
            for row in words
        )
    if separator != "\t" or len(set(map(len, words))) > 1:
        return False
    return len(set(map(len, body))) > 1 or all(
        len(row) > len(cells) and all(map(looks_numeric, row))
        for row, cells in zip(words, body, strict=True)
    )
