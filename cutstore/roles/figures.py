"""A figure for each edge, vertex or group: from one number, a column, or a mapping by name."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.text.numbers import looks_numeric
from cutstore.model.arrays import Flags, Floats
from cutstore.model.columns import Columns, each_row
from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import Label, as_list
from cutstore.model.left_out import knowing_left_out
from cutstore.model.notes import Note
from cutstore.model.phrases import brief
from cutstore.model.weights import to_fraction, to_probability
from cutstore.roles.cells import as_numbers, column, refuse_sequence, vertex_finder
from cutstore.roles.mappings import matched, require_one_each


def group_names(graph: Graph) -> list[Label]:
    """In the order in which the edges name them."""
    return list(dict.fromkeys(name for names in graph.groups or () for name in names))


def is_column(columns: Columns, given: object) -> bool:
    """0.5 is a number, but "3" may be the name or the number of a column."""
    if not isinstance(given, str):
        return False
    numeric = looks_numeric(given.partition("/")[0].rstrip("% "))
    return not numeric or not {given, f"column {given}"}.isdisjoint(columns.names)


class Figures:
    """Reads options about one kind. A group takes a column from its edges, which must agree."""

    def __init__(self, graph: Graph, kind: str) -> None:
        self._graph, self._kind, self._groups = graph, kind, group_names(graph)
        if kind == "group" and not self._groups:
            raise InputError("There are no groups to give figures for. Name them with --group.")
        self.columns = graph.vertex_columns if kind == "vertex" else graph.edge_columns
        counts = {"edge": graph.edge_count, "vertex": graph.vertex_count}
        self._count = counts.get(kind, len(self._groups))
        self.notes: list[Note] = []  # on what has been read so far

    def probabilities(self, given: Any, option: str, missing: float) -> Floats:
        """Numbers from 0 to 1, or percentages. `missing` is for what a mapping leaves out."""
        if hasattr(given, "items") and self._kind != "edge":
            chances = np.full(self._count, float(missing))
            require_one_each(given, option)
            entries, notes = matched(given, self._finder(), option, self._kind)
            for place, name, chance in entries:
                chances[place] = to_probability(chance, f"{option} of {name}")
            self.notes += notes
            return chances
        refuse_sequence(given, option)
        if not is_column(self.columns, given):
            return np.full(self._count, to_probability(given, option))
        remedy = f"a probability from 0 to 1, or one with %; {missing:g} if it cannot fail"
        return self._column(given, option, 1, remedy)

    def amounts(self, given: Any, option: str, needed: Flags | bool = True) -> Floats:
        """Numbers of 0 or more. A blank cell gives 0 where no number is `needed`."""
        refuse_sequence(given, option)
        if is_column(self.columns, given):
            return self._column(given, option, np.inf, "a number of 0 or more", needed)
        if (number := to_fraction(given, option)) < 0:
            raise InputError(f"{option} is {quote(given)}. Give a number of 0 or more.")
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
        for owner in owners[given & (numbers != figures[owners])][:1].tolist():
            raise InputError(
                f"{self.named(owner)} has different figures in {quote(name)}. Give it one."
            )
        figures[np.isnan(figures) & np.logical_not(needed)] = 0
        for owner in np.flatnonzero(~((figures >= 0) & (figures <= most)))[:1].tolist():
            fault = "nothing" if np.isnan(figures[owner]) else f"{figures[owner]:g}"
            raise InputError(
                f"{self.named(owner)} has {fault} in {quote(name)}. Give every {self._kind} "
                f"{remedy}."
            )
        return figures

    def _cells(self, cells: list[Any]) -> tuple[Any, list[Any]]:
        """The cells, and whose each is. An edge in several groups counts only as a last resort."""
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

    def named(self, at: int) -> str:
        """One of them, for the start of a sentence."""
        if self._kind == "edge":
            return f"Edge {brief(edges_at(self._graph, np.array([at])))}"
        names = as_list(self._graph.labels) if self._kind == "vertex" else self._groups
        return f"{self._kind.capitalize()} {quote(names[at])}"
