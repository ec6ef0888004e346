"""A figure for each edge, vertex or group: from one number, a column, or a mapping by name."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.text.numbers import looks_numeric
from cutstore.model.arrays import Flags, Floats
from cutstore.model.columns import Columns, each_row
from cutstore.model.graph import Graph
from cutstore.model.labels import Label
from cutstore.model.left_out import knowing_left_out
from cutstore.model.notes import Note
from cutstore.model.weights import to_fraction
from cutstore.roles.cells import as_numbers, column, named, refuse_sequence, vertex_finder
from cutstore.roles.mappings import probabilities


def is_column(columns: Columns, given: object) -> bool:
    """Whether an option names a column. Text such as "3" does so only if there is such a column."""
    if not isinstance(given, str):
        return False
    numeric = looks_numeric(given.partition("/")[0].rstrip("% "))
    return not numeric or not {given, f"column {given}"}.isdisjoint(columns.names)


class Figures:
    """Reads the options for the edges, for the vertices, or for the groups.

    A group takes its figure in a column from its edges, which must agree.
    """

    def __init__(self, graph: Graph, kind: str) -> None:
        self._graph, self._kind, self._groups = graph, kind, list(graph.group_rows)
        if kind == "group" and not self._groups:
            raise InputError(
                f"There are no groups to give figures for. Name them with {flag('group')}."
            )
        self.columns = graph.vertex_columns if kind == "vertex" else graph.edge_columns
        counts = {"edge": graph.edge_count, "vertex": graph.vertex_count}
        self._count = counts.get(kind, len(self._groups))
        self.named = partial(named, graph, kind)
        self.notes: list[Note] = []  # on what has been read so far

    def probabilities(self, given: Any, option: str, missing: float) -> Floats:
        """Numbers from 0 to 1, or percentages. `missing` is for what a mapping leaves out."""
        if is_column(self.columns, given):
            remedy = f"a probability from 0 to 1, or one with %; {missing:g} if it cannot fail"
            return self._column(given, option, 1, remedy)
        if self._kind == "edge" or not hasattr(given, "items"):
            refuse_sequence(given, option)  # the remedy in a build is a column
        defaults = np.full(self._count, float(missing))
        chances, notes = probabilities(given, option, self._kind, defaults, self._finder())
        self.notes += notes
        return chances

    def amounts(self, given: Any, option: str, needed: Flags | bool = True) -> Floats:
        """Numbers of 0 or more. A blank cell gives 0 where no number is `needed`."""
        refuse_sequence(given, option)
        if is_column(self.columns, given):
            return self._column(given, option, np.inf, "a number of 0 or more", needed)
        if (number := to_fraction(given, option)) < 0:
            raise InputError(f"{flag(option)} is {quote(given)}. Give a number of 0 or more.")
        return np.full(self._count, float(number))

    def _column(
        self, name: str, option: str, most: float, remedy: str, needed: Flags | bool = True
    ) -> Floats:
        owners, cells = self._cells(column(self.columns, name, option))
        percent = np.array([isinstance(cell, str) and cell.endswith("%") for cell in cells], bool)
        bare = [
            cell[:-1].strip() if mark else cell for cell, mark in zip(cells, percent, strict=True)
        ]
        numbers = as_numbers(bare, self.columns, option, lambda at: self.named(owners[at]))
        numbers[percent] = [float(Decimal(repr(each)) / 100) for each in numbers[percent].tolist()]
        figures = np.full(self._count, np.nan)
        given = ~np.isnan(numbers)
        figures[owners[given]] = numbers[given]
        if len(conflicting := owners[given & (numbers != figures[owners])]):
            raise InputError(
                f"{self.named(conflicting[0])} has different figures in {quote(name)}. Give it one."
            )
        figures[np.isnan(figures) & np.logical_not(needed)] = 0
        if not (valid := (figures >= 0) & (figures <= most)).all():
            owner = int(valid.argmin())
            fault = "nothing" if np.isnan(figures[owner]) else f"{figures[owner]:g}"
            raise InputError(
                f"{self.named(owner)} has {fault} in {quote(name)}. Give every {self._kind} "
                f"{remedy}."
            )
        return figures

    def _cells(self, cells: list[Any]) -> tuple[Any, list[Any]]:
        """The number of the edge, vertex or group that owns each cell, and the cells.

        An edge in several groups counts only for a group that has no edge to itself.
        """
        if self._kind == "group":
            place_of = {name: at for at, name in enumerate(self._groups)}
            rows = list(zip(self._graph.groups or (), cells, strict=True))
            alone = {names[0] for names, _ in rows if len(names) == 1}
            pairs = [
                (place_of[name], cell)
                for names, cell in rows
                for name in names
                if len(names) == 1 or name not in alone
            ]
        else:
            pairs = [(at, cell) for at, several in enumerate(cells) for cell in each_row(several)]
        return np.array([at for at, _ in pairs], np.int64), [cell for _, cell in pairs]

    def _finder(self) -> Callable[[Label], int]:
        if self._kind == "vertex":
            return vertex_finder(self._graph)
        place_of = {str(name): at for at, name in enumerate(self._groups)}

        def find(name: Label) -> int:
            if str(name) not in place_of:
                raise InputError(f"It names {quote(name)}, but there is no such group.")
            return place_of[str(name)]

        return knowing_left_out(find, self._graph.left_out.groups, "group")
