"""Finding the column or the vertices that an option names."""

import numbers
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.text import column_names
from cutstore.formats.text.numbers import Where, looks_numeric, parse_weights
from cutstore.model.arrays import Floats
from cutstore.model.columns import Columns
from cutstore.model.graph import Graph
from cutstore.model.labels import Label, as_list, vertex_number


def column(columns: Columns, name: object, option: str) -> list[Any]:
    """The cells of a column by name, or by number in a table with no header."""
    if not isinstance(name, str | int):
        raise InputError(f"{option} is {quote(name)}. Give the name of a column or attribute.")
    name = f"column {name}" if f"column {name}" in columns.names else name
    return columns[columns.names[column_names.chosen_column(name, columns.names, option, False)]]


def as_numbers(cells: list[Any], columns: Columns, what: str, where: Where) -> Floats:
    """Finite numbers, with NaN for the cells that are None. Text is read as weights are."""
    result = np.full(len(cells), np.nan)
    texts = [at for at, cell in enumerate(cells) if isinstance(cell, str) and looks_numeric(cell)]
    try:
        batch = ["\0".join(cells[at] for at in texts)] * bool(texts)
        parsed = parse_weights(
            batch, columns.decimal, lambda at: where(texts[at]), columns.european
        )
    except InputError as error:
        raise InputError(str(error).replace("weight", what)) from None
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


def vertex_numbers(graph: Graph, labels: Iterable[Label], option: str) -> list[int]:
    """The numbers of the vertices that an option lists."""
    number_of = {label: at for at, label in enumerate(as_list(graph.labels))}
    found = []
    for label in labels:
        if isinstance(label, bool | np.bool_):
            raise InputError(f"{option} holds {label}. Give the vertices themselves, not a mask.")
        try:
            found.append(vertex_number(label, number_of))
        except InputError as error:
            raise InputError(f"In {option}: {error}") from None
    return found
