"""The ranking of the edges by the stored cuts that they lie in."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cutstore import export
from cutstore.errors import InputError, flag, quote
from cutstore.export.cuts import about_cuts, lost_column, value_column
from cutstore.export.ranking import edge_columns, small_table
from cutstore.export.table import Column, Form, Table, Type
from cutstore.model.arrays import Array, Int64s
from cutstore.model.graph import Edge
from cutstore.model.phrases import plural
from cutstore.model.weights import Number
from cutstore.query.cut import Cut
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch

ORDERS = ("value", "lost")


@dataclass(frozen=True)
class CriticalEdge:
    """An edge that lies in stored cuts.

    Attributes:
        cut: The smallest of those cuts.
        count: How many there are.
        worst: The one that loses most.
    """

    edge: Edge
    cut: Cut
    count: int
    worst: Cut | None = None

    @property
    def value(self) -> Number:
        """The value of that smallest cut."""
        return self.cut.value

    @property
    def lost(self) -> Number:
        """The most that one of its cuts loses."""
        return (self.worst or self.cut).lost


class EdgeTotals(NamedTuple):
    """What some cuts say about each of some edges."""

    rows: Int64s
    firsts: Int64s  # the id of the first cut that holds it
    counts: Int64s
    worsts: Int64s  # the id of the cut that loses most, and of those the first
    loss_ranks: Int64s  # of that cut

    def take(self, chosen: Array) -> "EdgeTotals":
        """Some of the edges."""
        return EdgeTotals(*(each[chosen] for each in self))


def edge_totals(stored: StoredGraph, cuts: Iterable[tuple[Batch, Int64s, Array]]) -> EdgeTotals:
    """For the edges in some cuts, by row. Each batch comes with its cuts' lengths and edges."""
    counts = np.zeros(stored.graph.edge_count, np.int64)
    firsts, worsts = np.full((2, len(counts)), np.iinfo(np.int64).max)
    for batch, lengths, edges in cuts:
        keys = batch.ids - (stored.table.loss_ranks(batch) << 32)  # the least is the worst cut
        counts += np.bincount(edges, minlength=len(counts))
        np.minimum.at(firsts, edges, np.repeat(batch.ids, lengths))
        np.minimum.at(worsts, edges, np.repeat(keys, lengths))
    totals = EdgeTotals(
        np.arange(len(counts)), firsts, counts, worsts & 0xFFFFFFFF, -(worsts >> 32)
    )
    return totals.take(np.flatnonzero(counts))


def ranked(stored: StoredGraph, order: str, limit: int | None) -> EdgeTotals:
    """By "value" the edges go by their first cut's value, then by more cuts, then by that cut."""
    if order not in ORDERS:
        raise InputError(f"{flag('order')} is {quote(order)}. Give one of: {', '.join(ORDERS)}.")
    totals = edge_totals(stored, export.searched.crossing(stored, stored.table.large_batches()))
    keys = [totals.firsts, -totals.counts, np.searchsorted(stored.table.last_ids, totals.firsts)]
    if order == "lost":
        keys += [totals.worsts, -totals.loss_ranks]
    return totals.take(np.lexsort(keys)[:limit])


def edges_of_cuts(stored: StoredGraph, cuts: Table) -> Table:
    """The table of the edges that lie in a table's cuts."""
    pieces = ((p.batch, np.diff(p.edges.offsets), p.edges.items) for p in cuts.batches(False))
    totals = edge_totals(stored, pieces)
    edges, verb = plural(len(totals.rows), "edge"), "lies" if len(totals.rows) == 1 else "lie"
    contents = f"The {edges} that {verb} in {plural(cuts.length(), 'cut')}."
    return edge_table(stored, totals, contents, by_loss=True)


def edge_table(stored: StoredGraph, totals: EdgeTotals, contents: str, by_loss: bool) -> Table:
    """The printed CSV has `lost` and `worst` if the store has supply, or if asked `by_loss`."""
    graph, cuts = stored.graph, stored.table
    values = cuts.values_of(totals.firsts)
    lost = stored.scale.amounts(cuts.units_of(totals.loss_ranks))
    columns = [
        *edge_columns(graph, totals.rows),
        value_column(stored, "The value of the smallest cut that holds it.", values.take),
        Column("cut", Type.COUNT, "The id of that cut.", totals.firsts.take),
        Column("count", Type.COUNT, "The number of cuts that hold the edge.", totals.counts.take),
        lost_column(graph, "The most that one of those cuts loses", lost.take),
        Column("worst", Type.COUNT, "The id of that cut.", totals.worsts.take),
    ]
    by_value = "id source target weight value cut count"
    layouts = dict.fromkeys(Form, f"{by_value} lost worst") | {
        Form.CSV: f"{by_value} lost worst" if by_loss or stored.has_supply else by_value,
        Form.JSON: "source target weight id value cut count lost worst",
        Form.GEOJSON: "id source target value cut count lost worst",
    }
    more = {"remarks": about_cuts(stored), "layouts": layouts}
    return small_table("critical edge", stored.origin, columns, len(totals.rows), contents, **more)
