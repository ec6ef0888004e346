"""Finding the record of a vertex set: hash to one candidate, then confirm it. O(|set| log k)."""

from bisect import bisect
from functools import cached_property, reduce
from operator import xor

import numpy as np

from cutstore.index.perfect_hash import bucket_of, place_of, scramble
from cutstore.model.arrays import Int64s
from cutstore.query.families import MemberFinder
from cutstore.query.stored_graph import StoredGraph


class CutFinder:
    """Looks up one set at a time. Small sets avoid NumPy, whose overhead would dominate."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored, self._file = stored, stored.file
        self._keys = stored.keys
        self._node_of = stored.node_of.data.__getitem__
        self._node_size = stored.node_sizes.data.__getitem__
        self._key = self._keys.data.__getitem__
        self._slots = self._file.length("hash_slots")
        self._places = self._slots + self._file.length("hash_remap")
        self._buckets = self._file.length("hash_pilots")

    def find(self, vertices: set[int] | Int64s) -> tuple[int, list[int]] | None:
        """The id and row of the cut that has this side, if it is stored."""
        nodes: set[int] | Int64s
        if isinstance(vertices, set):
            nodes = set(map(self._node_of, vertices))
            covered = sum(map(self._node_size, nodes))
            fingerprint = reduce(xor, map(self._key, nodes))
        else:
            nodes = np.flatnonzero(np.bincount(self._stored.node_of[vertices]) > 0)
            covered = int(self._stored.node_sizes[nodes].sum())
            fingerprint = int(np.bitwise_xor.reduce(self._keys[nodes]))
        if not self._slots or covered != len(vertices):  # no stored cut splits a node
            return None
        cut_id = self._candidate(fingerprint)
        row = self._file.row(cut_id)
        return (cut_id, row) if self._is_side(nodes, row[1], row[2:]) else None

    def find_member(self, side: set[int] | Int64s) -> tuple[int, list[int], int] | None:
        """In a store of families: the id of this cut's family, and the cut's own row and loss."""
        vertices = np.fromiter(side, np.int64) if isinstance(side, set) else side
        edges = self._members.edges_around(vertices) if self._slots else None
        if edges is None:
            return None
        cut_id = self._candidate(self._members.fingerprint(edges))
        if not self._members.is_member(edges, self._file.row(cut_id)[2:]):
            return None
        has_root = not self._stored.node_of[vertices].all()
        return cut_id, *self._members.described(vertices, edges, has_root)

    @cached_property
    def _members(self) -> MemberFinder:
        assert self._stored.families is not None
        return MemberFinder(self._stored.families, self._stored.graph, self._keys)

    def _candidate(self, fingerprint: int) -> int:
        """The only cut that can have this fingerprint. An unknown one gives some cut too."""
        item, word = self._file.item, scramble(fingerprint)
        slot = place_of(word, item("hash_pilots", bucket_of(word, self._buckets)), self._places)
        if slot >= self._slots:
            slot = item("hash_remap", slot - self._slots)
        return item("hash_slots", slot) + 1

    def _is_side(self, nodes: set[int] | Int64s, tree: int, edges: list[int]) -> bool:
        """Whether the nodes all lie on one side of the record, and fill it."""
        positions, ends = self._stored.tree(tree)
        borders = sorted(edges + [ends[edge] for edge in edges])
        inside = sum(borders[1::2]) - sum(borders[::2])
        outside = len(positions) - inside
        if len(nodes) not in (inside, outside):
            return False
        if isinstance(nodes, set):
            odd = sum(bisect(borders, positions[node]) & 1 for node in nodes)
        else:
            odd = np.sum(np.searchsorted(borders, np.asarray(positions)[nodes], side="right") & 1)
        return (odd, len(nodes) - odd) in ((inside, 0), (0, outside))
