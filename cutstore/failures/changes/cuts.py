"""The stored cuts whose sides have a greater value in another graph.

Only the pairs of vertices whose edges differ can change a value, so no side is ever listed.
"""

from functools import partial

import numpy as np

from cutstore.algorithms.crossings import crossing_edges
from cutstore.export.cuts import cut_table
from cutstore.export.ranking import Tabular
from cutstore.export.table import Table
from cutstore.failures.changes.matching import ABSENT, Side
from cutstore.model.arrays import Array, Flags, Floats
from cutstore.model.weights import TOLERANCE
from cutstore.query import bulk
from cutstore.query.cut import Cut, as_batch, as_cuts
from cutstore.query.distinct_cuts import first_distinct
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch


class CutList(list[Cut], Tabular):
    """Some cuts of one store, as a list that has `to_pandas` and `export`."""

    def __init__(self, stored: StoredGraph, cuts: list[Cut]) -> None:
        super().__init__(cuts)
        self._stored = stored

    def _as_table(self) -> Table:
        batches = [as_batch(self._stored, self)] if self else []
        return cut_table(self._stored, partial(list, batches), self.__len__)


def at_different_places(cuts: CutList, count: int) -> CutList:
    """The first few that repeat no earlier one, as the filter `distinct` has it."""
    return CutList(cuts._stored, first_distinct(cuts._stored, cuts, count))


def stronger_elsewhere(
    stored: StoredGraph, own: Side, other: Side, always: Flags, never: Flags
) -> CutList:
    """The cuts that have a greater value in the other graph, by value and then by falling loss.

    A side that holds a vertex marked `never` is left out, and otherwise one that holds a vertex
    marked `always` is taken. Both go by common number.
    """
    tails, heads, gains = _gains(own, other)
    inner, margin = heads != ABSENT, 0 if own.graph.whole and other.graph.whole else TOLERANCE
    ends = stored.node_of[tails[inner]], stored.node_of[heads[inner]]
    is_infinite = np.isinf(gains[~inner])
    always = always[own.numbers] | np.isin(
        np.arange(stored.vertex_count), tails[~inner][is_infinite]
    )
    outward = np.bincount(tails[~inner], np.where(is_infinite, 0, gains[~inner]), len(always))
    found = []
    for batch in stored.table.large_batches():
        crossed = crossing_edges(stored.forest, batch.records, *ends)
        gain = _over_sides(stored, batch, outward)
        np.add.at(gain, crossed.owners, gains[inner][crossed.items])
        is_stronger = (gain > margin * batch.values) | (_over_sides(stored, batch, always) > 0)
        found.append(
            batch.take(is_stronger & (_over_sides(stored, batch, never[own.numbers]) == 0))
        )
    cuts = list(as_cuts(stored, found))
    return CutList(stored, sorted(cuts, key=lambda cut: (cut.value, -cut.lost)))


def _gains(own: Side, other: Side) -> tuple[Array, Array, Floats]:
    """The pairs of vertices here whose weight differs in the other graph, and by how much.

    The second vertex is ABSENT if only the other graph has it. Such a vertex is on no side.
    """
    count = len(own.vertices)
    keys = [np.sort(each.numbers[each.graph.ends]) @ np.array([count, 1]) for each in (own, other)]
    pairs, index = np.unique(np.concatenate(keys), return_inverse=True)
    totals = np.zeros((2, len(pairs)), np.result_type(own.graph.weights, other.graph.weights))
    np.add.at(totals[0], index[: len(keys[0])], own.graph.weights)
    np.add.at(totals[1], index[len(keys[0]) :], other.graph.weights)
    differs = totals[0] != totals[1]
    ends = own.vertices[np.column_stack(np.divmod(pairs[differs], count))]
    tails, heads = ends.max(axis=1), ends.min(axis=1)
    gains = (totals[1, differs] - totals[0, differs]).astype(float)
    return tails[tails != ABSENT], heads[tails != ABSENT], gains[tails != ABSENT]


def _over_sides(stored: StoredGraph, batch: Batch, values: Array) -> Floats:
    """For each cut, the sum over its side of these values, which are finite and not negative."""
    if not (total := float(values.sum())):
        return np.zeros(len(batch.ids))
    unit = 2.0 ** (np.ceil(np.log2(total)) - 50)  # whole units add up exactly, in any order
    return np.asarray(bulk.side_sums(stored, batch, np.rint(values / unit)) * unit)
