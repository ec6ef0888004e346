"""CSV and xlsx for people: a row a cut, with its lists as plain text between semicolons."""

import codecs
import csv
import io
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import xlsxwriter

from cutstore.errors import InputError
from cutstore.export.pieces import Request
from cutstore.model.arrays import Array
from cutstore.model.graph import edges_at
from cutstore.model.labels import Label, as_word, pick
from cutstore.model.phrases import inert

_MOST_ROWS, _LONGEST_CELL = 1_048_576, 32_767  # of Excel
_NUMBERS = 4  # the columns before the text
_OTHERS = "or export as .csv, .parquet or .sqlite"


def write_csv(request: Request, file: BinaryIO) -> None:
    """Excel needs a byte-order mark to read UTF-8, so there is one unless all is ASCII."""
    graph = request.stored.graph
    lists = [each for each in (graph.labels, graph.ids) if isinstance(each, list)]
    if not all(as_word(label).isascii() for each in lists for label in each):
        file.write(codecs.BOM_UTF8)
    text = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(_header(request))
        for row in _rows(request, "Exporting"):
            writer.writerow((*row[:_NUMBERS], *map(inert, row[_NUMBERS:])))
    finally:
        text.detach()


def write_xlsx(request: Request, file: BinaryIO) -> None:
    """Raises before it writes if a sheet cannot hold it all."""
    _check_fit(request)
    with TemporaryDirectory() as folder:
        book = xlsxwriter.Workbook(
            file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        )
        sheet, header = book.add_worksheet("cuts"), _header(request)
        sheet.write_row(0, 0, header, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.set_column(_NUMBERS, len(header) - 1, 40)
        for number, row in enumerate(_rows(request, "Exporting"), 1):
            for column, cell in enumerate(row):
                if isinstance(cell, str) or (isinstance(cell, int) and cell > 10**15):
                    sheet.write_string(number, column, _encodable(str(cell)))
                else:
                    sheet.write_number(number, column, cell)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise OSError(str(error)) from None


def _encodable(text: str) -> str:
    """XlsxWriter takes text within <r> and </r> for markup, so such a cell gets a space."""
    text = text.encode(errors="backslashreplace").decode()
    return text + " " * (text.startswith("<r>") and text.endswith("</r>"))


def _check_fit(request: Request) -> None:
    if request.cuts >= _MOST_ROWS:
        raise InputError(
            f"A sheet holds {_MOST_ROWS - 1:,} rows, and there are {request.cuts:,} cuts. Choose "
            f"fewer with --limit or a filter, {_OTHERS}."
        )
    for row in _rows(request, "Measuring"):
        for name, cell in zip(_header(request)[_NUMBERS:], row[_NUMBERS:], strict=True):
            if len(cell) > _LONGEST_CELL:
                remedy = (
                    "Leave sides out with --no-sides (sides=False)"
                    if name == "side"
                    else "Lower --max-value"
                )
                raise InputError(
                    f"A cell holds {_LONGEST_CELL:,} characters, and cut {row[0]} needs "
                    f"{len(cell):,} for its {name}. {remedy}, {_OTHERS}."
                )


def _header(request: Request) -> list[str]:
    return ["id", "value", "size", "lost", "edges", "ends", *["side"] * request.sides]


def _rows(request: Request, stage: str) -> Iterator[tuple[Any, ...]]:
    stored, graph = request.stored, request.stored.graph

    def ends(rows: Array) -> list[str]:
        return [f"{_word(edge.source)} - {_word(edge.target)}" for edge in edges_at(graph, rows)]

    for batch, lost, edges, sides in request.read(stage):
        lists = [
            edges.mapped(lambda rows: list(map(_word, pick(graph.ids, rows)))),
            edges.mapped(ends),
        ]
        if sides is not None:
            lists.append(sides.mapped(lambda at: list(map(_word, pick(graph.labels, at)))))
        values = stored.table.as_numbers(batch.values)
        numbers = batch.ids.tolist(), values, batch.sizes.tolist(), lost.tolist()
        yield from zip(*numbers, *(map("; ".join, each) for each in lists), strict=True)


def _word(label: Label) -> str:
    """Quoted only if it would otherwise read as several."""
    word = str(label)
    return '"{}"'.format(word.replace('"', '""')) if ";" in word or word.startswith('"') else word
