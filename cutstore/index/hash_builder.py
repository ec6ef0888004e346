"""Constructing the minimal perfect hash that `perfect_hash` evaluates."""

from collections.abc import Callable

import numpy as np

from cutstore.errors import CutstoreError
from cutstore.index import fingerprints, perfect_hash
from cutstore.index.perfect_hash import PerfectHash
from cutstore.model.arrays import Array, Flags, Hashes, Int32s, Int64s, prefix_sums
from cutstore.model.records import Forest, Records
from cutstore.model.series import NO_CLASS, Series
from cutstore.runtime.jit import helper, kernel

KEYS_PER_BUCKET = 3
KEYS_PER_SPARE_PLACE = 16
PILOTS = 2**16
ATTEMPTS = 32


def index_records(forest: Forest, records: Records, seed: int) -> tuple[Hashes, PerfectHash]:
    """Node keys under which the records' fingerprints all differ, and a perfect hash of those."""

    def prints(keys: Hashes) -> Hashes:
        subtrees = fingerprints.subtree_fingerprints(forest, keys)
        return fingerprints.record_fingerprints(subtrees, records)

    return _indexed(prints, forest.ends.shape[1], seed)


def index_families(
    forest: Forest, records: Records, series: Series, ends: tuple[Array, Array], seed: int
) -> tuple[Hashes, PerfectHash]:
    """The same with a key for each class of edges. `ends` has the nodes at the edges' ends."""
    class_at = np.zeros(series.positions.max(initial=0) + 1, np.int64)
    class_at[series.positions] = series.classes

    def prints(keys: Hashes) -> Hashes:
        """Those of `family_fingerprints`, without finding any record's edges."""
        by_edge = keys[series.classes] * (series.classes != NO_CLASS)
        subtrees = fingerprints.crossing_fingerprints(forest, *ends, by_edge)
        found = fingerprints.record_fingerprints(subtrees, records)
        pairs = np.flatnonzero(found == 0)
        found[pairs] = ~keys[class_at[records.edges[pairs, 0]]]
        return found

    return _indexed(prints, len(series.firsts), seed)


def _indexed(
    prints: Callable[[Hashes], Hashes], count: int, seed: int
) -> tuple[Hashes, PerfectHash]:
    for attempt in range(ATTEMPTS):
        keys = fingerprints.node_keys(count, seed + attempt)[0]
        if (built := build_hash(prints(keys))) is not None:
            return keys, built
    raise CutstoreError(f"Cut fingerprints collided under {ATTEMPTS} seeds. Try another seed.")


def build_hash(keys: Hashes) -> PerfectHash | None:
    """A minimal perfect hash of the keys, or None if two are equal. Expected time O(len(keys))."""
    count = len(keys)
    bucket_count = count // KEYS_PER_BUCKET + 1
    words = perfect_hash.scramble(keys)
    buckets = perfect_hash.bucket_of(words, bucket_count).view(np.int64)
    sizes = np.bincount(buckets, minlength=bucket_count)
    # Large buckets go first, while the table is still empty.
    order = np.argsort(-sizes.astype(np.int16), kind="stable")
    offsets = prefix_sums(sizes[order])
    cursors = np.empty(bucket_count, np.int32)
    cursors[order] = offsets[:-1]
    rows = np.empty(count, np.int32)
    _group_rows(buckets, cursors, rows)
    table = np.full(count + count // KEYS_PER_SPARE_PLACE + 1, -1, np.int32)
    found = np.zeros(bucket_count, np.int32)
    constants = np.uint64(perfect_hash.GOLDEN), np.uint64(perfect_hash.SCRAMBLE)
    taken = np.zeros(len(table), bool)  # it stays in the cache where `table` would not
    if not _find_pilots(words[rows], rows, offsets, constants, taken, found, table):
        return None
    pilots = np.empty_like(found)
    pilots[order] = found
    slots, beyond = table[:count], table[count:]
    remap = np.zeros(len(beyond), np.int32)
    remap[beyond >= 0] = unused = np.flatnonzero(slots < 0)
    slots[unused] = beyond[beyond >= 0]
    return PerfectHash(pilots, remap, slots)


@kernel
def _group_rows(buckets: Int64s, cursors: Int32s, rows: Int32s) -> None:
    """The rows in bucket order, given where each bucket starts. O(rows)."""
    for row in range(len(buckets)):
        rows[cursors[buckets[row]]] = row
        cursors[buckets[row]] += 1


@helper
def _place(word: np.uint64, salt: np.uint64, scramble: np.uint64, places: np.uint64) -> int:
    """`perfect_hash.place_of`, with every operand unsigned as Numba needs."""
    return int(np.int64((np.uint64((word ^ salt) * scramble) >> 32) * places >> 32))


@kernel
def _find_pilots(
    words: Hashes,
    rows: Int32s,
    offsets: Int64s,
    constants: tuple[np.uint64, np.uint64],
    taken: Flags,
    pilots: Int32s,
    table: Int32s,
) -> bool:
    """Finds for each bucket a *pilot*: a number that hashes its words to distinct free places.

    Equal words exhaust the pilots, and the result is then False. Expected O(1) trials a word.
    """
    golden, scramble = constants
    places = np.uint64(len(table))
    for bucket in range(len(pilots)):
        start, stop = offsets[bucket], offsets[bucket + 1]
        for pilot in range(PILOTS):
            salt = np.uint64(np.uint64(pilot) * golden)
            placed = start
            while placed < stop and not taken[_place(words[placed], salt, scramble, places)]:
                taken[_place(words[placed], salt, scramble, places)] = True
                placed += 1
            if placed == stop:
                break
            for index in range(start, placed):
                taken[_place(words[index], salt, scramble, places)] = False
        else:
            return False
        pilots[bucket] = pilot
        for index in range(start, stop):
            table[_place(words[index], salt, scramble, places)] = rows[index]
    return True
