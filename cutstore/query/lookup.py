"""Finding the record of a vertex set: hash to one candidate, then confirm it. O(|set| log k)."""

from bisect import bisect
from functools import reduce
from operator import xor

from cutstore.index.perfect_hash import bucket_of, place_of, scramble
from cutstore.query.topology import Topology


class Finder:
    """Plain Python over memoryviews: for small sets NumPy's cost for each call would dominate."""

    def __init__(self, topology: Topology) -> None:
        self._topology, self._file = topology, topology.file
        self._node_of = topology.node_of.data.__getitem__
        self._node_size = topology.node_sizes.data.__getitem__
        self._key = self._file.array("keys").data.__getitem__
        self._slots = self._file.length("hash_slots")
        self._places = self._slots + self._file.length("hash_remap")
        self._buckets = self._file.length("hash_pilots")

    def find(self, vertices: set[int]) -> tuple[int, list[int]] | None:
        """The id and row of the cut that has this side, if it is stored."""
        nodes = set(map(self._node_of, vertices))
        # No stored cut splits a kernel node.
        if not self._slots or sum(map(self._node_size, nodes)) != len(vertices):
            return None
        cut_id = self._candidate(reduce(xor, map(self._key, nodes)))
        row = self._file.row(cut_id)
        return (cut_id, row) if self._is_side(nodes, row[1], row[2:]) else None

    def _candidate(self, fingerprint: int) -> int:
        """The only cut that can have this fingerprint. A stranger gets some cut too."""
        item, word = self._file.item, scramble(fingerprint)
        slot = place_of(word, item("hash_pilots", bucket_of(word, self._buckets)), self._places)
        if slot >= self._slots:
            slot = item("hash_remap", slot - self._slots)
        return item("hash_slots", slot) + 1

    def _is_side(self, nodes: set[int], tree: int, edges: list[int]) -> bool:
        """Whether the nodes all lie on one side of the record, and fill it."""
        positions, ends = self._topology.tree(tree)
        borders = sorted(edges + [ends[edge] for edge in edges])
        inside = sum(borders[1::2]) - sum(borders[::2])
        sizes = len(positions) - inside, inside
        if len(nodes) not in sizes:
            return False
        sides = {bisect(borders, positions[node]) & 1 for node in nodes}
        return len(sides) == 1 and sizes[sides.pop()] == len(nodes)
