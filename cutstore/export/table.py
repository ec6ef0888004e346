"""A result as a list of columns and a source of batches. Every output form is written from it."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cutstore.model.arrays import Array
from cutstore.model.graph import Graph
from cutstore.model.ragged import Ragged
from cutstore.query.stored_graph import Origin

About: TypeAlias = list[tuple[str, str]]
Spell: TypeAlias = Callable[[Array], list[Any]]  # from the numbers of elements to what is written


class Type(Enum):
    """What a column's cells are. Elements travel as their numbers until a writer spells them."""

    COUNT = auto()  # an array of integers
    NUMBER = auto()  # an array of the column's `dtype`
    AMOUNT = auto()  # the same, but the terminal rounds it and adds the column's `unit`
    VALUE = auto()  # a list of anything that JSON can hold
    ELEMENT = auto()  # an array of edges or vertices, as the column's `kind` says
    LIST = auto()  # a `Ragged` of such elements
    SET = auto()  # the same, but people see them sorted by name
    ENDS = auto()  # a `Ragged` of edges, of which a sheet shows the ends


class Form(Enum):
    """The forms of output."""

    TERMINAL = auto()
    CSV = auto()  # on standard output, with lists as JSON
    SHEET = auto()  # a .csv or .xlsx file, with lists between semicolons
    JSON = auto()
    FRAME = auto()
    PARQUET = auto()
    SQLITE = auto()
    GEOJSON = auto()


# Programs read these by name, so they may gain columns. The others must keep theirs.
_GROWING = {Form.JSON, Form.FRAME, Form.PARQUET, Form.SQLITE, Form.GEOJSON}


class Column(NamedTuple):
    """One declaration serves every form."""

    name: str
    type: Type
    meaning: str  # one sentence, for the part of a file that explains it
    cells: Callable[[Any], Any]  # from a batch
    kind: str = ""  # of its elements: "edge", "vertex" or "group"
    dtype: Any = np.float64
    unit: str | None = None
    numbers: Callable[[Array], list[Any]] = np.ndarray.tolist  # as Python is to see them
    sql_table: str = ""  # for a list, if it is not named after the column

    @property
    def is_number(self) -> bool:
        """Whether its cells are numbers."""
        return self.type in (Type.COUNT, Type.NUMBER, Type.AMOUNT)

    @property
    def stored_as(self) -> Any:
        """The type of its numbers in a typed form."""
        return np.int64 if self.type is Type.COUNT else self.dtype

    def typed(self, cells: Array) -> Array:
        """Its numbers as that type. An integer that is too large for a float becomes infinity."""
        if cells.dtype == object:
            cells = np.where(cells > sys.float_info.max, np.inf, cells)
        return cells.astype(self.stored_as)

    @property
    def is_list(self) -> bool:
        """Whether each cell lists some elements."""
        return self.type in (Type.LIST, Type.SET, Type.ENDS)

    def values(self, cells: Any, spell: Spell) -> list[Any]:
        """The cells as Python values. A list of elements becomes a tuple."""
        if self.kind:
            return list(cells.mapped(spell) if self.is_list else spell(cells))
        return self.numbers(cells) if isinstance(cells, np.ndarray) else list(cells)


@dataclass(frozen=True, eq=False)
class Table:
    """Some rows about a graph.

    Attributes:
        noun: What a row is.
        columns: By a key. It is the name, unless two forms give that name different meanings.
        batches: Goes through the rows. It is told whether they are to be printed, as small batches
            then serve better.
        length: Counts the rows.
        contents: Makes a sentence on what the rows are.
        remarks: More about them, such as what they leave out.
        layouts: The keys of the columns that a form has, between spaces. A form that is not here
            has all the columns that no layout names, and so does a growing form at its end.
        omitted: The keys of the columns that the user does not want.
        shapes: For a map of rows that are not single edges: each row's edges, and its vertices.
    """

    noun: str
    origin: Origin
    columns: Mapping[str, Column]
    batches: Callable[[bool], Iterable[Any]]
    length: Callable[[], int]
    contents: Callable[[], str]
    remarks: Sequence[tuple[str, str]] = ()
    layouts: Mapping[Form, str] = field(default_factory=dict)
    omitted: frozenset[str] = frozenset()
    shapes: Callable[[Any], tuple[Ragged, Ragged]] | None = None

    @property
    def graph(self) -> Graph:
        """The graph whose elements the rows name."""
        return self.origin.graph

    def keys_for(self, form: Form) -> list[str]:
        """The keys of a form's columns, in order, with the omitted ones."""
        keys, named = self.layouts.get(form, "").split(), " ".join(self.layouts.values()).split()
        if form in _GROWING or not keys:
            keys += [key for key in self.columns if key not in named]
        return keys

    def columns_for(self, form: Form) -> list[Column]:
        """The columns of one form, in order."""
        return [self.columns[key] for key in self.keys_for(form) if key not in self.omitted]

    def read(self, form: Form) -> Iterator[list[Any]]:
        """For each batch, the cells of each of the form's columns."""
        columns, printed = self.columns_for(form), form in (Form.TERMINAL, Form.CSV, Form.JSON)
        return ([column.cells(batch) for column in columns] for batch in self.batches(printed))


def by_name(columns: Sequence[Column]) -> dict[str, Column]:
    """Columns for a table, with their names as their keys."""
    return {column.name: column for column in columns}
