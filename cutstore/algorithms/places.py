"""Telling different places from repeats, among sets of vertices that come in some order.

A set repeats an earlier one if more than half of the smaller lies in the larger. But a small set
within a far larger one is a place of its own, unless both come from single failures, as along a
spur.
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel

_FAR_LARGER = 10


class _Kept(NamedTuple):
    """The sets that are no repeats, numbered from 1, with a linked list of them for each vertex."""

    counts: Int64s  # of the sets, and of the entries in all the lists
    latest: Int64s  # by vertex: the first entry of its list, or 0
    entries: Int64s  # rows of (set, next entry)
    sets: Int64s  # rows of (size, whether it is single, overlap with the set in hand)


class Places:
    """Remembers the sets that it has kept."""

    def __init__(self, vertex_count: int) -> None:
        latest, entries, sets = (
            np.zeros(shape, np.int64) for shape in (vertex_count, (1, 2), (1, 3))
        )
        self._kept = _Kept(np.zeros(2, np.int64), latest, entries, sets)

    def fresh(self, sets: Ragged, single: Flags) -> Flags:
        """Keeps and marks each set that repeats no kept one. `single` marks single failures."""
        (count, entries), kept = self._kept.counts, self._kept
        self._kept = kept._replace(
            entries=_with_room(kept.entries, entries + len(sets.items)),
            sets=_with_room(kept.sets, count + len(single)),
        )
        fresh = np.zeros(len(single), bool)
        _sift(self._kept, sets.offsets, sets.items.astype(np.int32), single, fresh)
        return fresh


def _with_room(rows: Int64s, last: int) -> Int64s:
    return rows if last < len(rows) else np.pad(rows, ((0, max(last, len(rows))), (0, 0)))


@helper
def _is_repeat(kept: _Kept, vertices: Int32s, single: bool) -> bool:
    """It counts the overlaps in one pass over the vertices' lists, and clears them in another."""
    repeats = False
    for clearing in range(2):
        for vertex in vertices:
            entry = kept.latest[vertex]
            while entry:
                other, entry = kept.entries[entry, 0], kept.entries[entry, 1]
                kept.sets[other, 2] = 0 if clearing else kept.sets[other, 2] + 1
                small = min(kept.sets[other, 0], len(vertices))
                large = max(kept.sets[other, 0], len(vertices))
                on_a_spur = single and kept.sets[other, 1] > 0
                if 2 * kept.sets[other, 2] > small:
                    repeats = repeats or on_a_spur or large <= _FAR_LARGER * (small + 1)
    return repeats


@kernel
def _sift(kept: _Kept, offsets: Int64s, items: Int32s, single: Flags, fresh: Flags) -> None:
    """`kept` must have room for all the sets. A vertex costs the kept sets that hold it."""
    for row in range(len(fresh)):
        vertices = items[offsets[row] : offsets[row + 1]]
        if _is_repeat(kept, vertices, single[row]):
            continue
        fresh[row], number = True, kept.counts[0] + 1
        kept.counts[0] = number
        kept.sets[number, 0], kept.sets[number, 1] = len(vertices), single[row]
        for vertex in vertices:
            entry = kept.counts[1] = kept.counts[1] + 1
            kept.entries[entry, 0], kept.entries[entry, 1] = number, kept.latest[vertex]
            kept.latest[vertex] = entry
