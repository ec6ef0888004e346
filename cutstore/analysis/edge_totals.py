"""What all the stored cuts together say about each edge."""

import numpy as np

from cutstore.algorithms.crossings import crossings
from cutstore.model.arrays import Int64s
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import CutTable


def ranked_edges(stored: StoredGraph, table: CutTable) -> tuple[Int64s, Int64s, Int64s]:
    """The rows of the edges in stored cuts, with each one's first cut and its number of cuts.

    They are ranked by that cut's value, then by more cuts, then by its larger side.
    """
    graph = stored.graph
    ends = stored.node_of[graph.sources], stored.node_of[graph.targets]
    firsts, counts = np.zeros((2, graph.edge_count), np.int64)
    for batch in table.large_batches():
        totals = crossings(stored.forest, batch.records, *ends, graph.weights)
        fresh = (counts == 0) & (totals.counts > 0)
        firsts[fresh] = batch.ids[totals.firsts[fresh]]
        counts += totals.counts
    rows = np.flatnonzero(counts)
    levels = np.searchsorted(table.last_ids, firsts[rows])
    rows = rows[np.lexsort((firsts[rows], -counts[rows], levels))]
    return rows, firsts[rows], counts[rows]
