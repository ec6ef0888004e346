"""Outages in the four kinds of file: a row for each, with its edges, vertices and groups."""

from collections.abc import Iterator
from functools import partial
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from cutstore.errors import optional
from cutstore.export import about, spreadsheets, sqlite
from cutstore.export.keys import edge_keys, label_keys
from cutstore.model.arrays import Array
from cutstore.model.labels import Labels, pick
from cutstore.model.ragged import Ragged
from cutstore.query.elements import KINDS
from cutstore.query.outage_table import OutageTable
from cutstore.runtime.workers import Progress

_NUMBERS, _LISTS = ["id", "failures", "size", "lost"], ["edges", "vertices", "groups"]
_PIECE_ROWS = 2**16
_TABLES = """
CREATE TABLE outages (id INTEGER PRIMARY KEY, failures INTEGER, size INTEGER, lost NUMERIC);
CREATE TABLE outage_causes (outage_id INTEGER REFERENCES outages, kind TEXT, name);
"""
_INDEXED = {"outage_causes": ("outage_id", "name")}


class OutageRequest(NamedTuple):
    """What a file is to hold."""

    table: OutageTable
    progress: Progress | None

    def pieces(self, stage: str) -> Iterator[tuple[list[Array], list[Ragged]]]:
        """The columns of numbers, and each kind's members, for some rows at a time."""
        table, count = self.table, len(self.table.lost)
        for start in range(0, count, _PIECE_ROWS):
            if self.progress is not None:
                self.progress(stage, start, count)
            rows = slice(start, min(start + _PIECE_ROWS, count))
            causes, lost = (
                table.causes.span(rows),
                table.graph.demand_scale.amounts(table.lost[rows]),
            )
            numbers = [np.arange(rows.start, rows.stop) + 1, np.diff(causes.offsets)]
            members = [table.elements.only(kind, causes) for kind in KINDS]
            yield [*numbers, table.sizes[rows], lost], members

    def names(self) -> list[Labels]:
        """Each kind's names, as the keys of typed columns."""
        names = self.table.elements.names
        return [
            edge_keys(self.table.graph),
            *map(label_keys, (names["vertex"], names["group"])),
        ]


def as_sheet(request: OutageRequest) -> spreadsheets.Sheet:
    """For CSV and xlsx."""
    table = request.table

    def rows(stage: str) -> Iterator[tuple[Any, ...]]:
        for numbers, members in request.pieces(stage):
            lists = [
                each.mapped(partial(spreadsheets.words, table.elements.names[kind]))
                for kind, each in zip(KINDS, members, strict=True)
            ]
            lists.append(members[0].mapped(partial(spreadsheets.ends, table.graph)))
            texts = (map("; ".join, each) for each in lists)
            yield from zip(*(column.tolist() for column in numbers), *texts, strict=True)

    texts, header = list(table.elements.names.values()), [*_NUMBERS, *_LISTS, "ends"]
    return spreadsheets.Sheet("outage", header, len(table.lost), rows, texts, about.outages(table))


def write_parquet(request: OutageRequest, file: BinaryIO) -> None:
    """Each piece is a row group."""
    arrow, parquet = (optional(each, "Parquet") for each in ("pyarrow", "pyarrow.parquet"))
    keys = [arrow.array(each, None if len(each) else arrow.string()) for each in request.names()]
    lost = request.table.graph.demand_scale.amounts(np.zeros(0, np.int64)).dtype
    types = [
        *[arrow.int64()] * 3,
        arrow.from_numpy_dtype(lost),
        *(arrow.list_(k.type) for k in keys),
    ]
    remarks = about.as_metadata(about.outages(request.table))
    schema = arrow.schema(list(zip([*_NUMBERS, *_LISTS], types, strict=True)), remarks)
    with parquet.ParquetWriter(file, schema) as writer:
        for numbers, members in request.pieces("Exporting"):
            lists = [
                arrow.ListArray.from_arrays(each.offsets.astype(np.int32), own.take(each.items))
                for own, each in zip(keys, members, strict=True)
            ]
            writer.write_table(arrow.table([*numbers, *lists], schema=schema))


def write_sqlite(request: OutageRequest, file: BinaryIO) -> None:
    """Beside the tables `vertices` and `edges`."""
    keys, table = request.names(), request.table
    with sqlite.filling(file, table.graph, _TABLES, _INDEXED, about.outages(table)) as insert:
        for numbers, members in request.pieces("Exporting"):
            insert("outages", *(column.tolist() for column in numbers))
            for kind, own, each in zip(KINDS, keys, members, strict=True):
                ids = numbers[0][each.owners].tolist()
                insert("outage_causes", ids, [kind] * len(ids), pick(own, each.items))
