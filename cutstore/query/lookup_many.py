"""The look-up of `lookup`, for many sets at once."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from cutstore.index.perfect_hash import bucket_of, place_of, scramble
from cutstore.model.arrays import Array, Flags, Int64s
from cutstore.model.ragged import Ragged
from cutstore.model.records import gather
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.contents import Contents
from cutstore.storage.table import Batch, joined

_GROUP_VERTICES = 2**17
_COLLECTIONS = (list, tuple, set, frozenset, range)


def in_groups(sets: Iterable[Any]) -> Iterator[list[Any]]:
    """The sets in groups of bounded size, each copied since a caller may reuse one list."""
    group: list[Any] = []
    size = 0
    for each in sets:
        if type(each) is np.ndarray:
            each = each.tolist()
        if type(each) in _COLLECTIONS or (
            isinstance(each, Iterable) and not isinstance(each, str | bytes)
        ):
            each = tuple(each)
            size += len(each)
        group.append(each)
        if size > _GROUP_VERTICES:
            yield group
            group, size = [], 0
    yield group


def find_many(stored: StoredGraph, sets: list[Any]) -> tuple[Flags, Batch] | None:
    """A flag for each set that says whether it is a stored cut, and those cuts.

    It returns None if a set is invalid or the store is empty. The caller then uses `lookup`.
    """
    if set(map(type, sets)) != {tuple} or not stored.file.facts["cuts"]:
        return None
    lengths = np.fromiter(map(len, sets), np.int64, len(sets))
    try:
        flat = np.fromiter(map(stored.vertex_of.__getitem__, chain.from_iterable(sets)), np.int64)
    except (KeyError, TypeError):
        return None
    vertices = Ragged.distinct(len(sets), np.repeat(np.arange(len(sets)), lengths), flat)
    sizes = np.diff(vertices.offsets)
    if not 0 < sizes.min() <= sizes.max() < stored.vertex_count:
        return None
    nodes = Ragged.distinct(len(sets), vertices.owners, stored.node_of[vertices.items])
    starts = nodes.offsets[:-1]
    whole = np.add.reduceat(stored.node_sizes[nodes.items], starts) == sizes  # no node is split
    fingerprints = np.bitwise_xor.reduceat(stored.keys[nodes.items], starts)
    batch = joined(list(stored.table.at(candidates(stored.file, fingerprints))))
    found = whole & _are_sides(stored, nodes, batch)
    return found, batch.take(found)


def candidates(file: Contents, fingerprints: Array) -> Int64s:
    """For each fingerprint, the id of the only cut that can have it."""
    count, words = file.length("hash_slots"), scramble(fingerprints.astype(np.uint64))
    buckets = bucket_of(words, file.length("hash_pilots")).view(np.int64)
    pilots = file.items("hash_pilots", buckets).view(np.uint64)
    slots = place_of(words, pilots, count + file.length("hash_remap")).view(np.int64)
    beyond = slots >= count
    slots[beyond] = file.items("hash_remap", slots[beyond] - count)
    return file.items("hash_slots", slots) + 1


def _are_sides(stored: StoredGraph, nodes: Ragged, batch: Batch) -> Flags:
    """Whether each set of nodes lies on one side of its record, and fills it."""
    (trees, edges, _), owners, forest = batch.records, nodes.owners, stored.forest
    places = gather(forest.positions, trees[owners], nodes.items)
    borders = np.sort(np.hstack((edges, gather(forest.ends, trees[:, np.newaxis], edges))), axis=1)
    is_inside = np.zeros(len(places), bool)
    for border in borders.T:
        is_inside ^= border[owners] <= places
    inside, counts = (borders[:, 1::2] - borders[:, ::2]).sum(axis=1), np.diff(nodes.offsets)
    odd = np.add.reduceat(is_inside, nodes.offsets[:-1], dtype=np.int64)
    fills: Flags = np.where(
        odd, (odd == counts) & (odd == inside), counts == stored.node_count - inside
    )
    return fills
