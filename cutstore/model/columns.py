"""The columns that an input has for its edges or vertices, besides the graph itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cutstore.model.arrays import Array

# Text stays joined by NULs until it is asked for: separate strings take several times the memory.
Cells: TypeAlias = Array | list[Any] | str

NO_ROW = -1
_MOST_ATTRIBUTES = 256  # each costs a pass over all the rows, however few have it


class FrameIndex(NamedTuple):
    """The index of a DataFrame or a Series."""

    names: list[str | None]  # of its levels
    labels: Array | list[str]  # integers, or else each label as text

    @classmethod
    def of(cls, index: Any) -> "FrameIndex":
        """From a pandas index."""
        names = [None if name is None else str(name) for name in index.names]
        if (labels := np.asarray(index)).dtype.kind in "iu":
            return cls(names, labels.astype(np.int64))
        return cls(names, list(map(str, index.tolist())))


@dataclass(frozen=True, eq=False)
class Columns:
    """Named columns of equal length."""

    cells: Mapping[str, Cells] = field(default_factory=dict)
    rows: Array | None = None  # the ones that are still in use, if not all
    decimal: str | None = None  # the mark in numbers that are text, if the user named it
    european: bool = False  # such numbers may have points between thousands
    index: FrameIndex | None = None  # of all the rows, if they came from a DataFrame

    @classmethod
    def of_attributes(cls, rows: Sequence[Mapping[Any, Any]]) -> "Columns":
        """A column for each key that any row has."""
        keys = list(dict.fromkeys(chain.from_iterable(rows)))[:_MOST_ATTRIBUTES]
        return cls({str(key): [row.get(key) for row in rows] for key in keys})

    @property
    def names(self) -> list[str]:
        """In input order."""
        return list(self.cells)

    def __getitem__(self, name: str) -> list[Any]:
        """One column as Python objects, with None for whatever marks a missing value."""
        values = as_objects(self.cells[name])
        return values if self.rows is None else [values[row] for row in self.rows.tolist()]

    def take(self, rows: Array) -> "Columns":
        """The chosen rows."""
        if not self.cells and self.index is None:
            return self
        return replace(self, rows=rows if self.rows is None else self.rows[rows])

    def extended(self, more: int) -> "Columns":
        """With this many blank rows at the end. With only an index, they get the row NO_ROW."""
        if self.index is not None and not self.cells:
            rows = np.arange(len(self.index.labels)) if self.rows is None else self.rows
            return replace(self, rows=np.append(rows, np.full(more, NO_ROW)))
        cells = {name: self[name] + [None] * more for name in self.cells}
        return replace(self, cells=cells, rows=None, index=None)

    def updated(self, others: "Columns") -> "Columns":
        """With more columns, which replace those of the same name."""
        cells = {name: each[name] for each in (self, others) for name in each.cells}
        return replace(others, cells=cells, rows=None)


class Several(tuple[Any, ...]):
    """The cells of a vertex that has several rows, as in a table of loads or generators."""


def each_row(cell: Any) -> tuple[Any, ...]:
    """What each of a vertex's rows has in a column."""
    return cell if isinstance(cell, Several) else (cell,)


def as_objects(cells: Cells) -> list[Any]:
    """A column as Python objects, with None for whatever marks a missing value."""
    if isinstance(cells, str):
        return [cell or None for cell in cells.split("\0")]
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf" and (cells == cells).all():
        return list(cells.tolist())
    values: list[Any] = cells.tolist() if isinstance(cells, np.ndarray) else cells
    return [None if _is_missing(value) else value for value in values]


def _is_missing(value: object) -> bool:
    return value != value if isinstance(value, float) else isinstance(value, str) and not value
