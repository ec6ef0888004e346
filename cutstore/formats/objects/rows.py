"""Edges in Python's own collections."""

from collections.abc import Iterable, Mapping
from typing import Any

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.attributes import from_attributes
from cutstore.formats.drafts.draft import (
    Draft,
    from_labels,
    item_number,
)
from cutstore.formats.options import ReadOptions, refuse
from cutstore.model.graph import ROW_WEIGHT, Edge
from cutstore.model.labels import compact


def read_rows(rows: list[Any], options: ReadOptions) -> Draft:
    """Reads (u, v), (u, v, weight), (u, v, attributes) or `Edge`."""
    kinds = set(map(type, rows))
    if kinds == {Edge}:
        draft = read_rows([row[:3] for row in rows], options)
        draft.ids = compact(row.id for row in rows)
        return draft
    if not kinds <= {tuple, list} or not set(map(len, rows)) <= {2, 3}:
        rows = [_checked_row(number, row) for number, row in enumerate(rows)]
    if rows and all(len(row) == 3 and isinstance(row[2], dict) for row in rows):
        return from_attributes({}, rows, options, in_memory=True)
    refuse(options, "a list of edges", "source", "target", "weight", "id")
    draft = from_labels([row[0] for row in rows], [row[1] for row in rows])
    if 3 in set(map(len, rows)):
        draft.weights = [row[2] if len(row) == 3 else None for row in rows]
        draft.weight_name = ROW_WEIGHT
    return draft


def _checked_row(number: int, row: Any) -> tuple[Any, ...]:
    if isinstance(row, Iterable) and not isinstance(row, str | bytes | Mapping):
        items = tuple(row)
        if len(items) in (2, 3):
            return items
    raise InputError(f"{item_number(number)} is {quote(row)}. Give (u, v) or (u, v, weight).")
