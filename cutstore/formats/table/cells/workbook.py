"""Workbooks (xlsx, ods and xls), through python-calamine. A sheet is read as its CSV would be."""

import csv
import io
import re
import zipfile
from typing import Any

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions, flag
from cutstore.formats.table.adjacency import read_adjacency
from cutstore.formats.table.dialect import dialect_for
from cutstore.formats.table.layout import find_layout
from cutstore.formats.table.matrix import read_matrix
from cutstore.formats.table.reader import read_table
from cutstore.formats.text import limits
from cutstore.formats.text.loading import Text
from cutstore.model.notes import Note

START = re.compile(rb"PK\x03\x04|\xd0\xcf\x11\xe0")
_SHAPES = {"matrix": read_matrix, "adjacency": read_adjacency}


def read_spreadsheet(text: Text, options: ReadOptions) -> Draft:
    """Reads the chosen sheet, or the only one, or the only one that names an edge's ends."""
    sheets = sheets_of(text)
    name = _chosen_sheet(sheets, options)
    options = options | {"separator": "tab"}
    shape = options.get("input_format")
    if shape == "spreadsheet":
        del options["input_format"]
    try:
        draft = _SHAPES.get(shape or "", read_table)(sheets[name], options)
    except InputError as error:
        raise InputError(f"Sheet {quote(name)}: {error}") from None
    draft.notes.insert(0, Note(f"Read the sheet {quote(name)}."))
    return draft


def sheets_of(text: Text) -> dict[str, Text]:
    """Each sheet as tab-separated text, with a line for each row."""
    import python_calamine

    try:
        if text.data.startswith(b"PK"):
            _check_archive(text.data)
        with python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(text.data)) as book:
            kind = python_calamine.SheetTypeEnum.WorkSheet
            names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == kind]
            return {name: _as_text(book.get_sheet_by_name(name), name) for name in names}
    except (python_calamine.CalamineError, zipfile.BadZipFile):
        raise InputError(
            "It is a ZIP archive or a damaged spreadsheet. Unpack it, or save it again as xlsx."
        ) from None


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_BYTES:
            raise InputError(
                f"It unpacks to more than the limit of {limits.MAX_BYTES:,} bytes. "
                "Drop unused sheets."
            )


def _as_text(sheet: Any, name: str) -> Text:
    lines = io.StringIO()
    lines.write("\n" * (sheet.start or (0, 0))[0])
    rows = ([_cell(value) for value in row] for row in sheet.to_python())
    csv.writer(lines, delimiter="\t", lineterminator="\n").writerows(rows)
    return Text(lines.getvalue().encode(errors="replace"), name)


def _cell(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**63:
        return str(int(value))  # a spreadsheet has no integers of its own
    return re.sub(r"[\0\r\n]+", " ", str(value))


def _chosen_sheet(sheets: dict[str, Text], options: ReadOptions) -> str:
    names, choice = list(sheets), options.get("sheet")
    if choice is not None:
        matches = [name for name in names if name.casefold() == str(choice).casefold()]
        matches += [name for number, name in enumerate(names, 1) if str(number) == str(choice)]
        if not matches:
            raise InputError(
                f"{flag('sheet')} is {quote(choice)}, but the sheets are: {quote_all(names)}."
            )
        return matches[0]
    vertices = options.get("vertices")
    filled = [name for name in names if sheets[name].data.strip()]
    filled = [name for name in filled if not (isinstance(vertices, str) and name == vertices)]
    dialect = dialect_for("\t", [], options.get("comments"))
    known = [name for name in filled if find_layout(sheets[name], dialect, options, None).known]
    if len(known or filled) != 1:
        cause = "Several sheets have" if known else "No sheet has"
        raise InputError(
            f"{cause} columns for an edge's ends. Choose among {quote_all(known or names)} with "
            f"{flag('sheet')}."
        )
    return (known or filled)[0]
