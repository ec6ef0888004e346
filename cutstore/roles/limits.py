"""The most that each source can give, and that each edge can carry."""

from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.build_options import BuildOptions, ByName
from cutstore.errors import InputError, flag, quote
from cutstore.model.arrays import Floats
from cutstore.model.columns import each_row
from cutstore.model.edge_finder import EdgeFinder
from cutstore.model.graph import Graph, with_note
from cutstore.model.notes import Note, warning
from cutstore.roles.cells import as_numbers, column, named, refuse_sequence, vertex_finder
from cutstore.roles.figures import is_column
from cutstore.roles.mappings import matched, require_one_each

_UNLIMITED = {"inf", "infinity", "unlimited", "∞"}


def with_limits(graph: Graph, options: BuildOptions) -> Graph:
    """The graph with the limits and ratings that are given, or else that its input declares."""
    given = {"supply_limit": options.supply_limit, "rating": options.rating}
    asked = [name for name, value in given.items() if value is not None]
    if graph.supply is None:
        if asked:
            raise InputError(
                f"{flag(asked[0])} needs a supply. Name it with --supply (supply=[...]) or "
                "--supply-from (supply='auto')."
            )
        return graph
    notes: list[Note] = []
    limits, ratings = np.where(graph.supply, np.inf, 0), np.full(graph.edge_count, np.inf)
    wanted = [name for name, value in given.items() if _is_auto(value)]
    implied = _is_auto(options.supply) and _fit_the_demand(graph, options, notes)
    if wanted or implied:
        own_limits, own_ratings = _declared(graph, wanted, bool(asked), notes) or (limits, ratings)
        limits = own_limits if implied or "supply_limit" in wanted else limits
        ratings = own_ratings if implied or "rating" in wanted else ratings
    if options.supply_limit is not None and "supply_limit" not in wanted:
        limits = _given_limits(graph, options.supply_limit, limits, notes)
    if options.rating is not None and "rating" not in wanted:
        ratings = _given_ratings(graph, options.rating, ratings, notes)
    if asked or np.isfinite(ratings).any() or np.isfinite(limits[graph.supply]).any():
        graph = replace(graph, supply_limits=limits, ratings=ratings)
    return with_note(graph, *notes)


def _is_auto(value: object) -> bool:
    return isinstance(value, str) and value == "auto"


def _fit_the_demand(graph: Graph, options: BuildOptions, notes: list[Note]) -> bool:
    """Whether the demand is in the unit of the input's own limits."""
    declared = graph.declared
    if "limit" not in declared.columns.names or graph.demand is None:
        return False
    if graph.demand_scale.unit == declared.unit:
        return True
    if options.supply_limit is None and options.rating is None:
        text = (
            "The input's supply limits and ratings are not used, since the demand may not be in "
            f"{declared.unit}. If it is, pass {flag('supply_limit', 'auto')} and "
            f"{flag('rating', 'auto')}."
        )
        notes.append(Note(text))
    return False


def _declared(
    graph: Graph, wanted: list[str], any_given: bool, notes: list[Note]
) -> tuple[Floats, Floats] | None:
    """The input's own limits and ratings. If the user gives any, it warns of what they miss."""
    declared = graph.declared
    if "limit" not in declared.columns.names:
        raise InputError(
            f"{flag(wanted[0])} is auto, but only MATPOWER, pandapower and PyPSA declare limits. "
            "Give a number or a column."
        )
    if obstacle := declared.obstacles.get("limit"):
        text = f"The input's supply limits and ratings cannot be used. {obstacle}"
        if wanted:
            raise InputError(text)
        notes.append(Note(text, warns=any_given))
        return None
    notes += declared.notes_on_limits
    stated = declared.rating in graph.edge_columns.names
    cells = graph.edge_columns[declared.rating] if stated else [None] * graph.edge_count
    ratings = np.array([np.inf if cell is None else cell for cell in cells], float)
    return np.array(declared.columns["limit"], float), ratings


def _given_limits(graph: Graph, given: ByName, defaults: Floats, notes: list[Note]) -> Floats:
    """Several figures for one vertex add up, as those of its generators do."""
    assert graph.supply is not None
    if is_column(graph.vertex_columns, given):
        rows = map(each_row, column(graph.vertex_columns, given, "supply_limit"))
        entries = [(vertex, cell) for vertex, cells in enumerate(rows) for cell in cells]
    elif hasattr(given, "items"):
        found, remarks = matched(given, vertex_finder(graph), "supply_limit", "vertex")
        entries = [(vertex, cell) for vertex, _, cell in found]
        notes += remarks
    else:
        return np.where(graph.supply, _one_for_all(graph, given, "supply_limit"), defaults)
    owners, amounts = _amounts(graph, "vertex", entries, "supply limit")
    sources, limits = graph.supply | (defaults > 0), defaults.copy()
    if len(others := np.unique(owners[~sources[owners] & (amounts > 0) & (amounts < np.inf)])):
        text = (
            f"{named(graph, 'vertex', others[0])} has a supply limit, but is no supply. Such "
            f"vertices ({len(others):,}) give nothing. Name them in the supply if they should."
        )
        notes.append(warning(text))
    owners, amounts = owners[sources[owners]], amounts[sources[owners]]
    limits[owners] = 0
    np.add.at(limits, owners, amounts)
    return limits


def _given_ratings(graph: Graph, given: Any, defaults: Floats, notes: list[Note]) -> Floats:
    if is_column(graph.edge_columns, given):
        entries = list(enumerate(column(graph.edge_columns, given, "rating")))
    elif hasattr(given, "items"):
        require_one_each(given, "rating")
        found, remarks = matched(given, EdgeFinder(graph, graph.left_out).rows, "rating", "edge")
        entries = [(row, cell) for rows, _, cell in found for row in rows]
        notes += remarks
    else:
        return np.full(graph.edge_count, _one_for_all(graph, given, "rating"))
    ratings, (rows, amounts) = defaults.copy(), _amounts(graph, "edge", entries, "rating")
    ratings[rows] = amounts
    if len(zeros := np.flatnonzero((ratings == 0) & graph.live)):
        text = (
            f"{named(graph, 'edge', zeros[0])} has the rating 0. Such edges ({len(zeros):,}) carry "
            "nothing. If 0 means unlimited, leave the rating blank instead."
        )
        notes.append(warning(text))
    return ratings


def _one_for_all(graph: Graph, given: Any, option: str) -> float:
    refuse_sequence(given, option, "Give a number, the name of a column, or a dict by name.")
    if is_unlimited(given):
        return np.inf
    number = as_numbers([given], graph.edge_columns, "value", lambda _: flag(option))[0]
    if number < 0:
        raise InputError(f"{flag(option)} is {quote(given)}. Give a number of 0 or more.")
    return float(number)


def is_blank(cell: Any) -> bool:
    """Whether a cell is empty, or has what pandas writes for a missing number."""
    return cell is None or str(cell).strip().lower() in ("nan", "<na>")


def is_unlimited(cell: Any) -> bool:
    """Whether a cell is blank, or says that there is no limit."""
    return is_blank(cell) or str(cell).strip().lower() in _UNLIMITED


def _amounts(graph: Graph, kind: str, entries: list[tuple[int, Any]], what: str) -> tuple[Any, Any]:
    """The owners of the cells, and their numbers. A blank cell is unlimited."""
    owners = np.array([owner for owner, _ in entries], np.int64)
    cells = [None if is_unlimited(cell) else cell for _, cell in entries]
    columns = graph.edge_columns if kind == "edge" else graph.vertex_columns
    amounts = as_numbers(cells, columns, what, lambda at: named(graph, kind, owners[at]))
    if (amounts < 0).any():
        at = int(np.argmax(amounts < 0))
        raise InputError(
            f"{named(graph, kind, owners[at])} has the {what} {amounts[at]:g}. Give a number of 0 "
            "or more, or leave it blank for no limit."
        )
    return owners, np.where(np.isnan(amounts), np.inf, amounts)
