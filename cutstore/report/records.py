"""A true answer for every vertex, edge and group, in space linear in the network.

The answers go as columns of numbers, from which the page's script makes sentences.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cutstore.analysis.connectivity import strengths
from cutstore.analysis.critical import edge_totals
from cutstore.export.searched import crossing
from cutstore.failures.outages.listing import single_totals
from cutstore.failures.outages.results import single_shortfalls
from cutstore.model.arrays import Array, Int64s
from cutstore.model.phrases import amount, printable
from cutstore.model.series import NO_CLASS
from cutstore.query.elements import KINDS
from cutstore.query.stored_graph import StoredGraph
from cutstore.report.text import number
from cutstore.runtime.workers import Workers
from cutstore.solver.options import thread_count
from cutstore.storage.table import Batch
from cutstore.store import CutStore, stored_graph

MOST_EDGES = 300_000  # beyond this the records would make the page too large to open
_NAMED_EDGES = 12  # of a vertex's smallest cut


def records(store: CutStore) -> dict[str, Any]:
    """What each element does alone, each vertex's connectivity, and the cuts through each edge."""
    stored = stored_graph(store)
    found, count = strengths(stored.graph, None), stored.graph.vertex_count
    cuts = [rows[:_NAMED_EDGES] for rows in found.cuts.mapped(np.ndarray.tolist)]
    return {
        "source": printable(found.source),
        "strength": _coded(found.values[:count].astype(float), found.values[:count], number),
        "cutOf": found.cut_of[:count].tolist(),
        "cuts": cuts,
        "cutSizes": np.diff(found.cuts.offsets).tolist(),
        "alone": _alone(store),
        **_through_edges(stored),
    }


def amounts(stored: StoredGraph, units: Array) -> dict[str, list[Any]]:
    """A column of demands, which are given in whole units."""
    return _coded(units, stored.scale.amounts(units), amount)


def _coded(keys: Array, values: Array, as_text: Any) -> dict[str, list[Any]]:
    """A column as its distinct values in words, and each row's place among those."""
    _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
    return {"texts": list(map(as_text, values[firsts].tolist())), "places": places.tolist()}


def _alone(store: CutStore) -> dict[str, Any]:
    """By element: the other vertices that its failure cuts off, the loss, and any shortfall."""
    stored = stored_graph(store)
    with Workers(thread_count(None), None, None) as workers:
        sizes, units = np.concatenate(
            [single_totals(stored.elements, kind, workers) for kind in KINDS]
        ).T
    kinds = [kind for kind in KINDS if kind != "group" or stored.groups]
    shortfalls = single_shortfalls(store.shortfalls(kinds)) if stored.has_limits else {}
    return {
        "sizes": sizes.tolist(),
        "lost": amounts(stored, units + stored.elements.demands),
        "shortfalls": {element: amount(each) for element, each in shortfalls.items()},
    }


def _through_edges(stored: StoredGraph) -> dict[str, Any]:
    """By edge: how many records hold it, the least value among them, and the greatest loss."""
    stand_ins = series_stand_ins(stored)
    totals = edge_totals(stored, _cuts_by_stand_ins(stored, stand_ins))
    values = stored.table.values_of(totals.firsts)
    at = np.full(stored.graph.edge_count, -1)
    at[totals.rows] = np.arange(len(totals.rows))
    return {
        "inCuts": at[stand_ins].tolist(),
        "counts": totals.counts.tolist(),
        "least": _coded(values, np.array(stored.table.as_numbers(values), object), number),
        "worst": amounts(stored, stored.table.units_of(totals.loss_ranks)),
    }


def series_stand_ins(stored: StoredGraph) -> Array:
    """For each edge, the first one in series with it. Without families that is the edge itself."""
    rows = np.arange(stored.graph.edge_count)
    if stored.families is None:
        return rows
    classes = stored.families.series.classes
    _, firsts, places = np.unique(classes, return_index=True, return_inverse=True)
    return np.where(classes == NO_CLASS, rows, firsts[places])


def _cuts_by_stand_ins(
    stored: StoredGraph, stand_ins: Array
) -> Iterator[tuple[Batch, Int64s, Array]]:
    for batch, lengths, edges in crossing(stored, stored.table.large_batches()):
        if stored.families is None:
            yield batch, lengths, edges
            continue
        # Two edges in series may be a cut by themselves, and that family must count only once.
        owners = np.repeat(np.arange(len(lengths)), lengths)
        cuts, rows = np.divmod(
            np.unique(owners * len(stand_ins) + stand_ins[edges]), len(stand_ins)
        )
        yield batch, np.bincount(cuts, minlength=len(lengths)), rows
