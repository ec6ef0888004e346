"""CSV and xlsx for people. Semicolons separate a list's items."""

import codecs
import csv
import io
import math
from collections.abc import Iterator
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import xlsxwriter

from cutstore.errors import InputError, flag
from cutstore.export.about import about_file
from cutstore.export.table import About, Column, Form, Table, Type
from cutstore.model.arrays import Array
from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import Label, as_word, pick
from cutstore.model.phrases import inert, printable
from cutstore.query.elements import Elements

_MOST_ROWS, _LONGEST_CELL = 1_048_576, 32_767  # of Excel
_OTHERS = "or export as .csv, .parquet or .sqlite"


def write_csv(table: Table, file: BinaryIO) -> None:
    """Excel needs a byte-order mark to read UTF-8, so there is one unless all is ASCII."""
    columns = table.columns_for(Form.SHEET)
    kinds = {"edge", "vertex", *(c.kind or "group" for c in columns if not c.is_number)}
    lists = [each for kind in kinds if isinstance(each := Elements(table.graph).names[kind], list)]
    if not all(as_word(label).isascii() for each in lists for label in each):
        file.write(codecs.BOM_UTF8)
    text = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(column.name for column in columns)
        for batch in _batches(table):
            safe = (own if c.is_number else map(inert, own) for c, own in batch)
            writer.writerows(zip(*safe, strict=True))
    finally:
        text.detach()


def write_xlsx(table: Table, file: BinaryIO) -> None:
    """`check_fit` must have passed."""
    columns = table.columns_for(Form.SHEET)
    # After an error XlsxWriter leaves a file open, which Windows then refuses to remove.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book = xlsxwriter.Workbook(
            file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        )
        sheet = book.add_worksheet(f"{table.noun}s")
        sheet.write_row(0, 0, [column.name for column in columns], book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        if lists := [place for place, column in enumerate(columns) if column.is_list]:
            sheet.set_column(lists[0], lists[-1], 40)
        batches = (zip(*(own for _, own in batch), strict=True) for batch in _batches(table))
        for number, row in enumerate((row for batch in batches for row in batch), 1):
            for place, cell in enumerate(row):
                # Excel has no infinity, and would round a longer integer.
                if isinstance(cell, str) or cell == math.inf or (type(cell) is int and cell > 1e15):
                    sheet.write_string(number, place, _encodable(str(cell)))
                else:
                    sheet.write_number(number, place, cell)
        _add_about(book, about_file(table, Form.SHEET))
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise OSError(str(error)) from None


def _add_about(book: Any, lines: About) -> None:
    sheet = book.add_worksheet("about")
    sheet.set_column(0, 0, 18, book.add_format({"bold": True, "valign": "top", "text_wrap": True}))
    sheet.set_column(1, 1, 110, book.add_format({"valign": "top", "text_wrap": True}))
    for number, line in enumerate(lines):
        for column, text in enumerate(line):
            sheet.write_string(number, column, _encodable(printable(text)))


def _encodable(text: str) -> str:
    """XlsxWriter takes text within <r> and </r> for markup, so such a cell gets a space."""
    text = text.encode(errors="backslashreplace").decode()
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def check_fit(table: Table) -> None:
    """Raises if a sheet cannot hold it all."""
    if table.length() >= _MOST_ROWS:
        raise InputError(
            f"A sheet holds {_MOST_ROWS - 1:,} rows, and there are {table.length():,} "
            f"{table.noun}s. Choose fewer with {flag('limit')} or a filter, {_OTHERS}."
        )
    for batch in _batches(table):
        too_long = [
            (row, place, column.name, len(cell))
            for place, (column, cells) in enumerate(batch)
            if not column.is_number
            for row, cell in enumerate(cells)
            if len(cell) > _LONGEST_CELL
        ]
        if too_long:
            row, _, name, length = min(too_long)
            sides = f"Leave sides out with {flag('sides', False)}"
            raise InputError(
                f"A cell holds {_LONGEST_CELL:,} characters, and {table.noun} {batch[0][1][row]} "
                f"needs {length:,} for its {name}. {sides if name == 'side' else 'Lower the bound'}"
                f", {_OTHERS}."
            )


def _batches(table: Table) -> Iterator[list[tuple[Column, list[Any]]]]:
    """For each batch, each column with its cells as numbers or as text."""
    columns = table.columns_for(Form.SHEET)
    for batch in table.read(Form.SHEET):
        pairs = zip(columns, batch, strict=True)
        yield [(column, _cells(table.graph, column, cells)) for column, cells in pairs]


def _cells(graph: Graph, column: Column, cells: Any) -> list[Any]:
    values = column.values(cells, partial(_words, graph, column))
    return values if column.is_number else list(map("; ".join if column.is_list else str, values))


def _words(graph: Graph, column: Column, numbers: Array) -> list[Any]:
    if column.type is Type.ENDS:
        return [f"{_word(edge.source)} - {_word(edge.target)}" for edge in edges_at(graph, numbers)]
    names = pick(Elements(graph).names[column.kind], numbers)
    return list(map(_word, names)) if column.is_list else names


def _word(label: Label) -> str:
    """Quoted only if it would otherwise read as several."""
    word = str(label)
    return '"{}"'.format(word.replace('"', '""')) if ";" in word or word.startswith('"') else word
