"""How a table's lines split into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from cutstore.errors import InputError, quote
from cutstore.formats.text import column_names, limits
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric

SPACES = " "  # as a separator: any run of spaces and tabs
SEPARATORS = ("\t", ";", "|", ",", SPACES)
SAMPLE_ROWS = 200
_WORDS = {"tab": "\t", "\\t": "\t", "space": SPACES, "whitespace": SPACES}
_ANNOUNCED = re.compile(rb'"?sep=(.)"?[,;\t]*\n')  # Excel's first line
_QUOTED = re.compile(r"""(?<![^\s,;|])(?:"(?:[^"]|"")*+"|'[^'\n]*+')(?![^\s,;|])""")


class Row(NamedTuple):
    """A record with the number of its first line. Cells are trimmed, and the last is not empty."""

    line: int
    cells: list[str]
    marked: bool  # it starts like a comment
    padding: int = 0  # the empty cells that followed

    @property
    def width(self) -> int:
        """The number of cells as it was written."""
        return len(self.cells) + self.padding


@dataclass(frozen=True)
class Dialect:
    """A separator, a quote, and the characters that may start a comment."""

    separator: str
    quote: str = '"'
    comments: tuple[str, ...] = ("#", "%", "//")

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        """The records that hold anything. A quoted cell may run over several lines."""
        lines = iter(lines)
        for number, line in lines:
            marked = line.lstrip().startswith(self.comments)
            if self.quote in line and not marked:
                cells = self._quoted_cells(number, line, lines)
            else:
                cells = line.split(None if self.separator == SPACES else self.separator)
            if self.separator != SPACES:
                cells = list(map(str.strip, cells))
            elif "#" in line and "#" in self.comments and self.quote not in line:
                cells = cells[
                    : next((at for at in range(2, len(cells)) if cells[at][0] == "#"), None)
                ]
            written = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (number == 1 and _ANNOUNCED.match(line.encode())):
                yield Row(number, cells, marked, written - len(cells))

    def _quoted_cells(self, number: int, line: str, rest: Iterator[tuple[int, str]]) -> list[str]:
        def physical_lines() -> Iterator[str]:
            yield self._tidied(line)
            yield from (self._tidied(following) for _, following in rest)

        if len(line) > csv.field_size_limit():
            csv.field_size_limit(limits.MAX_LINE_BYTES)
        marks = {"delimiter": self.separator, "quotechar": self.quote}
        try:
            # Strictly, because a stray quote would otherwise swallow the rows below it.
            reader = csv.reader(physical_lines(), skipinitialspace=True, strict=True, **marks)  # type: ignore[arg-type]
            return next(reader)
        except csv.Error:
            raise InputError(
                f"Line {number} has a quote that is not closed at the end of its cell. Close it, "
                "and double any quote inside a quoted cell."
            ) from None

    def _tidied(self, line: str) -> str:
        if self.separator == SPACES:
            return line.replace("\t", " ")
        if self.quote + " " not in line:
            return line
        return re.sub(
            rf"(?<!{self.quote})({self.quote}) +(?={re.escape(self.separator)}|$)", r"\1", line
        )


def dialect_for(separator: str, sample: list[tuple[int, str]], comments: str | None) -> Dialect:
    """The dialect with this separator. Single quotes count only where they enclose whole cells."""
    edge = r"\s" if separator == SPACES else re.escape(separator)
    single = re.compile(rf"(?m)(?:^|(?<={edge})) ?'[^'\n]+' ?(?={edge}|$)")
    whole = "".join(line for _, line in sample)
    mark = "'" if single.search(whole) and '"' not in single.sub("", whole) else '"'
    if comments is None:
        return Dialect(separator, mark)
    return Dialect(separator, mark, () if comments == "none" else tuple(comments))


def sample_lines(text: Text) -> list[tuple[int, str]]:
    """The first lines that are neither blank nor plainly comments."""
    plain_comment = re.compile(r"\s*(?:[#%]+(?:\s|$)|$)")
    return list(
        islice((each for each in text.lines() if not plain_comment.match(each[1])), SAMPLE_ROWS)
    )


def stated_separator(text: Text, separator: str | None) -> str | None:
    """The separator that the user or the file's first line names."""
    if separator is None:
        announced = _ANNOUNCED.match(text.data)
        return announced[1].decode("latin-1") if announced and announced[1] not in b"\"'" else None
    separator = _WORDS.get(separator, separator)
    if len(separator) != 1 or separator in "\"'\n\r":
        raise InputError(f"--separator is {quote(separator)}. Give one character, tab or space.")
    return separator


def sniff(text: Text, separator: str | None, comments: str | None) -> Dialect:
    """The dialect under which the first rows look most like a table of edges."""
    sample = sample_lines(text)
    if stated := stated_separator(text, separator):
        return dialect_for(stated, sample, comments)
    unquoted = _QUOTED.sub(_without_separators, "".join(line for _, line in sample)).split("\n")
    lines = list(enumerate(unquoted, 1))
    best = max(SEPARATORS, key=lambda each: _merit(_unquoting(each, comments), lines))
    return dialect_for(best, sample, comments)


def _without_separators(quoted: re.Match[str]) -> str:
    return re.sub(r"""[\s,;|"'#]""", "_", quoted[0][1:-1]) or "_"


def _unquoting(separator: str, comments: str | None) -> Dialect:
    """A dialect to which quotes mean nothing, as no text holds a NUL."""
    return replace(dialect_for(separator, [], comments), quote="\0")


def _merit(dialect: Dialect, sample: list[tuple[int, str]]) -> tuple[bool, ...]:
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
