"""Telling different places from repeats, among sets of vertices that come in some order.

A set repeats an earlier one if more than half of the smaller lies in the larger. But a small set
within a far larger one is a place of its own, unless both come from single failures, as along a
spur. Each set has a *difficulty*, such as its number of failures. It never repeats a set of greater
difficulty, because it is the likelier of the two.

Nested sets, as on a deep feeder, are quadratic in all. So once listing the repeats of one kept set
has cost as much as measuring its overlap with all the remaining sets would, that is done instead.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, Int32s, Int64s, prefix_sums
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel

_FAR_LARGER = 10
_FIRST_SETS, _MOST_ITEMS = 64, 2**18  # that are listed at once
_SIZE, _SINGLE, _DIFFICULTY, _OVERLAP, _WASTED = range(5)


class Candidates(NamedTuple):
    """Some sets in their order. The functions take rising rows."""

    sizes: Array
    single: Flags  # whether it comes from a single failure
    difficulties: Array
    listed: Callable[[Int64s], Ragged]
    # How many of the marked vertices each set holds. With None, `sizes` may be a guess.
    overlaps: Callable[[Flags, Int64s], Array] | None = None
    overlap_cost: int = 0  # beyond one for each row, as a number of listed vertices


class _Kept(NamedTuple):
    """The sets that are no repeats, numbered from 1, with a linked list of them for each vertex."""

    counts: Int64s  # of the sets, and of the entries in all the lists
    latest: Int64s  # by vertex: the first entry of its list, or 0
    entries: Int64s  # rows of (set, next entry, vertex)
    sets: Int64s  # rows with the _OVERLAP with the set in hand, and the vertices _WASTED on repeats


class Places:
    """Remembers the sets that it has kept."""

    def __init__(self, vertex_count: int) -> None:
        latest, entries, sets = (
            np.zeros(shape, np.int64) for shape in (vertex_count, (1, 3), (1, 5))
        )
        self._kept, self._at_once = _Kept(np.zeros(2, np.int64), latest, entries, sets), _FIRST_SETS

    def fresh(self, candidates: Candidates) -> Iterator[Int64s]:
        """Keeps the sets that repeat no kept one, and gives their rows, a few at a time."""
        traits = np.column_stack(candidates[:3]).astype(np.int64)
        rows, budget = np.arange(len(traits)), min(len(self._kept.latest), _MOST_ITEMS)
        while len(rows):
            fitting = np.searchsorted(prefix_sums(traits[rows[: self._at_once], _SIZE]), budget)
            first, rows = np.split(rows, [min(max(int(fitting), 1), self._at_once)])
            self._at_once += len(first) if candidates.overlaps else 0
            originals = self._sift(candidates.listed(first), traits[first])
            yield first[originals == 0]
            for number in np.unique(originals[originals > 0]).tolist():
                cost = candidates.overlap_cost + len(rows)
                if candidates.overlaps and len(rows) and self._kept.sets[number, _WASTED] > cost:
                    overlaps = candidates.overlaps(self._members(number), rows).astype(np.int64)
                    repeats = np.zeros(len(rows), bool)
                    _judge_each(self._kept.sets, number, traits[rows], overlaps, repeats)
                    rows, self._kept.sets[number, _WASTED] = rows[~repeats], 0

    def _sift(self, sets: Ragged, traits: Int64s) -> Int64s:
        """For each set, the number of a kept one that it repeats, or 0 if it is now kept itself."""
        (count, entries), kept = self._kept.counts, self._kept
        self._kept = kept._replace(
            entries=_with_space(kept.entries, entries + len(sets.items)),
            sets=_with_space(kept.sets, count + len(traits)),
        )
        originals, traits[:, _SIZE] = np.zeros(len(traits), np.int64), np.diff(sets.offsets)
        _sift(self._kept, sets.offsets, sets.items.astype(np.int32), traits, originals)
        return originals

    def _members(self, number: int) -> Flags:
        entries = self._kept.entries[: self._kept.counts[1] + 1]
        start, stop = np.searchsorted(entries[:, 0], [number, number + 1])
        flags = np.zeros(len(self._kept.latest), bool)
        flags[entries[start:stop, 2]] = True
        return flags


def _with_space(rows: Int64s, last: int) -> Int64s:
    return rows if last < len(rows) else np.pad(rows, ((0, max(last, len(rows))), (0, 0)))


@helper
def _repeats(sets: Int64s, other: int, traits: Int64s, row: int, overlap: int) -> bool:
    """Whether the set with this row of traits repeats a kept one, given their overlap."""
    small = min(sets[other, _SIZE], traits[row, _SIZE])
    large = max(sets[other, _SIZE], traits[row, _SIZE])
    if 2 * overlap <= small or sets[other, _DIFFICULTY] > traits[row, _DIFFICULTY]:
        return False
    on_a_spur = sets[other, _SINGLE] > 0 and traits[row, _SINGLE] > 0
    return bool(on_a_spur or large <= _FAR_LARGER * (small + 1))


@helper
def _original(kept: _Kept, vertices: Int32s, traits: Int64s, row: int) -> int:
    """It counts the overlaps in one pass over the vertices' lists, and clears them in another."""
    original = 0
    for clearing in range(2):
        for vertex in vertices:
            entry = kept.latest[vertex]
            while entry:
                other, entry = kept.entries[entry, 0], kept.entries[entry, 1]
                if clearing and _repeats(kept.sets, other, traits, row, kept.sets[other, _OVERLAP]):
                    original = other
                kept.sets[other, _OVERLAP] = 0 if clearing else kept.sets[other, _OVERLAP] + 1
    return original


@kernel
def _judge_each(sets: Int64s, other: int, traits: Int64s, overlaps: Int64s, repeats: Flags) -> None:
    for row in range(len(repeats)):
        repeats[row] = _repeats(sets, other, traits, row, overlaps[row])


@kernel
def _sift(kept: _Kept, offsets: Int64s, items: Int32s, traits: Int64s, originals: Int64s) -> None:
    """`kept` must have room for all the sets. A vertex costs the kept sets that hold it."""
    for row in range(len(originals)):
        vertices = items[offsets[row] : offsets[row + 1]]
        originals[row] = _original(kept, vertices, traits, row)
        if originals[row]:
            kept.sets[originals[row], _WASTED] += len(vertices)
            continue
        number = kept.counts[0] = kept.counts[0] + 1
        for trait in range(_OVERLAP):
            kept.sets[number, trait] = traits[row, trait]
        for vertex in vertices:
            entry = kept.counts[1] = kept.counts[1] + 1
            kept.entries[entry, 0], kept.entries[entry, 1] = number, kept.latest[vertex]
            kept.entries[entry, 2], kept.latest[vertex] = vertex, entry
