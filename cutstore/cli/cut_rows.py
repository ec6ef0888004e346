"""Printing cuts by the hundred thousand: each vertex and edge is spelt once a batch."""

import csv
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from cutstore.cli.output import Format, print_json_texts, print_rows, to_json
from cutstore.model.graph import Edge, edges_at
from cutstore.model.labels import Label, in_order, pick
from cutstore.model.phrases import printable
from cutstore.model.ragged import Ragged
from cutstore.query import bulk
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch

_FIELDS = "id", "value", "ratio", "size", "side", "edges", "lost"
_OBJECT = (
    '{"id": %d, "value": %r, "ratio": %r, "size": %d, "side": [%s], "edges": [%s], "lost": %r}'
)


def print_cuts(
    stored: StoredGraph,
    batches: Iterable[Batch],
    columns: Sequence[str],
    form: Format,
    one_array: bool,
) -> None:
    """What `print_rows` would print for each cut's `cut_fields`."""
    pieces = bulk.pieces(batches, stored)
    if one_array or form is Format.JSONL:
        spell = partial(_columns, stored, to_json, lambda edge: to_json(edge._asdict()))
        print_json_texts((text for piece in pieces for text in _objects(spell(piece))), one_array)
    elif form is Format.CSV:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(columns)
        for piece in pieces:
            cells = _columns(stored, _csv_item, _csv_item, piece)
            for name in ("side", "edges"):
                cells[name] = [f"[{', '.join(items)}]" for items in cells[name]]
            writer.writerows(zip(*map(cells.__getitem__, columns), strict=True))
    else:
        tables = (_columns(stored, _same, _same, piece) for piece in pieces)
        rows = (
            dict(zip(_FIELDS, row, strict=True))
            for each in tables
            for row in zip(*each.values(), strict=True)
        )
        print_rows(columns, rows, form, one_array, stored.scale.unit)


def _same(item: Any) -> Any:
    return item


def _csv_item(item: Edge | Label) -> str:
    if type(item) is int:  # as JSON has them, but far sooner
        return str(item)
    if type(item) is Edge and set(map(type, item)) == {int}:
        return str(list(item))
    return printable(to_json(item, ascii_only=False))


def _objects(cells: dict[str, list[Any]]) -> Iterator[str]:
    for name in ("side", "edges"):
        cells[name] = list(map(", ".join, cells[name]))
    for row in zip(*cells.values(), strict=True):
        yield (_OBJECT % row).replace('"ratio": inf,', '"ratio": "inf",', 1)


def _columns(
    stored: StoredGraph, label: Callable[[Label], Any], edge: Callable[[Edge], Any], batch: Batch
) -> dict[str, list[Any]]:
    table = stored.table
    values = table.as_numbers(batch.values)
    columns = (
        batch.ids.tolist(),
        values,
        [value / stored.min_value for value in values],
        batch.sizes.tolist(),
        _sorted_sides(stored, bulk.sides(stored, batch), label),
        bulk.edges(stored, batch).mapped(
            lambda rows: list(map(edge, edges_at(stored.graph, rows)))
        ),
        stored.scale.amounts(table.lost_units(batch)).tolist(),
    )
    return dict(zip(_FIELDS, columns, strict=True))


def _sorted_sides(
    stored: StoredGraph, sides: Ragged, spell: Callable[[Label], Any]
) -> list[list[Any]]:
    distinct, places = np.unique(sides.items, return_inverse=True)
    labels = pick(stored.labels, distinct)
    try:
        order = np.array(sorted(range(len(labels)), key=labels.__getitem__), np.int64)
    except TypeError:  # of mixed kinds, so each side has an order of its own
        return [
            list(map(spell, in_order(side))) for side in sides.mapped(partial(pick, stored.labels))
        ]
    ranked = Ragged.grouped(len(sides.offsets) - 1, sides.owners, np.argsort(order)[places])
    return ranked.mapped(lambda ranks: list(map(spell, pick(labels, order[ranks]))))
