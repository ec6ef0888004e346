"""What each vertex draws."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from cutstore.build_options import Demand
from cutstore.errors import InputError, flag, quote, quote_all
from cutstore.formats.text.column_names import columns_named, has_column, plain
from cutstore.model.arrays import Floats
from cutstore.model.columns import each_row
from cutstore.model.graph import Graph, with_note
from cutstore.model.notes import Note
from cutstore.model.supply import Scale, to_units
from cutstore.roles.cells import as_numbers, column, named, vertex_finder
from cutstore.roles.mappings import matched

_DEMAND_NAMES = "demand", "load", "population", "customers"


def with_demand(graph: Graph, demand: Demand | None) -> Graph:
    """The graph with the demand that is given, or else with what its input declares."""
    declared, unit = graph.declared, None
    where = partial(named, graph, "vertex")
    if demand is None:
        obstacle = declared.obstacles.get("demand")
        if obstacle is None and "demand" in declared.columns.names:
            amounts = np.array(declared.columns["demand"], float)
            if np.isfinite(amounts).all():
                return _with_amounts(graph, amounts, declared.unit)
            obstacle = f"{where(int(np.isfinite(amounts).argmin()))} has none that is a number."
        if obstacle is not None and graph.supply is not None:
            raise InputError(
                f"The input's demand cannot be read. {obstacle} Or give {flag('demand')}."
            )
        if obstacle is None:
            return with_note(graph, *_hints(graph))
        text = "The input's demand cannot be read, so every vertex counts 1."
        return with_note(graph, Note(text))
    if isinstance(demand, str):
        _refuse_column_of_edges(graph, demand)
        by_vertex = map(each_row, column(graph.vertex_columns, demand, "demand"))
        entries = [(vertex, cell) for vertex, cells in enumerate(by_vertex) for cell in cells]
        unit = _unit_in(demand)
    elif hasattr(demand, "items"):  # a Series may name a vertex several times
        find, unconnected = vertex_finder(graph), set(map(str, graph.unconnected.labels))
        given, notes = matched(
            demand,
            lambda name: None if str(name) in unconnected else find(name),
            "demand",
            "vertex",
        )
        entries = [(at, math.nan if c is None else c) for at, _, c in given if at is not None]
        graph = with_note(graph, *notes)
    else:
        raise InputError(f"demand is {quote(demand)}. Give a dict by vertex, or a column's name.")
    owners, cells = [vertex for vertex, _ in entries], [cell for _, cell in entries]
    amounts = as_numbers(cells, graph.vertex_columns, "demand", lambda at: where(owners[at]))
    if blank := len(np.unique(np.array(owners)[np.isnan(amounts)])):
        text = f"Vertices with no {quote(demand)}, which count 0: {blank:,}."
        graph = with_note(graph, Note(text, warns=bool(np.isnan(amounts).all())))
    totals = totals_by_vertex(owners, np.nan_to_num(amounts), graph.vertex_count)
    return _with_amounts(graph, totals, unit)


def _refuse_column_of_edges(graph: Graph, name: str) -> None:
    if has_column(name, graph.edge_columns.names) and not columns_named(
        graph.vertex_columns.names, [name]
    ):
        raise InputError(
            f"{flag('demand')} is {quote(name)}, which is a column of the edges, but demand "
            "belongs to vertices. Put it in a table with a row for each vertex, and give that "
            f"with {flag('vertices')}."
        )


def _hints(graph: Graph) -> list[Note]:
    """A column is never taken for the demand unasked, but one that is called so is pointed out."""
    likely = [name for name in graph.vertex_columns.names if plain(name).startswith(_DEMAND_NAMES)]
    text = (
        f"Every vertex counts 1. To take the demand from {quote_all(likely)}, pass "
        f"{flag('demand')}."
    )
    return [Note(text)] if likely and graph.supply is not None else []


def totals_by_vertex(owners: list[int], amounts: Floats, count: int) -> Floats:
    """The sum for each vertex. It is taken in decimal, so that 0.1 and 0.2 make 0.3."""
    totals = np.zeros(count)
    if len(set(owners)) == len(owners):
        totals[owners] = amounts
        return totals
    sums: dict[int, Decimal] = defaultdict(Decimal)
    for owner, amount in zip(owners, amounts.tolist(), strict=True):
        sums[owner] += Decimal(repr(amount))
    totals[list(sums)] = list(map(float, sums.values()))
    return totals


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
