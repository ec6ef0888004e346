"""What falls apart when some edges fail. It uses the stored graph, so no bound limits it.

Every edge outside a spanning tree gets a random 64-bit mark, and every tree edge the XOR of the
marks that cross it (Pritchard and Thurimella, 2011). The marks of any cut then XOR to zero. So a
set of edges can make no more islands than it has independent zero-sum subsets, and most outages
are cleared on that alone. For the rest a search finds the islands, so chance affects only the time.
"""

import heapq
from collections import deque
from collections.abc import Collection, Iterable

import numpy as np

from cutstore.failures.outages.one_way import DirectedNetwork
from cutstore.model.arrays import Array, Flags, Hashes
from cutstore.model.graph import Graph, anchored, anchors
from cutstore.query.elements import Elements


class _Region:
    """Vertices known to hold together, and those among them whose edges are still to be tried."""

    __slots__ = ("members", "open")

    def __init__(self, vertex: int) -> None:
        self.members, self.open = [vertex], deque([vertex])


class IslandFinder:
    """Finds islands after O(n + m) of preparation. All the graph's anchors count as one vertex."""

    def __init__(self, whole: Graph) -> None:
        self._anchored = anchors(whole) is not None
        self._graph, number = anchored(whole)
        graph = self._graph
        self._arcs = graph.incidence.views()
        self._number, self._vertex = number, np.unique(number, return_index=True)[1]
        live = graph.live
        self._live, self._ends = live.data, (graph.sources.data, graph.targets.data)
        self._marks = self._cycle_marks(live).data

    def islands(self, rows: Iterable[int], vertices: Collection[int] = ()) -> list[Array]:
        """The parts that are cut off, largest first. Its time follows those, not the mainland.

        `rows` must hold every edge of the failed `vertices`, which are in no island.
        """
        failed = {row for row in rows if self._live[row]}
        most = self._most_islands(failed)
        parts = self._closed_parts(failed, most) if most else []
        if not parts:
            return []
        gone = {int(self._number[vertex]) for vertex in vertices}
        count = self._graph.vertex_count
        if self._anchored:
            gone.discard(0)
            found_mainland = any(0 in part for part in parts)
        else:
            found_mainland = max(map(len, parts)) >= count - sum(map(len, parts))
        if found_mainland:  # so the part that the search left open may be an island
            parts.append(list(set(range(count)).difference(*parts)))
        parts = [part for part in parts if part[0] not in gone]
        if self._anchored:
            parts = [part for part in parts if 0 not in part]
        islands = [self._vertex[part] for part in parts]
        islands.sort(key=lambda island: (-len(island), island.min()))
        return islands[1:] if found_mainland and not self._anchored else islands

    def _cycle_marks(self, live: Flags) -> Hashes:
        """A random word for each edge, such that the words of any cut's edges cancel under XOR.

        Each edge outside a breadth-first tree draws one, and each tree edge gets the XOR of those
        that pass over it. It takes linear time.
        """
        first, neighbours, rows = self._arcs
        order, parents, links = [0], {0: 0}, []
        for vertex in order:
            for arc in range(first[vertex], first[vertex + 1]):
                if neighbours[arc] not in parents and self._live[rows[arc]]:
                    parents[neighbours[arc]] = vertex
                    order.append(neighbours[arc])
                    links.append(rows[arc])
        marks = _random_marks(len(live)) * live
        marks[links] = 0
        sums = np.zeros(len(order), np.uint64)
        for ends in (self._graph.sources, self._graph.targets):
            np.bitwise_xor.at(sums, ends, marks)
        below = sums.tolist()
        for vertex in reversed(order[1:]):
            below[parents[vertex]] ^= below[vertex]
        marks[links] = np.array(below, np.uint64)[order[1:]]
        return marks

    def _most_islands(self, failed: set[int]) -> int:
        """The number of marks that are XORs of earlier ones, by Gaussian elimination."""
        basis: list[int] = []
        for row in failed:
            mark = self._marks[row]
            for earlier in basis:
                mark = min(mark, mark ^ earlier)
            if mark:
                basis.append(mark)
        return len(failed) - len(basis)

    def _closed_parts(self, failed: set[int], most: int) -> list[list[int]]:
        """All components but one. Regions grow from the failed edges' ends, least work first."""
        first = self._arcs[0]
        seeds = sorted({ends[row] for row in failed for ends in self._ends})
        region_of = {seed: _Region(seed) for seed in seeds}
        turns = [(first[seed + 1] - first[seed], seed, region_of[seed]) for seed in seeds]
        heapq.heapify(turns)
        parts: list[list[int]] = []
        growing = len(seeds)
        while growing > 1 and len(parts) < most:
            work, seed, region = heapq.heappop(turns)
            if region.open:
                growing -= self._grow(region, region_of, failed)
            if region.open:
                vertex = region.open[0]
                heapq.heappush(turns, (work + first[vertex + 1] - first[vertex], seed, region))
            elif region.members and growing > 1:  # with no members, it has merged into another
                parts.append(region.members)
                growing -= 1
        return parts

    def _grow(self, region: _Region, region_of: dict[int, _Region], failed: set[int]) -> int:
        """Tries one open vertex's edges, and returns how many pairs of regions that merged."""
        first, neighbours, rows = self._arcs
        vertex, merges = region.open.popleft(), 0
        for arc in range(first[vertex], first[vertex + 1]):
            if rows[arc] in failed or not self._live[rows[arc]]:
                continue
            other = region_of.get(neighbours[arc]) or _Region(neighbours[arc])
            if other is not region:
                merges += neighbours[arc] in region_of
                if len(other.members) > len(region.members):  # relabel the smaller
                    region, other = other, region
                region_of.update(dict.fromkeys(other.members, region))
                region.members += other.members
                region.open += other.open
                other.members, other.open = [], deque()
        return merges


def _random_marks(count: int) -> Hashes:
    return np.random.default_rng(0).integers(0, 2**64, count, np.uint64)


class OneWayIslandFinder:
    """Finds what loses supply where some links are one-way, in O(n + m) an outage."""

    def __init__(self, elements: Elements) -> None:
        self._elements, self._graph = elements, elements.graph
        self._network = DirectedNetwork(elements)

    def islands(self, failed: list[int]) -> list[Array]:
        """The vertices that had supply and have lost it, in connected parts, largest first."""
        rows, vertices = self._elements.edges.union(failed), self._elements.vertices.union(failed)
        dark = self._network.intact & ~self._network.served(failed)
        left = set(np.flatnonzero(dark).tolist()).difference(vertices)
        (first, neighbours, edges), weights = self._graph.incidence.views(), self._graph.weights
        parts = []
        while left:
            parts.append(part := [left.pop()])
            for vertex in part:
                for arc in range(first[vertex], first[vertex + 1]):
                    if neighbours[arc] in left and edges[arc] not in rows and weights[edges[arc]]:
                        left.remove(neighbours[arc])
                        part.append(neighbours[arc])
        return [np.array(part) for part in sorted(parts, key=lambda part: (-len(part), min(part)))]
