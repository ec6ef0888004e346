"""Errors, formulas and merged cells, which python-calamine hides, from a workbook's XML."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from typing import TypeAlias
from xml.etree import ElementTree

from cutstore.formats.text.sheet_cells import ERROR_CODE, NEVER_CALCULATED, UnreadableCell

Place: TypeAlias = tuple[int, int]  # the row and the column, from 0
Span: TypeAlias = tuple[Place, Place]  # the first and the last cell of a merged range

_ERROR_OR_FORMULA = re.compile(rb"""t=["']e["']|[<:]f[ >/]""")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_ERROR_OR_FORMULA = re.compile(rb"""value-type=["']error|:formula=""")
_MOST_UNREADABLE = 10**7  # a few bytes of ods can repeat one cell billions of times


def unreadable_cells(archive: zipfile.ZipFile, sheet: str) -> dict[Place, UnreadableCell]:
    """The errors and uncalculated formulas of a sheet, which calamine shows as blanks or as 0."""
    if "xl/workbook.xml" not in archive.namelist():
        return _unreadable_in_ods(archive, sheet)
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    xml = archive.read(_path_of_sheet(archive, workbook, sheet))
    if not _ERROR_OR_FORMULA.search(xml):
        return {}
    # Libraries that cannot calculate write no value, or else 0 and a request to calculate on load.
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in workbook.iter())
    found = {}
    for place, cell in _xlsx_cells(xml):
        value, kind = cell.findtext("{*}v"), cell.get("t")
        if kind == "e":
            found[place] = UnreadableCell(value or "#VALUE!")
        elif cell.find("{*}f") is not None and _is_placeholder(value, kind, stale):
            found[place] = NEVER_CALCULATED
    return found


def _is_placeholder(value: str | None, kind: str | None, stale: bool) -> bool:
    """Whether a formula's stored value is only a placeholder, as it was never calculated."""
    if kind == "str":
        return value is None or (stale and not value)
    return not value or (stale and value == "0")


def _path_of_sheet(archive: zipfile.ZipFile, workbook: ElementTree.Element, name: str) -> str:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each.attrib["Id"]: each.attrib["Target"] for each in relations}
    sheets = {each.get("name"): each for each in workbook.iterfind(".//{*}sheet")}
    attributes = {key.rpartition("}")[2]: value for key, value in sheets[name].items()}
    return posixpath.normpath(posixpath.join("/xl", targets[attributes["id"]])).lstrip("/")


def _xlsx_cells(xml: bytes) -> Iterator[tuple[Place, ElementTree.Element]]:
    """Each cell with its place. A row or cell that states none follows the one before it."""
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
    spans = []
    for rows, columns, cell in _ods_cells(archive, sheet, re.compile(b"number-rows-spanned")):
        if (height := int(cell.get(f"{_ODS}number-rows-spanned", 1))) > 1:
            spans.append(((rows.start, columns.start), (rows.start + height - 1, columns.start)))
    return spans


def _unreadable_in_ods(archive: zipfile.ZipFile, sheet: str) -> dict[Place, UnreadableCell]:
    found: dict[Place, UnreadableCell] = {}
    for rows, columns, cell in _ods_cells(archive, sheet, _ODS_ERROR_OR_FORMULA):
        if fault := _ods_fault(cell):
            if len(found) + len(rows) * len(columns) > _MOST_UNREADABLE:
                raise ValueError("too many errors")
            found |= dict.fromkeys(product(rows, columns), fault)
    return found


def _ods_fault(cell: ElementTree.Element) -> UnreadableCell | None:
    """LibreOffice gives an error a type of its own. Other programs only show its code."""
    kinds = [value for key, value in cell.items() if key.endswith("}value-type")]
    shown, is_formula = cell.findtext("{*}p"), f"{_ODS}formula" in cell.attrib
    if "error" in kinds or (is_formula and ERROR_CODE.fullmatch(shown or "")):
        return UnreadableCell(shown or "#VALUE!")
    has_value = shown is not None or any(key.endswith("value") for key in cell.attrib)
    return NEVER_CALCULATED if is_formula and not has_value else None


def _ods_cells(
    archive: zipfile.ZipFile, sheet: str, needed: re.Pattern[bytes]
) -> Iterator[tuple[range, range, ElementTree.Element]]:
    """Each cell with the rows and columns that repeat it. There are none unless `needed` occurs."""
    xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if not needed.search(xml):
        return
    tables = ElementTree.fromstring(xml).iter(f"{_ODS}table")
    table = {each.get(f"{_ODS}name"): each for each in tables}[sheet]
    rows = range(0)
    for cells in table.iter(f"{_ODS}table-row"):
        rows = range(rows.stop, rows.stop + int(cells.get(f"{_ODS}number-rows-repeated", 1)))
        columns = range(0)
        for cell in cells:
            width = int(cell.get(f"{_ODS}number-columns-repeated", 1))
            columns = range(columns.stop, columns.stop + width)
            yield rows, columns, cell
