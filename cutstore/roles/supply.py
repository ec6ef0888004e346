"""The vertices that feed the others."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.build_options import Supply
from cutstore.errors import InputError, faults_in, flag, message_of, quote, quote_all, shell_word
from cutstore.formats.objects import is_a
from cutstore.formats.table.describe.vertex_key import key_text
from cutstore.formats.text.column_names import key_rank
from cutstore.formats.text.flags import is_flag, truth
from cutstore.model.arrays import Flags
from cutstore.model.columns import each_row
from cutstore.model.graph import Graph, with_note
from cutstore.model.labels import Label, as_list
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural
from cutstore.roles.cells import column, vertex_finder

_DECLARED = {"auto": "supply", "slack": "reference bus"}
_NAME_THEM = (
    "Name the vertices with --supply (supply=[...]), or their column with --supply-from "
    "(supply='COLUMN')."
)


def with_supply(graph: Graph, supply: Supply | None) -> Graph:
    """The graph with its supply marked. If none is asked for, a note offers what it declares."""
    if supply is not None:
        notes: list[Note] = []
        graph = with_note(replace(graph, supply=_supply(graph, supply, notes)), *notes)
    elif "auto" in graph.declared.columns.names and (count := sum(graph.declared.columns["auto"])):
        graph = with_note(
            graph,
            Note(
                f"The input declares supply at {plural(count, 'vertex')}, which was not used, so a "
                "cut's side is only its smaller one. For what is cut off from supply, pass "
                f"{flag('supply_from', 'auto')}."
            ),
        )
    return graph


def _supply(graph: Graph, supply: Supply, notes: list[Note]) -> Flags:
    if isinstance(supply, str) and supply in _DECLARED:
        flags = _declared_supply(graph, supply)
    elif isinstance(supply, str):
        flags = _flagged(graph, supply, notes)
    elif isinstance(supply, Iterable) and not isinstance(supply, bytes):
        if is_a(supply, "pandas", "Series"):
            supply = _in_series(graph, supply, notes)
        elif isinstance(supply, Mapping):
            supply = [vertex for vertex, amount in supply.items() if amount]
        flags = np.zeros(graph.vertex_count, bool)
        with faults_in(f"In {flag('supply')}"):
            flags[list(map(vertex_finder(graph), supply))] = True
    else:
        raise InputError(
            f"supply is {quote(supply)}. Give a collection, such as [{quote(supply)}]."
        )
    if not flags.any():
        raise InputError(f"The supply is empty. {_NAME_THEM}")
    return flags


def _declared_supply(graph: Graph, kind: str) -> Flags:
    declared = graph.declared
    if kind in declared.obstacles:
        raise InputError(f"The input's supply cannot be read. {declared.obstacles[kind]}")
    if kind not in declared.columns.names or not any(declared.columns[kind]):
        raise InputError(
            f"{flag('supply_from')} is {kind!r}, but the input declares no {_DECLARED[kind]}. "
            + _NAME_THEM
        )
    return np.array(declared.columns[kind], bool)


def _flagged(graph: Graph, name: str, notes: list[Note]) -> Flags:
    """The vertices whose cell is true, or a number above 0."""
    labels = as_list(graph.labels)
    try:
        cells = column(graph.vertex_columns, name, "supply_from")
    except InputError as error:
        if name not in map(str, labels):
            raise
        hint = f"For the vertex, pass --supply {shell_word(name)} (supply=[{quote(name)}])."
        raise InputError(f"{message_of(error)} {hint}") from None
    by_vertex = zip(labels, map(each_row, cells), strict=True)
    flags = [sum(_marks_supply(label, cell, name) for cell in row) for label, row in by_vertex]
    if None in cells and any(truth(cell) is False for cell in cells):
        blank = [label for label, cell in zip(labels, cells, strict=True) if cell is None]
        notes.append(
            warning(
                f"{quote(name)} is blank for {quote_all(blank, 5)}, though it says false or 0 for "
                "other vertices. A blank counts as no supply: fill it in to confirm that."
            )
        )
    return np.array(flags, bool)


def _marks_supply(label: Label, cell: Any, name: object) -> bool:
    if cell is not None and (truth(cell) is None or str(cell).startswith("-")):
        raise InputError(
            f"Vertex {quote(label)} has {quote(cell)} in {quote(name)}. Mark supply with true "
            "or a number above 0, and the rest with false, 0 or nothing."
        )
    return bool(truth(cell))


def _in_series(graph: Graph, series: Any, notes: list[Note]) -> list[Label]:
    """A Series lists the supply, as `gen.bus` does, or has a flag or an amount for each vertex."""
    index = series.index.tolist()
    values: list[Any] = series.astype(object).where(series.notna(), None).tolist()
    if not _is_by_vertex(graph, series, values, notes):
        return values
    pairs = zip(index, values, strict=True)
    return [label for label, cell in pairs if _marks_supply(label, cell, series.name or "supply")]


def _is_by_vertex(graph: Graph, series: Any, values: list[Any], notes: list[Note]) -> bool:
    if any(isinstance(value, bool | np.bool_) for value in values):
        return True
    vertices, index = set(map(key_text, as_list(graph.labels))), set(map(key_text, series.index))
    if not index <= vertices or key_rank(str(series.name)):
        return False
    counts_rows = series.index.name is None and series.index.tolist() == list(range(len(series)))
    if not vertices.issuperset(map(key_text, values)):
        return index == vertices or not counts_rows  # else it lists an unknown vertex
    flags = all(map(is_flag, values)) and len(set(values)) < len(values)
    if flags and (index == vertices or series.index.name is not None):
        return True
    if flags or index == vertices or series.index.name is not None:
        notes.append(
            warning(
                "The values of the Series are read as the supply vertices. Pass list(series) to "
                "confirm that, or series > 0 if they are flags or amounts for its index."
            )
        )
    return False
