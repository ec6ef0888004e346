"""A store as a build leaves it, before or in place of any file."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from cutstore.index.perfect_hash import PerfectHash
from cutstore.model.arrays import Array, Hashes, Int64s
from cutstore.model.records import Forest, Records
from cutstore.storage import checksums
from cutstore.storage.contents import Contents
from cutstore.storage.facts import Facts

_INDEX = ("keys", *(f"hash_{part}" for part in PerfectHash._fields))


class StoreInMemory(Contents):
    """A store in memory. Its index is fetched on first use, so a build need not wait for it."""

    path = None

    def __init__(
        self,
        facts: Facts,
        arrays: Mapping[str, Array],
        records: Records,
        sizes: Array,
        index: Callable[[], tuple[Hashes, PerfectHash]],
    ) -> None:
        self.facts, self.identity = facts, checksums.digest(facts)
        self._arrays = {name: array.ravel() for name, array in arrays.items()}
        self._records, self._sizes, self._index = records, sizes, index

    def array_names(self) -> list[str]:
        return list(dict.fromkeys([*self._arrays, *_INDEX]))

    def has(self, name: str) -> bool:
        return name in self._arrays

    def length(self, name: str) -> int:
        return len(self.array(name))

    def array(self, name: str, start: int = 0, stop: int | None = None) -> Array:
        self.check_open()
        if name not in self._arrays:
            keys, index = self._index()
            self._arrays = self._arrays | dict(zip(_INDEX, (keys, *index), strict=True))
        return self._arrays[name][start:stop]

    def item(self, name: str, index: int) -> int:
        item: int = self.array(name).item(index)
        return item

    def items(self, name: str, indices: Array) -> Int64s:
        return self.array(name)[indices].astype(np.int64)

    def row(self, cut_id: int) -> list[int]:
        at, (trees, edges, _) = cut_id - 1, self._records
        return [self._sizes.item(at), trees.item(at), *edges[at].tolist()]

    def rows(self, ids: Int64s) -> Int64s:
        self.check_open()
        chosen = slice(ids[0] - 1, ids[-1]) if ids[-1] - ids[0] == len(ids) - 1 else ids - 1
        trees, edges, _ = self._records
        return np.vstack((self._sizes[chosen], trees[chosen], edges[chosen].T), dtype=np.int64)

    def __getstate__(self) -> dict[str, Any]:
        self.array("keys")  # the copy cannot make it
        return {**self.__dict__, "_index": None}


def cut_arrays(node_of: Array, forest: Forest, values: Array) -> dict[str, Array]:
    """The arrays that give rows their meaning. The cuts' values must rise."""
    lasts = np.flatnonzero(np.append(values[1:] != values[:-1], True)[: len(values)])
    return {
        "node_of": node_of,
        "tree_positions": forest.positions,
        "tree_ends": forest.ends,
        "values": values[lasts],
        "value_last_ids": lasts + 1,
    }
