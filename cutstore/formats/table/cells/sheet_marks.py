"""What python-calamine does not tell of a sheet, read from the workbook's own XML."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import TypeAlias
from xml.etree import ElementTree

from cutstore.formats.text.sheet_cells import NEVER_CALCULATED, UnreadableCell

Place: TypeAlias = tuple[int, int]  # the row and the column, from 0
Span: TypeAlias = tuple[Place, Place]  # the first and the last cell of a merged range

_ERROR_OR_FORMULA = re.compile(rb"""t=["']e["']|[<:]f[ >/]""")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def unreadable_cells(archive: zipfile.ZipFile, sheet: str) -> dict[Place, UnreadableCell]:
    """The errors and uncalculated formulas of an xlsx sheet, which calamine shows as blanks."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    xml = archive.read(_path_of_sheet(archive, workbook, sheet))
    if not _ERROR_OR_FORMULA.search(xml):
        return {}
    # Libraries that cannot calculate write no value, or else 0 and a request to calculate on load.
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in workbook.iter())
    found, no_value = {}, "0" if stale else ""
    for place, cell in _xlsx_cells(xml):
        value, kind = cell.findtext("{*}v"), cell.get("t")
        if kind == "e":
            found[place] = UnreadableCell(value or "#VALUE!")
        elif cell.find("{*}f") is not None and kind != "str" and (not value or value == no_value):
            found[place] = NEVER_CALCULATED
    return found


def _path_of_sheet(archive: zipfile.ZipFile, workbook: ElementTree.Element, name: str) -> str:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each.attrib["Id"]: each.attrib["Target"] for each in relations}
    sheets = {each.get("name"): each for each in workbook.iterfind(".//{*}sheet")}
    attributes = {key.rpartition("}")[2]: value for key, value in sheets[name].items()}
    return posixpath.normpath(posixpath.join("/xl", targets[attributes["id"]])).lstrip("/")


def _xlsx_cells(xml: bytes) -> Iterator[tuple[Place, ElementTree.Element]]:
    """A row or cell that does not state its place follows the one before it."""
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element.iterfind("{*}c"):
                letters = cell.get("r", "").rstrip("0123456789")
                column = _column_number(letters) if letters else column + 1
                yield (row, column), cell
            element.clear()


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper()[:3]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def merged_in_ods(archive: zipfile.ZipFile, sheet: str) -> list[Span]:
    """The cells of an OpenDocument sheet that span several rows."""
    xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if b"number-rows-spanned" not in xml:
        return []
    tables = ElementTree.fromstring(xml).iter(f"{_ODS}table")
    table = {each.get(f"{_ODS}name"): each for each in tables}[sheet]
    spans, row = [], 0
    for cells in table.iter(f"{_ODS}table-row"):
        column = 0
        for cell in cells:
            if (height := int(cell.get(f"{_ODS}number-rows-spanned", 1))) > 1:
                spans.append(((row, column), (row + height - 1, column)))
            column += int(cell.get(f"{_ODS}number-columns-repeated", 1))
        row += int(cells.get(f"{_ODS}number-rows-repeated", 1))
    return spans
