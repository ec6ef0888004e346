"""The shared risks of the edges, such as ducts and towers."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.table.doubts import group_doubts
from cutstore.formats.text.numbers import typed_labels
from cutstore.formats.text.sheet_cells import is_unreadable
from cutstore.model.graph import Graph, with_note
from cutstore.model.labels import as_list
from cutstore.model.left_out import LeftOut
from cutstore.roles.cells import column, named


def with_groups(graph: Graph, name: str) -> Graph:
    """Adds the groups in a column. A cell may list several, in a collection or between , ; or |."""
    cells = column(graph.edge_columns, name, "group")
    for row, cell in enumerate(cells):
        if is_unreadable(cell):
            raise InputError(
                f"{named(graph, 'edge', row)} has {quote(cell)} in {quote(name)}. Correct it, or "
                "leave the cell blank if the edge is in no group."
            )
    by_edge = list(map(_group_names, cells))
    texts = list(dict.fromkeys(each for names in by_edge for each in names))
    if not texts:
        raise InputError(
            f"No edge names a group in {quote(name)}. Fill it in, or leave --group out."
        )
    label_of = dict(zip(texts, as_list(typed_labels(texts)), strict=True))
    given = (map(label_of.__getitem__, names) for names in by_edge)
    declared = graph.groups or [()] * graph.edge_count
    both = [
        tuple(dict.fromkeys([*one, *other])) for one, other in zip(declared, given, strict=True)
    ]
    left_out = graph.left_out.plus(LeftOut(groups=_groups_left_out(graph, name, texts)))
    return with_note(replace(graph, groups=both, left_out=left_out), *group_doubts(texts))


def _groups_left_out(graph: Graph, name: str, kept: list[str]) -> tuple[str, ...]:
    """The groups that are named only in rows that were left out."""
    if graph.edge_columns.rows is None:
        return ()
    cells = column(replace(graph.edge_columns, rows=None), name, "group")
    return tuple(sorted({each for cell in cells for each in _group_names(cell)}.difference(kept)))


def _group_names(cell: Any) -> list[str]:
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        return sorted(name for each in cell for name in _group_names(each))
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return [] if cell is None else list(filter(None, map(str.strip, re.split("[,;|]", str(cell)))))
