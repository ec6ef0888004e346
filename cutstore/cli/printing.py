"""Printing a table for people, as CSV or as JSON. Rows stream, and each element is spelt once."""

import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

import numpy as np

from cutstore import export
from cutstore.cli.output import Format, say_or_json, to_json
from cutstore.cli.progress import progress_display
from cutstore.export.in_memory import speller
from cutstore.export.table import Column, Form, Spell, Table, Type
from cutstore.model.arrays import Array
from cutstore.model.graph import Edge, Graph
from cutstore.model.labels import in_order, pick
from cutstore.model.phrases import amount, brief, inert, plural, printable
from cutstore.model.ragged import Ragged
from cutstore.query.elements import Elements
from cutstore.store import CutStore

_MEASURED_ROWS = 50
_WIDEST_COLUMN = 48


def check_output(store: CutStore, path: str | None, overwrite: bool, mappable: bool = True) -> None:
    """Raises if the output file cannot be written. A command calls it before its work."""
    if path is not None:
        export.files.check_destination(path, overwrite, store.path, mappable)


def print_or_write(
    table: Table, form: Format, as_json: bool, path: str | None, overwrite: bool
) -> None:
    """Prints the table, or with a `path` writes that file and says so."""
    if path is None:
        print_table(table, form, as_json)
        return
    with progress_display() as progress:
        count = export.files.write(table, path, overwrite, progress)
    fields = {"path": path, plural(2, table.noun).partition(" ")[2].replace(" ", "_"): count}
    say_or_json(f"Wrote {plural(count, table.noun)} to {path}.", fields, as_json)


def print_table(table: Table, form: Format, one_array: bool, limit: int | None = None) -> int:
    """Returns the number of rows."""
    count = 0

    def counted(rows: Iterable[Any]) -> Iterator[Any]:
        nonlocal count
        for row in islice(rows, limit):
            count += 1
            yield row

    if one_array:
        texts = enumerate(counted(json_rows(table)))
        sys.stdout.write("[")
        sys.stdout.writelines(f",\n{text}" if number else f"\n{text}" for number, text in texts)
        print("\n]")
    elif form is Format.JSONL:
        sys.stdout.writelines(map("%s\n".__mod__, counted(json_rows(table))))
    elif form is Format.CSV:
        names = [column.name for column in table.columns_for(Form.CSV)]
        print(",".join(names))
        line = ",".join("%s" for _ in names) + "\n"
        sys.stdout.writelines(map(line.__mod__, counted(_rows(table, Form.CSV, _csv_item, _csv))))
    else:
        names = [column.name for column in table.columns_for(Form.TERMINAL)]
        shown = partial(_for_people, table.graph.own_ids)
        _print_aligned(names, counted(_rows(table, Form.TERMINAL, lambda item: item, shown)))
    return count


def json_rows(table: Table) -> Iterator[str]:
    """Each row as the text of a JSON object."""
    fields = ", ".join(f'"{column.name}": %s' for column in table.columns_for(Form.JSON))
    return map(f"{{{fields}}}".__mod__, _rows(table, Form.JSON, _json_item, _json))


def json_objects(table: Table, limit: int | None = None) -> list[dict[str, Any]]:
    """The rows, to be put inside a larger JSON value."""
    return list(map(json.loads, islice(json_rows(table), limit)))


def _rows(
    table: Table,
    form: Form,
    item: Callable[[Any], Any],
    finish: Callable[[Column, list[Any]], Iterable[Any]],
) -> Iterator[tuple[Any, ...]]:
    """`item` spells one member of a list, and `finish` makes a column's values into its cells."""
    graph, columns = table.graph, table.columns_for(form)
    spells = [_remembering(graph, c, item) if c.is_list else speller(graph, c) for c in columns]

    def finished(column: Column, cells: Any, spell: Spell) -> Iterable[Any]:
        if column.type is Type.SET:
            return finish(column, _by_name(graph, cells, spell, item))
        return finish(column, column.values(cells, spell))

    batches = (map(finished, columns, batch, spells) for batch in table.read(form))
    return chain.from_iterable(zip(*batch, strict=True) for batch in batches)


def _remembering(graph: Graph, column: Column, item: Callable[[Any], Any]) -> Spell:
    known, plain = np.empty(len(Elements(graph).names[column.kind]), object), speller(graph, column)

    def spell(numbers: Array) -> list[Any]:
        new = numbers[[each is None for each in known[numbers].tolist()]]
        known[new] = np.fromiter(map(item, plain(new)), object, len(new))
        return list(known[numbers])

    return spell


def _by_name(graph: Graph, sets: Ragged, spell: Spell, item: Callable[[Any], Any]) -> list[Any]:
    """Each set of vertices, sorted by their labels."""
    distinct, places = np.unique(sets.items, return_inverse=True)
    labels = pick(graph.labels, distinct)
    try:
        order = np.array(sorted(range(len(labels)), key=labels.__getitem__), np.int64)
    except TypeError:  # the labels are of mixed kinds, so each set has an order of its own
        named = sets.mapped(partial(pick, graph.labels))
        return [list(map(item, in_order(each))) for each in named]
    ranked = Ragged.grouped(len(sets.offsets) - 1, sets.owners, np.argsort(order)[places])
    return ranked.mapped(lambda ranks: spell(distinct[order[ranks]]))


def _json_item(item: Any) -> str:
    return to_json(item._asdict() if type(item) is Edge else item)


def _json(column: Column, values: list[Any]) -> Iterable[Any]:
    if column.is_list:
        return map("[%s]".__mod__, map(", ".join, values))
    return values if column.is_number and math.inf not in values else map(to_json, values)


def _csv_item(item: Any) -> str:
    """As JSON, with its quotes doubled for the cell that will hold it."""
    if type(item) is int:
        return str(item)
    if type(item) is Edge and set(map(type, item)) == {int}:
        return str(list(item))
    return printable(to_json(item, ascii_only=False)).replace('"', '""')


def _csv(column: Column, values: list[Any]) -> Iterable[Any]:
    if column.is_number:
        return values
    if column.is_list:
        texts = [f"[{each}]" for each in map(", ".join, values)]
    else:
        texts = [
            inert(v).replace('"', '""') if isinstance(v, str) else _csv_item(v) for v in values
        ]
    return [f'"{text}"' if "," in text or '"' in text else text for text in texts]


def _for_people(own_ids: bool, column: Column, values: list[Any]) -> Iterable[str]:
    def text(value: Any) -> str:
        if column.type is Type.AMOUNT:
            return amount(value, column.unit)
        is_list = column.is_list or isinstance(value, list)
        return printable(brief(value, own_ids=own_ids) if is_list else str(value))

    return map(text, values)


def _print_aligned(names: list[str], rows: Iterator[tuple[str, ...]]) -> None:
    """Sizes the columns from the first rows, since the rest may be millions."""
    from rich.cells import cell_len

    head = [tuple(names), *islice(rows, _MEASURED_ROWS)]
    widths = [min(_WIDEST_COLUMN, max(map(cell_len, cells))) for cells in zip(*head, strict=True)]
    for row in chain(head, rows):
        cells = zip(row, widths, strict=True)
        print("  ".join(cell + " " * (width - cell_len(cell)) for cell, width in cells).rstrip())
