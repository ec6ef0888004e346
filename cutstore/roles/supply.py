"""The vertices that feed the others."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.text.flags import truth
from cutstore.model.arrays import Flags
from cutstore.model.graph import Graph, with_note
from cutstore.model.labels import Label, as_list, pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural
from cutstore.roles.cells import column, vertex_numbers

Supply: TypeAlias = Iterable[Label] | str

_DECLARED = {"auto": "supply", "slack": "reference bus"}
_NAME_THEM = "Name the vertices with --supply (supply=[...]), or their column with --supply-from."


def with_supply(graph: Graph, supply: Supply | None) -> Graph:
    """The graph with its supply marked. If none is asked for, a note offers what it declares."""
    if supply is not None:
        graph = replace(graph, supply=_supply(graph, supply))
    elif "auto" in graph.declared.columns.names and (count := sum(graph.declared.columns["auto"])):
        graph = with_note(
            graph,
            Note(
                f"The input declares supply at {plural(count, 'vertex')}, which was not used, so a "
                "cut's side is only its smaller one. For what is cut off from supply, pass "
                '--supply-from auto (supply="auto").'
            ),
        )
    return graph


def with_one_way_warning(graph: Graph) -> Graph:
    """Warns if the cuts will count on supply flowing the wrong way through some edge."""
    if graph.supply is None or graph.one_way is None or not graph.one_way.any():
        return graph
    rows = np.flatnonzero(graph.one_way)
    return with_note(
        graph,
        warning(
            f"One-way links, such as pumps and check valves: {len(rows):,} "
            f"({quote_all(pick(graph.ids, rows[:4]), 3)}). The stored cuts treat them as two-way, "
            "so their losses can be understated."
        ),
    )


def _supply(graph: Graph, supply: Supply) -> Flags:
    if isinstance(supply, str):
        flags = _declared_supply(graph, supply) if supply in _DECLARED else _flagged(graph, supply)
    elif isinstance(supply, Iterable) and not isinstance(supply, bytes):
        if isinstance(supply, Mapping):
            supply = [vertex for vertex, amount in supply.items() if amount]
        flags = np.zeros(graph.vertex_count, bool)
        flags[vertex_numbers(graph, supply, "supply")] = True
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
            f"supply is {kind!r}, but the input declares no {_DECLARED[kind]}. {_NAME_THEM}"
        )
    return np.array(declared.columns[kind], bool)


def _flagged(graph: Graph, name: str) -> Flags:
    """The vertices whose cell is true, or a number above 0."""
    try:
        cells = column(graph.vertex_columns, name, "supply")
    except InputError as error:
        is_vertex = name in map(str, as_list(graph.labels))
        hint = f" For the vertex, pass --supply {name} (supply=[{quote(name)}])." * is_vertex
        raise InputError(str(error).replace("--supply ", "--supply-from ") + hint) from None
    for label, cell in zip(as_list(graph.labels), cells, strict=True):
        if cell is not None and (truth(cell) is None or str(cell).startswith("-")):
            raise InputError(
                f"Vertex {quote(label)} has {quote(cell)} in {quote(name)}. Mark supply with true "
                "or a number above 0, and the rest with false, 0 or nothing."
            )
    return np.array([bool(truth(cell)) for cell in cells], bool)
