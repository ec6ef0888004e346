"""The worst that some failures can do together, as an outage and as a table."""

import math

import numpy as np

from cutstore.errors import InputError, flag
from cutstore.export.cuts import lost_column
from cutstore.export.ranking import small_table
from cutstore.export.table import Column, Table, Type
from cutstore.failures.outages.outage import Outage, OutageFinder, unserved_vertices
from cutstore.failures.outages.worst import WorstSearch
from cutstore.model.graph import has_one_way_supply
from cutstore.model.notes import raise_warnings, warning
from cutstore.model.phrases import amount, plural
from cutstore.model.ragged import Ragged
from cutstore.model.weights import Number, Quantity, to_fraction, to_number
from cutstore.query.scope import stranded_remark
from cutstore.query.stored_graph import StoredGraph

_ROUNDING = 1e-13  # of a sum of weights
_ONE_WAY = "One-way links were treated as two-way in the search, so another set may lose more."


def worst_outage(finder: OutageFinder, stored: StoredGraph, max_value: Quantity | None) -> Outage:
    """`CutStore.worst`."""
    (rows,) = _worst_edges(stored, [_checked_budget(stored, max_value)])
    if has_one_way_supply(stored.graph):
        raise_warnings([warning(_ONE_WAY)], depth=1)
    return Outage(finder, rows)


def _checked_budget(stored: StoredGraph, max_value: Quantity | None) -> Number:
    """The most that the edges may weigh. Raises InputError if the store cannot answer for that."""
    bound = stored.file.facts["max_value"]
    if not stored.has_supply:
        raise InputError(
            "The worst loss is what is cut off from supply, and this store has none. Build it with "
            f"{flag('supply')} or {flag('supply_from', 'auto')}."
        )
    if max_value is None:
        return bound
    budget = to_number(to_fraction(max_value, "max_value"), stored.graph.whole)
    if not 0 <= budget <= bound:
        raise InputError(
            f"{flag('max_value')} is {max_value}, but the store has only the cuts up to {bound}. "
            f"Give 0 to {bound}, or deepen the store with `change --max-value` "
            "(`changed(max_value=)`)."
        )
    return budget


def _worst_edges(stored: StoredGraph, budgets: list[Number]) -> list[list[int]]:
    """For each of the rising budgets, the rows of a worst set of edges."""
    if stored.graph.whole:
        budgets = [each if each == math.inf else math.floor(each) for each in budgets]
    else:  # so that 0.1 and 0.2 fit into 0.3
        budgets = [each * (1 + (stored.file.facts["tolerance"] or _ROUNDING)) for each in budgets]
    if not stored.file.facts["cuts"]:
        return [[] for _ in budgets]
    search = WorstSearch(stored, budgets[-1])
    return [search.edges(budget) for budget in budgets]


def _each_budget(stored: StoredGraph, most: Number) -> list[Number]:
    """With unit weights that is each number of failures, up to the one that cuts everything off."""
    graph = stored.graph
    if (graph.weights != 1).any() or not 1 <= most < math.inf or graph.supply is None:
        return [most]
    at_supply = np.count_nonzero(graph.supply[graph.sources] != graph.supply[graph.targets])
    return list(range(1, max(min(int(most), int(at_supply)), 1) + 1))


def worst_table(stored: StoredGraph, max_value: Quantity | None) -> tuple[Table, str]:
    """A row for each budget, and some sentences on the last and on what they all leave out."""
    budgets = _each_budget(stored, _checked_budget(stored, max_value))
    finder, rows = OutageFinder(stored.elements), _worst_edges(stored, budgets)
    outages = [Outage(finder, each) for each in rows]
    edges, sides = Ragged.of_lists(rows), Ragged.of_lists(map(unserved_vertices, outages))
    limits, lost = np.array(budgets), np.array([each.lost for each in outages])
    columns = [
        Column(
            "max_value",
            Type.NUMBER,
            "The most that the edges weigh.",
            limits.take,
            dtype=limits.dtype,
        ),
        lost_column(stored.graph, "The most demand that such edges cut off", lost.take),
        Column(
            "size",
            Type.COUNT,
            "The number of vertices that are cut off.",
            np.diff(sides.offsets).take,
        ),
        Column("side", Type.SET, "Those vertices.", sides.take, "vertex"),
        Column("edges", Type.LIST, "The edges that fail.", edges.take, "edge"),
    ]
    contents = "The most that edges of each total weight can cut off from supply, at any places."
    remarks = [("Left out", left_out(stored))]
    none = Ragged.of_lists([()] * len(rows))
    table = small_table(
        "outage",
        stored.origin,
        columns,
        len(rows),
        contents,
        remarks=remarks,
        shapes=lambda batch: (edges.take(batch), none.take(batch)),
    )
    words = [in_words(stored, budgets[-1], outages[-1]), left_out(stored), stranded_remark(stored)]
    return table, " ".join(filter(None, words))


def in_words(stored: StoredGraph, budget: Number, outage: Outage) -> str:
    """A sentence on the worst outage within this budget."""
    edges = f"edges of total weight {budget}"
    if (stored.graph.weights == 1).all() and budget < math.inf:
        edges = plural(int(budget), "failed edge")
    if not outage.lost:
        return f"No demand can be cut off by {edges}."
    count = plural(sum(map(len, outage.islands)), "vertex")
    lost = (
        count
        if stored.graph.demand is None
        else f"{amount(outage.lost, stored.scale.unit)} ({count})"
    )
    return (
        f"The most that {edges} can cut off is {lost}, in {plural(len(outage.islands), 'island')}."
    )


def left_out(stored: StoredGraph) -> str:
    """Sentences on what the worst loss does not allow for."""
    limits = ["Only edges fail here, and not vertices, groups or segments."]
    if has_one_way_supply(stored.graph):
        limits.append(_ONE_WAY)
    if stored.has_limits:
        limits.append("Supply limits and ratings do not count.")
    if not stored.file.facts["certified"]:
        limits.append("The store was sampled, so it may lack a cut that loses more.")
    return " ".join(limits)
