"""How a table's lines split into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cutstore.errors import InputError
from cutstore.formats.text import limits
from cutstore.formats.text.sheet_cells import ERROR_CODE

SPACES = " "  # as a separator: any run of spaces and tabs
COMMENT_MARKS = ("#", "%", "//")
ANNOUNCED_SEPARATOR = re.compile(rb'"?sep=(.)"?[,;\t]*\n')  # Excel's first line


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
    comments: tuple[str, ...] = COMMENT_MARKS

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        """The records that hold anything. A quoted cell may run over several lines."""
        lines = iter(lines)
        for number, line in lines:
            marked = line.lstrip().startswith(self.comments) and not ERROR_CODE.match(line)
            if self.quote in line and not marked:
                cells = self._quoted_cells(number, line, lines)
            else:
                cells = line.split(None if self.separator == SPACES else self.separator)
            if self.separator != SPACES:
                cells = list(map(str.strip, cells))
            elif "#" in line and "#" in self.comments and self.quote not in line:
                comment = next((at for at in range(2, len(cells)) if cells[at][0] == "#"), None)
                cells = cells[:comment]
            written = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (number == 1 and ANNOUNCED_SEPARATOR.match(line.encode())):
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


def comment_marks(option: str | None) -> tuple[str, ...]:
    """What starts a comment under the option `comments`."""
    if option is None:
        return COMMENT_MARKS
    return () if option == "none" else tuple(option)
