"""What all the stored cuts together say about each edge."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.crossings import crossings
from cutstore.errors import InputError, quote
from cutstore.model.arrays import Int64s
from cutstore.query.stored_graph import StoredGraph

ORDERS = ("value", "lost")


class EdgeTotals(NamedTuple):
    """For some edges, in some order."""

    rows: Int64s
    firsts: Int64s  # the id of the first cut that holds each
    counts: Int64s
    worsts: Int64s  # the id of the cut that loses most, and of those the first


def ranked_edges(stored: StoredGraph, order: str) -> EdgeTotals:
    """The edges in stored cuts.

    By "value" they go by their first cut's value, then by more cuts, then by that cut's side.
    """
    if order not in ORDERS:
        raise InputError(f"order is {quote(order)}. Give one of: {', '.join(ORDERS)}.")
    graph, table = stored.graph, stored.table
    ends = stored.node_of[graph.sources], stored.node_of[graph.targets]
    counts = np.zeros(graph.edge_count, np.int64)
    firsts, worsts = np.full((2, graph.edge_count), np.iinfo(np.int64).max)
    for batch in table.large_batches():
        keys = batch.ids - (table.loss_ranks(batch) << 32)
        for records, lengths, edges in crossings(stored.forest, batch.records, *ends):
            counts += np.bincount(edges, minlength=len(counts))
            np.minimum.at(firsts, edges, np.repeat(batch.ids[records], lengths))
            np.minimum.at(worsts, edges, np.repeat(keys[records], lengths))
    rows = np.flatnonzero(counts)
    ranks = [firsts[rows], -counts[rows], np.searchsorted(table.last_ids, firsts[rows])]
    rows = rows[np.lexsort(ranks + [worsts[rows]] * (order == "lost"))]
    return EdgeTotals(rows, firsts[rows], counts[rows], worsts[rows] & 0xFFFFFFFF)
