"""What further edges would join, in each of many ways in which a network can fall apart.

A *split* divides the positions of a tree's preorder into a few ranges, and gives each range a part.
All splits share the parts SUPPLIED and DOWN, and each island has a number of its own. The edges
that leave an island are found as in `crossings`, so the cost follows their number.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import find, unite
from cutstore.algorithms.crossings import Arcs, next_crossing, side_of_head
from cutstore.model.arrays import Array, Int32s, Int64s
from cutstore.runtime.jit import kernel

SUPPLIED, DOWN, FIRST_ISLAND = 0, 1, 2  # an edge with an end in DOWN fails with that end
_PIECE_SPLITS, _PIECE_EDGES = 2**14, 2**20  # short calls, for Ctrl-C and for memory


class Splits(NamedTuple):
    """Split s has the ranges first[s] : first[s + 1]. Its last one is empty, and marks the end."""

    first: Int64s
    borders: Int32s  # by range: the position at which it starts
    parts: Int32s  # by range

    def renumbered(self, numbers: Array) -> "Splits":
        """The splits with numbers[part] for each part."""
        return self._replace(parts=numbers.astype(np.int32, copy=False)[self.parts])


class Leaving(NamedTuple):
    """Edges that leave islands, one to a row. An edge between two islands comes once for each."""

    islands: Int32s
    others: Int32s  # the part that it leads to, which is never DOWN
    edges: Int32s


def leaving(arcs: Arcs, splits: Splits) -> Iterator[Leaving]:
    """The edges that leave each island. They come in pieces of whole splits and bounded size."""
    enough = min(_PIECE_EDGES, 2**14 + 4 * len(arcs.edges))
    found, split = np.empty((3, enough + len(arcs.edges)), np.int32), 0
    while split < len(splits.first) - 1:
        last = min(split + _PIECE_SPLITS, len(splits.first) - 1)
        split, count = _list_leaving(arcs, splits, split, last, enough, Leaving(*found))
        yield Leaving(*found[:, :count].copy())


def join_parts(arcs: Arcs, splits: Splits, leaders: Int32s) -> None:
    """Unites in `leaders` the parts that the edges join. It gives each island its final leader."""
    count = len(splits.first) - 1
    for split in range(0, count, _PIECE_SPLITS):
        _join_parts(arcs, splits, split, min(split + _PIECE_SPLITS, count), leaders)


@kernel
def _list_leaving(
    arcs: Arcs, splits: Splits, start: int, last: int, enough: int, found: Leaving
) -> tuple[int, int]:
    """Stops once there are `enough` edges. Returns the next split, and the number of edges."""
    count = 0
    for split in range(start, last):
        if count >= enough:
            return split, count
        borders = splits.borders[splits.first[split] : splits.first[split + 1]]
        parts = splits.parts[splits.first[split] : splits.first[split + 1]]
        for at in range(len(borders) - 1):
            if parts[at] < FIRST_ISLAND:
                continue
            arc, end = arcs.first[borders[at]], arcs.first[borders[at + 1]]
            arc = next_crossing(arcs, borders, parts, parts[at], arc, end)
            while arc < end:
                other = side_of_head(arcs, borders, parts, arc)
                if other != DOWN:
                    found.islands[count], found.others[count] = parts[at], other
                    found.edges[count] = arcs.edges[arc]
                    count += 1
                arc = next_crossing(arcs, borders, parts, parts[at], arc + 1, end)
    return last, count


@kernel
def _join_parts(arcs: Arcs, splits: Splits, start: int, last: int, leaders: Int32s) -> None:
    """It leaves an island as soon as that has supply, so many edges cost no more than a few.

    No join is missed by that, since an island that still lacks supply looks at all its edges.
    """
    for split in range(start, last):
        borders = splits.borders[splits.first[split] : splits.first[split + 1]]
        parts = splits.parts[splits.first[split] : splits.first[split + 1]]
        for at in range(len(borders) - 1):
            arc, end = arcs.first[borders[at]], arcs.first[borders[at + 1]]
            while arc < end and find(leaders, parts[at]) >= FIRST_ISLAND:
                arc = next_crossing(arcs, borders, parts, parts[at], arc, end)
                other = side_of_head(arcs, borders, parts, arc) if arc < end else DOWN
                if other != DOWN:
                    unite(leaders, parts[at], other)
                arc += 1
        for at in range(len(parts)):
            leaders[parts[at]] = find(leaders, parts[at])
