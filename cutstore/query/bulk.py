"""The sides and edges of many cuts at once, in time linear in the sides and their edges."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Int64s, concatenated_ranges, groups, prefix_sums
from cutstore.model.ragged import Ragged, runs
from cutstore.model.records import inside_sums, subtree_sums
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch

_PIECE_ITEMS = 2**18


class Piece(NamedTuple):
    """Some cuts, with their edges and vertices by number."""

    batch: Batch
    edges: Ragged
    sides: Ragged | None


def pieces(stored: StoredGraph, batches: Iterable[Batch]) -> Iterator[Piece]:
    """The cuts in pieces whose sides and edges take bounded memory."""
    for batch in batches:
        for part in map(batch.take, runs(batch.sizes * stored.mean_degree, _PIECE_ITEMS)):
            yield Piece(part, edges(stored, part), sides(stored, part))


def sides(stored: StoredGraph, batch: Batch) -> Ragged:
    """Each cut's side, in no order."""
    offsets = prefix_sums(batch.sizes)
    vertices = np.empty(offsets[-1], np.int32)
    for tree, rows in groups(batch.rows[1]):
        order, starts = stored.layout(tree)
        marks = starts[stored.forest.borders(tree, batch.rows[2:, rows].T)]
        outer = (2 * _inside(marks) > stored.vertex_count) & (not stored.is_anchored)
        firsts, lengths = _ranges(marks, outer)
        places = concatenated_ranges(offsets[rows], batch.sizes[rows])
        vertices[places] = order[concatenated_ranges(firsts.ravel(), lengths.ravel())]
    return Ragged(offsets, vertices)


def side_sums(stored: StoredGraph, batch: Batch, values: Array) -> Int64s:
    """For each cut, the sum over its side of these whole numbers. It lists no side."""
    by_node = np.bincount(stored.node_of, values).astype(np.int64)  # exact up to 2⁵³
    inside, sizes = (
        inside_sums(stored.forest, subtree_sums(stored.forest, each), batch.records)
        for each in (by_node, stored.node_sizes)
    )
    return np.where(sizes == batch.sizes, inside, by_node.sum() - inside)


def edges(stored: StoredGraph, batch: Batch) -> Ragged:
    """The rising rows of each cut's edges, found from the side that has fewer arcs."""
    first, neighbours, edge_of = stored.graph.incidence
    owners, found = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for tree, rows in groups(batch.rows[1]):
        (order, starts), positions = stored.layout(tree), stored.forest.positions[tree]
        borders = stored.forest.borders(tree, batch.rows[2:, rows].T)
        volumes = _inside(stored.volumes(tree)[borders])
        outer = 2 * volumes > len(neighbours)
        firsts, lengths = _ranges(starts[borders], outer)
        for run in runs(np.minimum(volumes, len(neighbours) - volumes), _PIECE_ITEMS):
            side = order[concatenated_ranges(firsts[run].ravel(), lengths[run].ravel())]
            degrees = first[side + 1] - first[side]
            arcs = concatenated_ranges(first[side], degrees)
            cut = np.repeat(
                np.repeat(np.arange(run.start, run.stop), lengths[run].sum(axis=1)), degrees
            )
            heads, crosses = positions[stored.node_of[neighbours[arcs]]], ~outer[cut]
            for border in borders[:, 1:-1].T:
                crosses ^= border[cut] <= heads
            owners.append(rows[cut[crosses]])
            found.append(edge_of[arcs[crosses]])
    return Ragged.grouped(len(batch.ids), np.concatenate(owners), np.concatenate(found))


def _inside(marks: Array) -> Array:
    total: Array = (marks[:, 2::2] - marks[:, 1:-1:2]).sum(axis=1)
    return total


def _ranges(marks: Array, outer: Array) -> tuple[Array, Array]:
    """The starts and lengths of the ranges between the marks. Those of the other side are empty."""
    wanted = (np.arange(marks.shape[1] - 1) % 2 == 0) == outer[:, np.newaxis]
    return marks[:, :-1], np.diff(marks, axis=1) * wanted
