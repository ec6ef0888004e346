"""A build's options that give vertices and edges their roles: supply, demand and shared risks."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats import column_names
from cutstore.formats.draft import Where
from cutstore.formats.in_service import truth
from cutstore.formats.numbers import looks_numeric, parse_weights, typed_labels
from cutstore.model.arrays import Flags, Floats
from cutstore.model.columns import Columns
from cutstore.model.graph import Graph, with_note
from cutstore.model.labels import Label, as_list, pick, vertex_number
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural
from cutstore.model.supply import Scale, to_units

Supply: TypeAlias = Iterable[Label] | str
Demand: TypeAlias = Mapping[Label, Any] | str

_DECLARED = {"auto": "supply", "slack": "reference bus"}
_NAME_THEM = "Name the vertices with --supply (supply=[...]), or their column with --supply-from."


def with_roles(
    graph: Graph, supply: Supply | None, demand: Demand | None, group: str | None
) -> Graph:
    """The graph with these options checked and settled."""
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
    graph = _with_demand(graph, demand)
    return graph if group is None else replace(graph, groups=_groups(graph, group))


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
        parsed, _ = parse_weights(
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


def _supply(graph: Graph, supply: Supply) -> Flags:
    if isinstance(supply, str):
        flags = _declared_supply(graph, supply) if supply in _DECLARED else _flagged(graph, supply)
    elif isinstance(supply, Iterable) and not isinstance(supply, bytes):
        if isinstance(supply, Mapping):
            supply = [vertex for vertex, amount in supply.items() if amount]
        flags = np.zeros(graph.vertex_count, bool)
        flags[_numbers_of(graph, supply, "supply")] = True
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


def _numbers_of(graph: Graph, labels: Iterable[Label], option: str) -> list[int]:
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


def _with_demand(graph: Graph, demand: Demand | None) -> Graph:
    declared, unit = graph.declared, None

    def where(at: int) -> str:
        return f"Vertex {quote(pick(graph.labels, np.array([at]))[0])}"

    if demand is None:
        obstacle = declared.obstacles.get("demand")
        if obstacle is None and "demand" in declared.columns.names:
            amounts = np.array(declared.columns["demand"], float)
            if np.isfinite(amounts).all():
                return _with_amounts(graph, amounts, declared.unit)
            obstacle = f"{where(int(np.isfinite(amounts).argmin()))} has none that is a number."
        if obstacle is not None and graph.supply is not None:
            raise InputError(f"The input's demand cannot be read. {obstacle} Or give --demand.")
        note = Note("The input's demand cannot be read, so every vertex counts 1.")
        return graph if obstacle is None else with_note(graph, note)
    if isinstance(demand, str):
        cells = column(graph.vertex_columns, demand, "demand")
        unit = _unit_in(demand)
    elif hasattr(demand, "items"):
        cells = [0] * graph.vertex_count
        given = dict(demand.items())
        for at, amount in zip(_numbers_of(graph, given, "demand"), given.values(), strict=True):
            cells[at] = math.nan if amount is None else amount
    else:
        raise InputError(f"demand is {quote(demand)}. Give a dict by vertex, or a column's name.")
    amounts = as_numbers(cells, graph.vertex_columns, "demand", where)
    if blank := int(np.isnan(amounts).sum()):
        text = f"Vertices with no {quote(demand)}, which count 0: {blank:,}."
        graph = with_note(graph, Note(text, warns=blank == len(amounts)))
    return _with_amounts(graph, np.nan_to_num(amounts), unit)


def _with_amounts(graph: Graph, amounts: Floats, unit: str | None) -> Graph:
    if negative := np.count_nonzero(amounts < 0):
        graph = with_note(
            graph, Note(f"Vertices with negative demand, which counts 0: {negative:,}.")
        )
    units, exponent = to_units(np.maximum(amounts, 0))
    return replace(graph, demand=units, demand_scale=Scale(exponent, unit))


def _unit_in(name: str) -> str | None:
    """What a column such as "customers", "load (MW)" or "p_mw" counts."""
    if bracketed := re.search(r"[(\[]([^()\[\]]+)[)\]]\s*$", name):
        return bracketed[1]
    if suffix := re.search(r"(?i)[_ ]([kmg])(w|va)$", name):
        return suffix[1].upper().replace("K", "k") + suffix[2].upper()
    counted = ("customers", "households", "people", "residents", "subscribers", "users")
    return name.lower() if name.lower() in counted else None


def _groups(graph: Graph, name: str) -> list[tuple[Label, ...]]:
    """Each edge's groups. A cell may list several, in a collection or between , ; or |."""
    named = [_group_names(cell) for cell in column(graph.edge_columns, name, "group")]
    texts = list(dict.fromkeys(each for names in named for each in names))
    if not texts:
        raise InputError(
            f"No edge names a group in {quote(name)}. Fill it in, or leave --group out."
        )
    label_of = dict(zip(texts, as_list(typed_labels(texts)), strict=True))
    given = (map(label_of.__getitem__, names) for names in named)
    declared = graph.groups or [()] * graph.edge_count
    return [
        tuple(dict.fromkeys([*one, *other])) for one, other in zip(declared, given, strict=True)
    ]


def _group_names(cell: Any) -> list[str]:
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        return sorted(name for each in cell for name in _group_names(each))
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return [] if cell is None else list(filter(None, map(str.strip, re.split("[,;|]", str(cell)))))
