"""Rows of cells, whether they come from text or from a sheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from cutstore.errors import InputError
from cutstore.formats.table.cells.dialect import Dialect, Row
from cutstore.formats.text.loading import Text
from cutstore.formats.text.sheet_cells import UnreadableCell
from cutstore.model.phrases import printable

SAMPLE_ROWS = 200
_PLAIN_COMMENT = re.compile(r"\s*(?:[#%]+(?:\s|$)|$)")


@dataclass(frozen=True)
class Grid:
    """The rows of a text file or of a sheet. For a sheet, `text` is only for quick searches."""

    text: Text
    dialect: Dialect
    sheet: list[Row] | None = None

    @property
    def european(self) -> bool:
        """Whether its numbers may have points between thousands, though no comma appears."""
        return self.dialect.separator == ";"

    def rows(self) -> Iterator[Row]:
        """Every row that holds anything, with those that start like comments."""
        return self.dialect.rows(self.text.lines()) if self.sheet is None else iter(self.sheet)

    def unmarked_rows(self) -> Iterator[Row]:
        """The rows that do not start like comments."""
        return (row for row in self.rows() if not row.marked)

    def may_repeat(self, cell: str) -> bool:
        """Whether the cell's text occurs twice in the file. If not, no row needs to be checked."""
        data, spelt = self.text.data, cell.encode(errors="replace")
        return data.find(spelt, data.find(spelt) + 1) >= 0


def sample_lines(text: Text, most: int | None = SAMPLE_ROWS) -> list[tuple[int, str]]:
    """The first lines that are neither blank nor plainly comments."""
    return list(islice((each for each in text.lines() if not _PLAIN_COMMENT.match(each[1])), most))


def refuse_unreadable(cell: str, line: int) -> None:
    """Raises if a cell that the graph needs is an error or an uncalculated formula."""
    if isinstance(cell, UnreadableCell):
        raise InputError(
            f"Line {line} has {printable(cell)} where a value belongs. Open the workbook in a "
            "spreadsheet program, correct any errors, and save it."
        )
