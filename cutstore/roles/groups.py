"""What fails together, such as the edges in a duct or the buses of a substation."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.table.doubts import group_doubts
from cutstore.formats.text.column_names import columns_named
from cutstore.formats.text.numbers import typed_labels
from cutstore.formats.text.sheet_cells import is_unreadable
from cutstore.model.columns import each_row
from cutstore.model.graph import Graph, with_note
from cutstore.model.labels import Label, as_list
from cutstore.model.left_out import LeftOut
from cutstore.model.notes import Note
from cutstore.roles.cells import column, named


def with_groups(graph: Graph, name: str) -> Graph:
    """Adds the groups in a column of the edges, of the vertices, or of both.

    A cell may list several, in a collection or between , ; or |.
    """
    of_vertices = (
        bool(columns_named(graph.vertex_columns.names, [name])) and not str(name).isdigit()
    )
    of_edges = not of_vertices or bool(columns_named(graph.edge_columns.names, [name]))
    by_edge = _names_in(graph, "edge", name) if of_edges else [[]] * graph.edge_count
    by_vertex = _names_in(graph, "vertex", name) if of_vertices else []
    texts = list(dict.fromkeys(each for names in by_edge + by_vertex for each in names))
    if not texts:
        raise InputError(
            f"No edge names a group in {quote(name)}. Fill it in, or leave {flag('group')} out."
        )
    label_of = dict(zip(texts, as_list(typed_labels(texts)), strict=True))

    def joined(earlier: tuple[Label, ...], names: list[str]) -> tuple[Label, ...]:
        return tuple(dict.fromkeys([*earlier, *map(label_of.__getitem__, names)]))

    groups = list(map(joined, graph.groups or [()] * graph.edge_count, by_edge))
    dropped = LeftOut(groups=_groups_left_out(graph, name, texts) if of_edges else ())
    graph = replace(graph, groups=groups, left_out=graph.left_out.plus(dropped))
    if count := sum(map(bool, by_vertex)):
        note = Note(
            f"The vertices have {quote(name)} too, which puts {count:,} of them into groups. They "
            "lose their service, and all their edges, when such a group fails."
        )
        graph = with_note(
            replace(graph, vertex_groups=[joined((), own) for own in by_vertex]), note
        )
    return with_note(graph, *group_doubts(texts))


def _names_in(graph: Graph, kind: str, name: str) -> list[list[str]]:
    cells = column(graph.edge_columns if kind == "edge" else graph.vertex_columns, name, "group")
    for number, cell in enumerate(cells):
        if any(map(is_unreadable, each_row(cell))):
            raise InputError(
                f"{named(graph, kind, number)} has {quote(cell)} in {quote(name)}. Correct it, or "
                f"leave the cell blank if the {kind} is in no group."
            )
    return list(map(group_names, cells))


def _groups_left_out(graph: Graph, name: str, kept: list[str]) -> tuple[str, ...]:
    """The groups that are named only in rows that were left out."""
    if graph.edge_columns.rows is None:
        return ()
    cells = column(replace(graph.edge_columns, rows=None), name, "group")
    return tuple(sorted({each for cell in cells for each in group_names(cell)}.difference(kept)))


def group_names(cell: Any) -> list[str]:
    """The groups that one cell names."""
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        return sorted(name for each in cell for name in group_names(each))
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return [] if cell is None else list(filter(None, map(str.strip, re.split("[,;|]", str(cell)))))
