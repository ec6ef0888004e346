"""Printing cuts by the hundred thousand: each vertex and edge is spelt only once."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from cutstore.cli.output import Format, print_json_texts, print_rows, to_json
from cutstore.model.arrays import Array
from cutstore.model.graph import Edge, edges_at
from cutstore.model.labels import Label, in_order, pick
from cutstore.model.phrases import printable
from cutstore.model.ragged import Ragged
from cutstore.query import bulk
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch

_Table: TypeAlias = dict[str, list[Any]]

_FIELDS = "id", "value", "ratio", "size", "side", "edges", "lost"
_OBJECT = (
    '{"id": %d, "value": %r, "ratio": %r, "size": %d, "side": [%s], "edges": [%s], "lost": %r}'
)


class _Spellings:
    """Each vertex and edge in one form, worked out when it is first needed."""

    def __init__(
        self, stored: StoredGraph, label: Callable[[Label], Any], edge: Callable[[Edge], Any]
    ) -> None:
        self._stored, self.label, self._edge = stored, label, edge
        self._labels = np.empty(stored.vertex_count, object)
        self._edges = np.empty(stored.graph.edge_count, object)

    def labels(self, vertices: Array) -> list[Any]:
        return _kept(
            self._labels, vertices, lambda new: map(self.label, pick(self._stored.labels, new))
        )

    def edges(self, rows: Array) -> list[Any]:
        return _kept(
            self._edges, rows, lambda new: map(self._edge, edges_at(self._stored.graph, new))
        )


def _kept(known: Array, indices: Array, spell: Callable[[Array], Iterable[Any]]) -> list[Any]:
    new = indices[[each is None for each in known[indices].tolist()]]
    known[new] = np.fromiter(spell(new), object, len(new))
    return list(known[indices])


def print_cuts(
    stored: StoredGraph,
    batches: Iterable[Batch],
    columns: Sequence[str],
    form: Format,
    one_array: bool,
) -> None:
    """What `print_rows` would print for each cut's `cut_fields`."""

    def tables(label: Callable[[Label], Any], edge: Callable[[Edge], Any]) -> Iterator[_Table]:
        spellings = _Spellings(stored, label, edge)
        return (_columns(stored, spellings, piece) for piece in bulk.pieces(batches, stored))

    if one_array or form is Format.JSONL:
        spelt = tables(to_json, lambda edge: to_json(edge._asdict()))
        print_json_texts((text for table in spelt for text in _objects(table)), one_array)
    elif form is Format.CSV:
        print(",".join(columns))
        for table in tables(_csv_item, _csv_item):
            for name in ("side", "edges"):
                texts = map(", ".join, table[name])
                table[name] = [
                    f'"[{each}]"' if "," in each or '"' in each else f"[{each}]" for each in texts
                ]
            line = ",".join(["%s"] * len(columns)) + "\n"
            sys.stdout.write(
                "".join(map(line.__mod__, zip(*map(table.__getitem__, columns), strict=True)))
            )
    else:
        rows = (row for table in tables(_same, _same) for row in zip(*table.values(), strict=True))
        named = (dict(zip(_FIELDS, row, strict=True)) for row in rows)
        print_rows(columns, named, form, one_array, stored.scale.unit, stored.graph.own_ids)


def _same(item: Any) -> Any:
    return item


def _csv_item(item: Edge | Label) -> str:
    """As JSON, with its quotes doubled for the cell that will hold it."""
    if type(item) is int:
        return str(item)
    if type(item) is Edge and set(map(type, item)) == {int}:
        return str(list(item))
    return printable(to_json(item, ascii_only=False)).replace('"', '""')


def _objects(table: _Table) -> Iterator[str]:
    for name in ("side", "edges"):
        table[name] = list(map(", ".join, table[name]))
    for row in zip(*table.values(), strict=True):
        yield (_OBJECT % row).replace('"ratio": inf,', '"ratio": "inf",', 1)


def _columns(stored: StoredGraph, spellings: _Spellings, batch: Batch) -> _Table:
    values = stored.table.as_numbers(batch.values)
    columns = (
        batch.ids.tolist(),
        values,
        [value / stored.min_value for value in values],
        batch.sizes.tolist(),
        _sorted_sides(stored, bulk.sides(stored, batch), spellings),
        bulk.edges(stored, batch).mapped(spellings.edges),
        stored.scale.amounts(stored.table.lost_units(batch)).tolist(),
    )
    return dict(zip(_FIELDS, columns, strict=True))


def _sorted_sides(stored: StoredGraph, sides: Ragged, spellings: _Spellings) -> list[Any]:
    distinct, places = np.unique(sides.items, return_inverse=True)
    labels = pick(stored.labels, distinct)
    try:
        order = np.array(sorted(range(len(labels)), key=labels.__getitem__), np.int64)
    except TypeError:  # of mixed kinds, so each side has an order of its own
        named = sides.mapped(partial(pick, stored.labels))
        return [list(map(spellings.label, in_order(side))) for side in named]
    ranked = Ragged.grouped(len(sides.offsets) - 1, sides.owners, np.argsort(order)[places])
    return ranked.mapped(lambda ranks: spellings.labels(distinct[order[ranks]]))
