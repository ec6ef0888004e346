"""Results that can be exported and turned into a DataFrame."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from cutstore import export
from cutstore.errors import InputError
from cutstore.export.in_memory import frame
from cutstore.export.table import Column, Table, Type, by_name
from cutstore.model.arrays import Array
from cutstore.model.graph import Graph
from cutstore.model.weights import as_numbers
from cutstore.query.stored_graph import Origin
from cutstore.runtime.workers import Progress

Row = TypeVar("Row")


class Tabular(ABC):
    """A result that is a table."""

    @abstractmethod
    def _as_table(self) -> Table: ...

    def to_pandas(self) -> Any:
        """The result as a DataFrame."""
        return frame(self._as_table())

    def export(
        self,
        path: str | os.PathLike[str],
        *,
        overwrite: bool = False,
        progress: Progress | None = None,
    ) -> int:
        """Writes .csv, .xlsx, .parquet or .sqlite, and returns the number of rows.

        Vertices, edges, links and outages can also be .geojson. The file appears whole or not at
        all.
        """
        return export.files.write(self._as_table(), path, overwrite, progress)


class Ranking(list[Row], Tabular):
    """A list that can also be exported, or turned into a DataFrame."""

    def __init__(self, rows: Iterable[Row], table: Table) -> None:
        super().__init__(rows)
        self._rows, self._table = tuple(self), table

    def _as_table(self) -> Table:
        """The rows that the list has now, since it may have been sorted or shortened."""
        place_of = {id(row): place for place, row in enumerate(self._rows)}
        if not all(id(row) in place_of for row in self):
            raise InputError("Rows were added to this list. Export it as the store returned it.")
        rows = np.array([place_of[id(row)] for row in self], np.int64)
        return replace(self._table, batches=partial(_one_batch, rows), length=rows.__len__)


def table_of(result: Tabular) -> Table:
    """The table behind a result. This is for the layers above, and is not public."""
    return result._as_table()


def small_table(
    noun: str, origin: Origin, columns: Sequence[Column], length: int, contents: str, **more: Any
) -> Table:
    """A table that is one batch, which is an array of row numbers. It can be pickled."""
    rows = np.arange(length)
    batches = partial(_one_batch, rows)
    return Table(
        noun, origin, by_name(columns), batches, rows.__len__, partial(str, contents), **more
    )


def edge_columns(graph: Graph, rows: Array) -> list[Column]:
    """The fields of an `Edge`, for a small table with these edges."""
    weights, numbers = graph.weights[rows], partial(as_numbers, whole=graph.whole)
    return [
        Column("source", Type.ELEMENT, "The edge's ends.", graph.sources[rows].take, "vertex"),
        Column("target", Type.ELEMENT, "The edge's ends.", graph.targets[rows].take, "vertex"),
        Column(
            "weight", Type.NUMBER, "Its weight.", weights.take, "", weights.dtype, None, numbers
        ),
        Column("id", Type.ELEMENT, "Its id.", rows.take, "edge"),
    ]


def _one_batch(rows: Array, _printed: bool) -> list[Array]:
    return [rows]
