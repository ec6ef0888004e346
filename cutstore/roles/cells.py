"""Finding the column or the vertices that an option names."""

import numbers
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.text import column_names
from cutstore.formats.text.numbers import Where, looks_numeric, parse_weights
from cutstore.model.arrays import Floats
from cutstore.model.columns import Columns
from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import Label, as_list, vertex_number
from cutstore.model.left_out import knowing_left_out
from cutstore.model.phrases import brief

_NAME_A_COLUMN = "Give the name of a column, and put the values there if the table lacks them."


def column(columns: Columns, name: object, option: str) -> list[Any]:
    """The cells of a column by name, or by number in a table with no header."""
    return columns[_column_name(columns, name, option)]


def refuse_sequence(given: object, option: str, remedy: str = _NAME_A_COLUMN) -> None:
    """Refuses a collection, because nothing says for sure which value goes with which row."""
    if (
        isinstance(given, Iterable)
        and not isinstance(given, str | bytes)
        and getattr(given, "ndim", None) != 0
    ):
        raise InputError(f"{option} takes no {type(given).__name__}. {remedy}")


def _column_name(columns: Columns, name: object, option: str) -> str:
    refuse_sequence(name, option)
    if not isinstance(name, str | int):
        raise InputError(f"{option} is {quote(name)}. Give the name of a column or attribute.")
    return column_names.column_called(name, columns.names, option)


def as_numbers(cells: list[Any], columns: Columns, what: str, where: Where) -> Floats:
    """Finite numbers, with NaN for the cells that are None. Text is read as weights are."""
    result = np.full(len(cells), np.nan)
    texts = [at for at, cell in enumerate(cells) if isinstance(cell, str) and looks_numeric(cell)]
    batch = ["\0".join(cells[at] for at in texts)] if texts else []
    parsed = parse_weights(
        batch, columns.decimal, lambda at: where(texts[at]), columns.european, what
    )
    read = dict(zip(texts, parsed, strict=True))
    for at, cell in enumerate(cells):
        if cell is not None:
            number: Any = read.get(at, cell)
            is_number = isinstance(number, numbers.Real | Decimal)
            if not (is_number and number == number and abs(number) < 1e300):
                raise InputError(
                    f"{where(at)}: the {what} {quote(cell)} is not a number. Give one."
                )
            result[at] = number
    return result


def named(graph: Graph, kind: str, number: int) -> str:
    """The name of an edge, a vertex or a group, for the start of a sentence."""
    if kind == "edge":
        return f"Edge {brief(edges_at(graph, np.array([number])), own_ids=graph.own_ids)}"
    names = as_list(graph.labels) if kind == "vertex" else list(graph.group_rows)
    return f"{kind.capitalize()} {quote(names[number])}"


def vertex_finder(graph: Graph) -> Callable[[Label], int]:
    """A function from a vertex's label to its number."""
    number_of = {label: at for at, label in enumerate(as_list(graph.labels))}

    def find(label: Label) -> int:
        if isinstance(label, bool | np.bool_):
            raise InputError(f"{label} is no vertex. Give the vertices themselves, not a mask.")
        return vertex_number(label, number_of)

    return knowing_left_out(find, graph.left_out.vertices, "vertex")
