"""Choosing the sheet of a workbook that has the edges, and reading it."""

from collections.abc import Iterator

from cutstore.errors import InputError, faults_in, flag, quote, quote_all, shell_word
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.cells.workbook import Workbook
from cutstore.formats.table.describe.header import known_names
from cutstore.formats.table.reader import read_table
from cutstore.formats.text.loading import Text
from cutstore.model.notes import Note, warning


def read_spreadsheet(file: Text, options: ReadOptions) -> Draft:
    """Reads the chosen sheet, or else the only visible one that has edges."""
    book, options = Workbook(file), options.copy()
    if options.get("input_format") == "spreadsheet":
        del options["input_format"]
    notes: list[Note] = []
    if "sheet" in options:
        name = _sheet_named(book, options["sheet"])
    else:
        name, notes = _evident_sheet(book, options)
    with faults_in(f"Sheet {quote(name)}"):
        draft = read_table(book.grid(name, options.get("comments")), options)
    draft.notes[:0] = [Note(f"Read the sheet {quote(name)}."), *notes]
    return draft


def chosen_sheets(file: Text, options: ReadOptions) -> tuple[list[str], list[Note]]:
    """The names of the sheets that the option lists, and a note on others that have edges too."""
    book, choice = Workbook(file), options["sheet"]
    listed = choice if isinstance(choice, list | tuple) else [choice]
    names = [_sheet_named(book, each) for each in listed]
    if not names or len(set(names)) < len(names):
        raise InputError(f"{flag('sheet')} is {quote(choice)}. Name each sheet of edges once.")
    return names, list(_unread_sheets(book, names, options))


def _sheet_named(book: Workbook, choice: object) -> str:
    """The sheet with this name, in any case, or this number from 1. It may be hidden."""
    matches = [name for name in book.names if name.casefold() == str(choice).casefold()]
    matches += [name for number, name in enumerate(book.names, 1) if str(number) == str(choice)]
    if not matches:
        raise InputError(
            f"{flag('sheet')} is {quote(choice)}, but the sheets are: {quote_all(book.names)}."
        )
    return matches[0]


def _unread_sheets(book: Workbook, read: list[str], options: ReadOptions) -> Iterator[Note]:
    grids, _ = _visible_grids(book, read, options)
    if others := [name for name, grid in grids.items() if known_names(grid, options)]:
        yield Note(
            f"These sheets also have columns for an edge's ends, and were not read: "
            f"{quote_all(others)}. If they belong to the network, pass {_naming([*read, *others])}."
        )


def _evident_sheet(book: Workbook, options: ReadOptions) -> tuple[str, list[Note]]:
    grids, damaged = _visible_grids(book, [], options)
    known = [name for name, grid in grids.items() if known_names(grid, options)]
    if len(known) > 1:
        raise InputError(
            f"Several sheets have columns for an edge's ends: {quote_all(known)}. If they form "
            f"one network, as lines and transformers do, pass {_naming(known)}. Otherwise name one."
        )
    if len(known or grids) != 1:
        remark = f" These are damaged: {quote_all(damaged)}." if damaged else ""
        raise InputError(
            f"No visible sheet has columns for an edge's ends. Choose among "
            f"{quote_all(book.names)} with {flag('sheet')}.{remark}"
        )
    name = (known or list(grids))[0]
    notes = [warning(f"The sheet {quote(each)} is damaged, and was skipped.") for each in damaged]
    skipped = [each for each in book.names if each in grids or each not in book.visible]
    if skipped := [each for each in skipped if each != name and not _has_vertices(each, options)]:
        notes.append(Note(f"Sheets that were not read: {quote_all(skipped)}."))
    return name, notes


def _visible_grids(
    book: Workbook, without: list[str], options: ReadOptions
) -> tuple[dict[str, Grid], list[str]]:
    """The visible sheets that hold anything, and the names of those that cannot be opened."""
    grids, damaged = {}, []
    for name in book.visible:
        if name not in without and not _has_vertices(name, options):
            try:
                grids[name] = book.grid(name, options.get("comments"))
            except InputError:
                damaged.append(name)
    return {name: grid for name, grid in grids.items() if grid.sheet}, damaged


def _has_vertices(sheet: str, options: ReadOptions) -> bool:
    vertices = options.get("vertices")
    return isinstance(vertices, str) and vertices == sheet


def _naming(sheets: list[str]) -> str:
    flags = " ".join(f"--sheet {shell_word(name)}" for name in sheets[:10])
    return f"`{flags}` (`sheet=[{quote_all(sheets, 10)}]`)"
