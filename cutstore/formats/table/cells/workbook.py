"""Workbooks (xlsx, ods and xls), through python-calamine."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import ParseError

from cutstore.errors import InputError
from cutstore.formats.table.cells.dialect import Dialect, Row, comment_marks
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.cells.sheet_marks import Place, Span, merged_in_ods, unreadable_cells
from cutstore.formats.text import limits
from cutstore.formats.text.loading import Text
from cutstore.formats.text.sheet_cells import NumberCell, is_unreadable

START = re.compile(rb"PK\x03\x04|\xd0\xcf\x11\xe0")
_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, KeyError, ValueError, EOFError)


class Workbook:
    """Loads a sheet only when it is asked for, so that a fault on another does no harm."""

    def __init__(self, file: Text) -> None:
        import python_calamine as calamine

        self._faults: tuple[type[Exception], ...] = (calamine.CalamineError, *_DAMAGE)
        try:
            zipped = file.data.startswith(b"PK")
            self._archive = zipfile.ZipFile(io.BytesIO(file.data)) if zipped else None
            size = sum(each.file_size for each in self._archive.infolist()) if self._archive else 0
            if size <= limits.MAX_BYTES:
                self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        except self._faults:
            raise InputError(
                "It is a ZIP archive or a damaged spreadsheet. Unpack it, or save it again as xlsx."
            ) from None
        if size > limits.MAX_BYTES:
            raise InputError(
                f"It unpacks to more than the limit of {limits.MAX_BYTES:,} bytes. "
                "Drop unused sheets."
            )
        kind, shown = calamine.SheetTypeEnum.WorkSheet, calamine.SheetVisibleEnum.Visible
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == kind]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == shown]

    def grid(self, name: str, comments: str | None) -> Grid:
        """The sheet's rows, under their own row numbers."""
        try:
            sheet = self._book.get_sheet_by_name(name)
            top, left = sheet.start or (0, 0)
            cells = {
                number: [""] * left + list(map(_cell, row))
                for number, row in enumerate(sheet.to_python(), top)
            }
            spans = list(sheet.merged_cell_ranges or ())
            if self._archive is not None:
                spans += merged_in_ods(self._archive, name)
                for place, cell in unreadable_cells(self._archive, name).items():
                    _put(cells, place, cell)
        except self._faults:
            raise InputError("It is damaged. Open the workbook and save it again.") from None
        _fill_merged(cells, spans)
        return _as_grid(cells, Dialect("\t", "\0", comment_marks(comments)), name)


def _cell(value: Any) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return NumberCell(value)
    return re.sub(r"[\0\r\n]+", " ", str(value)).strip()


def _put(cells: dict[int, list[str]], place: Place, cell: str) -> None:
    row = cells.setdefault(place[0], [])
    row += [""] * (place[1] + 1 - len(row))
    row[place[1]] = cell


def _fill_merged(cells: dict[int, list[str]], spans: Iterable[Span]) -> None:
    """Repeats a merged cell in the rows that it spans, unless they hold nothing of their own."""
    filled = {number for number, row in cells.items() if any(row)}
    end = max(filled, default=0)
    for (top, column), (bottom, _) in spans:
        for merged in cells.get(top, [])[column : column + 1]:
            for number in filled.intersection(range(top + 1, min(bottom, end) + 1)):
                _put(cells, (number, column), merged)


def _as_grid(cells: dict[int, list[str]], dialect: Dialect, name: str) -> Grid:
    """The rows, without the empty columns on their left."""
    used = {number: [at for at, cell in enumerate(row) if cell] for number, row in cells.items()}
    used = {number: columns for number, columns in sorted(used.items()) if columns}
    left = min((columns[0] for columns in used.values()), default=0)
    right = max((columns[-1] for columns in used.values()), default=0)
    rows, lines = [], [""] * (max(used, default=-1) + 1)
    for number, columns in used.items():
        row, first = cells[number][left : columns[-1] + 1], cells[number][columns[0]]
        marked = first.startswith(dialect.comments) and not is_unreadable(first)
        rows.append(Row(number + 1, row, marked, right - columns[-1]))
        lines[number] = "\t".join(row)
    text = "".join(f"{line}\n" for line in lines)
    return Grid(Text(text.encode(errors="replace"), name), dialect, rows)
