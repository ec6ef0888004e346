"""CSV and xlsx for people: a row for each cut or outage. Semicolons separate a list's items."""

import codecs
import csv
import io
from collections.abc import Callable, Iterator
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO, NamedTuple

import xlsxwriter

from cutstore.errors import InputError
from cutstore.export import about
from cutstore.export.pieces import Request
from cutstore.model.arrays import Array
from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import Label, Labels, as_word, pick
from cutstore.model.phrases import inert, printable

_MOST_ROWS, _LONGEST_CELL = 1_048_576, 32_767  # of Excel
_NUMBERS = 4  # the columns before the text
_OTHERS = "or export as .csv, .parquet or .sqlite"


class Sheet(NamedTuple):
    """A table whose first columns are numbers, and whose others are text."""

    noun: str  # what a row is
    header: list[str]
    length: int
    rows: Callable[[str], Iterator[tuple[Any, ...]]]  # goes through them, as a stage of this name
    labels: list[Labels]  # all that its text is made of
    remarks: about.About


def write_csv(table: Sheet, file: BinaryIO) -> None:
    """Excel needs a byte-order mark to read UTF-8, so there is one unless all is ASCII."""
    lists = [each for each in table.labels if isinstance(each, list)]
    if not all(as_word(label).isascii() for each in lists for label in each):
        file.write(codecs.BOM_UTF8)
    text = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(table.header)
        for row in table.rows("Exporting"):
            writer.writerow((*row[:_NUMBERS], *map(inert, row[_NUMBERS:])))
    finally:
        text.detach()


def write_xlsx(table: Sheet, file: BinaryIO) -> None:
    """Raises before it writes if a sheet cannot hold it all."""
    _check_fit(table)
    with TemporaryDirectory() as folder:
        book = xlsxwriter.Workbook(
            file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        )
        sheet, header = book.add_worksheet(f"{table.noun}s"), table.header
        sheet.write_row(0, 0, header, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.set_column(_NUMBERS, len(header) - 1, 40)
        for number, row in enumerate(table.rows("Exporting"), 1):
            for column, cell in enumerate(row):
                if isinstance(cell, str) or (isinstance(cell, int) and cell > 10**15):
                    sheet.write_string(number, column, _encodable(str(cell)))
                else:
                    sheet.write_number(number, column, cell)
        _add_about(book, table.remarks)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise OSError(str(error)) from None


def _add_about(book: Any, lines: about.About) -> None:
    sheet = book.add_worksheet("about")
    sheet.set_column(0, 0, 18, book.add_format({"bold": True, "valign": "top", "text_wrap": True}))
    sheet.set_column(1, 1, 110, book.add_format({"valign": "top", "text_wrap": True}))
    for number, line in enumerate(lines):
        for column, text in enumerate(line):
            sheet.write_string(number, column, _encodable(printable(text)))


def _encodable(text: str) -> str:
    """XlsxWriter takes text within <r> and </r> for markup, so such a cell gets a space."""
    text = text.encode(errors="backslashreplace").decode()
    return text + " " * (text.startswith("<r>") and text.endswith("</r>"))


def _check_fit(table: Sheet) -> None:
    if table.length >= _MOST_ROWS:
        raise InputError(
            f"A sheet holds {_MOST_ROWS - 1:,} rows, and there are {table.length:,} "
            f"{table.noun}s. Choose fewer with --limit or a filter, {_OTHERS}."
        )
    for row in table.rows("Measuring"):
        for name, cell in zip(table.header[_NUMBERS:], row[_NUMBERS:], strict=True):
            if len(cell) > _LONGEST_CELL:
                remedy = (
                    "Leave sides out with --no-sides (sides=False)"
                    if name == "side"
                    else "Lower the bound"
                )
                raise InputError(
                    f"A cell holds {_LONGEST_CELL:,} characters, and {table.noun} {row[0]} needs "
                    f"{len(cell):,} for its {name}. {remedy}, {_OTHERS}."
                )


def cut_sheet(request: Request) -> Sheet:
    """The table of some cuts."""
    header = ["id", "value", "size", "lost", "edges", "ends", *["side"] * request.sides]
    graph, remarks = request.stored.graph, about.cuts(request.stored, request.cuts)
    rows = partial(_rows, request)
    return Sheet("cut", header, request.cuts, rows, [graph.labels, graph.ids], remarks)


def words(labels: Labels, numbers: Array) -> list[str]:
    """Some labels as the items of a list between semicolons."""
    return list(map(_word, pick(labels, numbers)))


def ends(graph: Graph, rows: Array) -> list[str]:
    """The ends of some edges, as the items of such a list."""
    return [f"{_word(edge.source)} - {_word(edge.target)}" for edge in edges_at(graph, rows)]


def _rows(request: Request, stage: str) -> Iterator[tuple[Any, ...]]:
    stored, graph = request.stored, request.stored.graph

    for batch, lost, edges, sides in request.read(stage):
        lists = [
            edges.mapped(partial(words, graph.ids)),
            edges.mapped(partial(ends, graph)),
        ]
        if sides is not None:
            lists.append(sides.mapped(partial(words, graph.labels)))
        values = stored.table.as_numbers(batch.values)
        numbers = batch.ids.tolist(), values, batch.sizes.tolist(), lost.tolist()
        yield from zip(*numbers, *(map("; ".join, each) for each in lists), strict=True)


def _word(label: Label) -> str:
    """Quoted only if it would otherwise read as several."""
    word = str(label)
    return '"{}"'.format(word.replace('"', '""')) if ";" in word or word.startswith('"') else word
