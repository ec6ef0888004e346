"""Naming the vertices by one of their attributes."""

from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.text import column_names
from cutstore.formats.text.numbers import typed_labels
from cutstore.formats.text.sheet_cells import UnreadableCell
from cutstore.model.columns import Several
from cutstore.model.graph import Graph, with_note
from cutstore.model.labels import as_list, compact, spelt_like
from cutstore.model.notes import Note

_NAME_LIKE = ("name", "label")


def relabelled(graph: Graph, attribute: str | None) -> Graph:
    """The graph with its vertices named by an attribute. Without one, a note suggests one."""
    columns = graph.vertex_columns
    if attribute is None:
        labels = list(map(str, as_list(graph.labels))) if columns.names else []
        for name in columns.names:
            if column_names.plain(name) in _NAME_LIKE:
                cells = _agreed(columns[name])
                texts = list(map(str, cells))
                if None not in cells and len(set(texts)) == len(texts) and texts != labels:
                    option = f"{flag('label', name)}"
                    offer = f"{option} names the vertices like {quote(cells[0])}."
                    return with_note(graph, Note(offer))
        return graph
    name = columns.names[
        column_names.chosen_column(attribute, columns.names, "label", numbered=False)
    ]
    cells, seen = _agreed(columns[name]), set()
    for label, cell in zip(as_list(graph.labels), cells, strict=True):
        if (
            cell is None
            or not isinstance(cell, str | int | float | tuple | np.generic)
            or isinstance(cell, UnreadableCell)
            or cell in seen
        ):
            fault = "none" if cell is None else f"{quote(cell)}, which is no name of its own"
            raise InputError(
                f"{flag('label')} is {quote(name)}, but vertex {quote(label)} has {fault}. Give "
                "every vertex its own, or leave the option out."
            )
        seen.add(cell)
    text = all(isinstance(cell, str) for cell in cells)
    graph = replace(graph, labels=typed_labels(cells) if text else compact(cells))
    if name not in (unconnected := graph.unconnected).columns.names:
        return graph
    pairs = zip(unconnected.labels, _agreed(unconnected.columns[name]), strict=True)
    renamed = tuple(
        label if cell is None else spelt_like(cell, graph.labels) for label, cell in pairs
    )
    return replace(graph, unconnected=unconnected._replace(labels=renamed))


def _agreed(cells: list[Any]) -> list[Any]:
    """Each vertex's cell, or None if the vertex has several rows that disagree."""
    return [
        (cell[0] if cell.count(cell[0]) == len(cell) else None) if type(cell) is Several else cell
        for cell in cells
    ]
