"""The links that could be built: from a list or a table, or else nearby ones."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from cutstore.errors import InputError, faults_in, flag, quote, quote_all
from cutstore.failures.link_tables import end_finder, is_table, read_links
from cutstore.failures.reinforce.nearby import Candidates, nearby, open_ties
from cutstore.formats.options import ReadOptions, checked
from cutstore.formats.text.column_names import plain
from cutstore.model.arrays import Int64s
from cutstore.model.columns import Columns
from cutstore.model.labels import pick
from cutstore.model.left_out import knowing_left_out
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import brief
from cutstore.query.stored_graph import StoredGraph
from cutstore.roles.cells import as_numbers, column, refuse_sequence
from cutstore.storage.graph_arrays import load_left_out


def candidates_of(
    stored: StoredGraph, given: Any, cost: str | None, unit: str | None, reading: ReadOptions
) -> Candidates:
    """The candidates that are `given`, or else nearby ones. `cost` and `reading` need a table."""
    reading = checked(reading)
    refuse_sequence(cost, "cost")
    if unit is not None and given is not None:
        raise InputError(f"{flag('coordinate_unit')} is for when no candidates are given.")
    if is_table(given):
        ends, cells, columns, notes = _from_table(given, cost, reading)
    elif cost is not None or any(reading.values()):
        raise InputError(
            f"{flag('cost')} and the options for reading go with a table of candidates."
        )
    elif given is None:
        return nearby(stored, unit)
    else:
        ends, cells, columns, notes = *_from_rows(given), Columns(), []
    find = knowing_left_out(
        end_finder(stored.labels), load_left_out(stored.file).vertices, "vertex"
    )
    with faults_in("In the candidates"):
        numbers = np.array([find(end) for pair in ends for end in pair], np.int64)

    def where(row: int) -> str:
        return f"The candidate {quote(ends[row])}"

    costs = as_numbers(cells, columns, "cost", where)
    if not (costs >= 0).all():
        row = int(np.argmin(costs >= 0))
        raise InputError(f"{where(row)} costs {quote(cells[row])}. Give a number of 0 or more.")
    if not ends:
        raise InputError("There are no candidates. Give at least one link, as (u, v, cost).")
    sources, targets = numbers[::2], numbers[1::2]
    return Candidates(sources, targets, costs, notes + _doubts(stored, sources, targets), {})


def _doubts(stored: StoredGraph, sources: Int64s, targets: Int64s) -> list[Note]:
    """The user's candidates and costs stand, but some may have been offered by mistake."""
    notes, ties, zones = [], open_ties(stored), stored.graph.zones
    if ties:
        ends = np.sort((sources, targets), axis=0).T.tolist()
        beside = sorted({ties[one, other] for one, other in ends if (one, other) in ties})
        text = (
            f"The edges that exist but are open or out of service ({len(ties):,}) count only as "
            "candidates, so to allow for closing one, offer it at a cost of 0."
        )
        notes.append(Note(text))
        if beside:
            text = (
                "Some candidates join the same vertices as an edge that exists already, but is "
                f"open or out of service: {brief(beside)}. They keep the costs that you gave."
            )
            notes.append(warning(text))
    if zones is not None and len(rows := np.flatnonzero(zones[sources] != zones[targets])):
        example = tuple(pick(stored.labels, np.array([sources[rows[0]], targets[rows[0]]])))
        text = (
            f"Candidates that join two voltage levels or pressure zones: {len(rows):,}, such as "
            f"{quote(example)}. Each needs a transformer, pump or valve."
        )
        notes.append(warning(text))
    return notes


def _from_rows(given: Any) -> tuple[list[tuple[Any, ...]], list[Any]]:
    if hasattr(given, "items"):  # {(u, v): cost}
        given = [(*ends, cost) if isinstance(ends, tuple) else ends for ends, cost in given.items()]
    rows = given.tolist() if isinstance(given, np.ndarray) else given
    rows = list(rows) if isinstance(rows, Iterable) else [rows]
    for row in rows:
        if not isinstance(row, tuple | list) or len(row) not in (2, 3):
            raise InputError(f"A candidate is {quote(row)}. Give (u, v) or (u, v, cost).")
    return [tuple(row[:2]) for row in rows], [row[2] if len(row) == 3 else 1 for row in rows]


def _from_table(
    given: Any, cost: str | None, reading: ReadOptions
) -> tuple[list[tuple[Any, ...]], list[Any], Columns, list[Note]]:
    """The reader's rules for weights are about capacity, so the costs are found here instead."""
    graph, chosen = read_links(given, reading), cost or reading.get("weight")
    ends = list(
        zip(pick(graph.labels, graph.sources), pick(graph.labels, graph.targets), strict=True)
    )
    columns, name = graph.edge_columns, chosen or _cost_column(graph.edge_columns.names)
    if name is not None:
        notes = [Note(f"The costs are in {quote(name)}.")]
        return ends, column(columns, name, "cost"), columns, notes
    text = (
        f"Every candidate costs 1. To use one of {quote_all(columns.names)}, pass {flag('cost')}."
    )
    return ends, [1] * len(ends), columns, [warning(text)] if columns.names else []


def _cost_column(names: list[str]) -> str | None:
    named = [name for name in names if plain(name).startswith(("cost", "price"))]
    if len(named) > 1:
        raise InputError(
            f"Each of {quote_all(named)} could be the cost. Choose one with {flag('cost')}."
        )
    return next(
        iter(named or [name for name in names if plain(name) in ("weight", "column3")]), None
    )
