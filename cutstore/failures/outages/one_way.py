"""What the supply reaches where some links carry it one way only."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.dominators import UNREACHED, dominated_sums, dominators
from cutstore.errors import quote_all
from cutstore.model.arrays import Flags, Int64s
from cutstore.model.editing import with_stranded
from cutstore.model.graph import (
    BACKWARD,
    FORWARD,
    Graph,
    demand_units,
    has_one_way_supply,
    with_note,
)
from cutstore.model.incidence import Incidence
from cutstore.model.labels import pick
from cutstore.model.notes import warning
from cutstore.model.phrases import amount, plural
from cutstore.model.ragged import Ragged
from cutstore.query.elements import Elements
from cutstore.runtime.jit import helper, kernel
from cutstore.runtime.workers import Workers, check_stop

_OUTAGES_PER_TASK = 1024


class _Network(NamedTuple):
    arcs: Incidence
    is_open: Flags  # by arc: whether supply can pass along it
    supply: Int64s  # its vertices
    demands: Int64s
    edges_of: Ragged  # by element: the edges that fail with it
    stopped_by: Ragged  # by element: the vertices that then give nothing


class _Marks(NamedTuple):
    """Memory for one search at a time. It is never cleared: each search has its own number."""

    down: Int64s  # by edge: the last search in which it had failed
    seen: Int64s  # by vertex: the last search that reached it, or in which it was stopped
    queue: Int64s


class DirectedNetwork:
    """A graph for which `has_one_way_supply` holds. Each set of failures takes one search."""

    def __init__(self, elements: Elements) -> None:
        self._elements, graph = elements, elements.graph
        assert graph.supply is not None
        assert graph.one_way is not None
        _, neighbours, rows = graph.incidence
        blocked_way = np.where(neighbours == graph.targets[rows], BACKWARD, FORWARD)
        is_open = graph.live[rows] & (graph.one_way[rows] != blocked_way)
        sources, failing = np.flatnonzero(graph.supply), (elements.edges, elements.stopped)
        self._network = _Network(graph.incidence, is_open, sources, demand_units(graph), *failing)
        self.intact = self.served([])

    def served(self, failed: list[int]) -> Flags:
        """By vertex: whether supply reaches it once these elements have failed."""
        marks = _new_marks(self._network)
        count = _reach_once(self._network, marks, np.array(failed, np.int64))
        served = np.zeros(len(marks.seen), bool)
        served[marks.queue[:count]] = True
        return served

    def single_effects(self, kind: str) -> Int64s:
        """The `effects` of each edge or of each vertex by itself, from one dominator tree.

        A vertex cuts off all that it dominates. So does an edge to a vertex, if every other arc
        into that vertex comes from among those.
        """
        (first, neighbours, rows), is_open, supply, demands, *_ = self._network
        root = len(demands)  # an extra node, with an arc to each source
        tails = np.append(
            np.repeat(np.arange(root), np.diff(first))[is_open], np.full(len(supply), root)
        )
        heads, rows = np.append(neighbours[is_open], supply), rows[is_open]
        nodes, last = dominators(root + 1, tails, heads, root)
        own = np.column_stack((np.ones(len(nodes), np.int64), np.append(demands, 0)[nodes]))
        sums, starts = dominated_sums(last, own)
        if kind == "vertex":
            totals = np.zeros((root + 1, 2), np.int64)
            totals[nodes] = sums - own
            return totals[:root]
        places = np.full(root + 1, UNREACHED)
        places[nodes] = np.arange(len(nodes))
        tails, heads = places[tails], places[heads]
        is_below = (starts[heads] <= starts[tails]) & (
            starts[tails] < starts[heads] + sums[heads, 0]
        )
        enters = (tails != UNREACHED) & ~is_below
        alone = (enters & (np.bincount(heads[enters], minlength=len(nodes))[heads] == 1))[
            : len(rows)
        ]
        totals = np.zeros((self._elements.graph.edge_count, 2), np.int64)
        totals[rows[alone]] = sums[heads[: len(rows)][alone]]
        return totals

    def effects(self, outages: Ragged, workers: Workers, stage: str) -> Int64s:
        """For each outage: the number of surviving vertices that lose supply, and their demand."""
        starts = range(0, len(outages.offsets) - 1, _OUTAGES_PER_TASK)
        batches = [outages.span(slice(at, at + _OUTAGES_PER_TASK)) for at in starts]
        with workers.run(stage, _still_served, self._network, batches) as results:
            after = np.concatenate([np.zeros((0, 2), np.int64), *results])
        amounts = self.intact, self.intact * self._network.demands
        failed_vertices = self._elements.only("vertex", outages)
        surviving = [own.sum() - failed_vertices.sums(own) for own in amounts]
        totals: Int64s = np.column_stack(surviving) - after
        return totals


def with_one_way_warning(graph: Graph) -> Graph:
    """Warns if the cuts will count on supply flowing the wrong way through some edge."""
    if graph.one_way is None or not has_one_way_supply(graph):
        return graph
    rows = np.flatnonzero(graph.one_way)
    notes = [
        warning(
            f"One-way links, such as pumps and check valves: {len(rows):,} "
            f"({quote_all(pick(graph.ids, rows[:4]), 3)}). The stored cuts treat them as two-way, "
            "so they can miss outages and understate losses. The command `outage` respects them."
        )
    ]
    if len(never := np.flatnonzero(~DirectedNetwork(Elements(graph)).intact)):
        graph, scale = with_stranded(graph, never), graph.demand_scale
        demand = amount(scale.amount(int(demand_units(graph)[never].sum())), scale.unit)
        notes.append(
            warning(
                f"Even when nothing fails, the one-way links keep supply from "
                f"{plural(len(never), 'vertex')} ({quote_all(pick(graph.labels, never[:6]), 5)}) "
                f"with a demand of {demand}. No outage counts those as cut off."
            )
        )
    return with_note(graph, *notes)


def _new_marks(network: _Network) -> _Marks:
    edges, vertices = len(network.arcs.edges) // 2, len(network.demands)
    return _Marks(*(np.zeros(size, np.int64) for size in (edges, vertices, vertices)))


def _still_served(stop: Flags, network: _Network, outages: Ragged) -> Int64s:
    """The task: for each outage, how many vertices keep their supply, and their demand."""
    totals = np.zeros((len(outages.offsets) - 1, 2), np.int64)
    items = outages.items.astype(np.int64)
    _reach_each(network, _new_marks(network), outages.offsets, items, stop, totals)
    check_stop(stop)
    return totals


@helper
def _reach(network: _Network, marks: _Marks, failed: Int64s, search: int) -> int:
    """A breadth-first search from the supply. It returns how many vertices it has queued."""
    (first, neighbours, rows), edges_of, stopped_by = (
        network.arcs,
        network.edges_of,
        network.stopped_by,
    )
    for element in failed:
        for at in range(edges_of.offsets[element], edges_of.offsets[element + 1]):
            marks.down[edges_of.items[at]] = search
        for at in range(stopped_by.offsets[element], stopped_by.offsets[element + 1]):
            marks.seen[stopped_by.items[at]] = search
    done = length = 0
    for source in network.supply:
        if marks.seen[source] != search:
            marks.seen[source], marks.queue[length], length = search, source, length + 1
    while done < length:
        vertex, done = marks.queue[done], done + 1
        for arc in range(first[vertex], first[vertex + 1]):
            other = neighbours[arc]
            if (
                network.is_open[arc]
                and marks.seen[other] != search
                and marks.down[rows[arc]] != search
            ):
                marks.seen[other], marks.queue[length], length = search, other, length + 1
    return length


@kernel
def _reach_once(network: _Network, marks: _Marks, failed: Int64s) -> int:
    """`_reach`, on marks that have not been used."""
    return _reach(network, marks, failed, 1)


@kernel
def _reach_each(
    network: _Network, marks: _Marks, offsets: Int64s, elements: Int64s, stop: Flags, totals: Int64s
) -> None:
    """Fills in a row of `totals` for each outage: how many are reached, and their demand."""
    for row in range(len(totals)):
        if stop[0]:
            return
        totals[row, 0] = _reach(network, marks, elements[offsets[row] : offsets[row + 1]], row + 1)
        for at in range(totals[row, 0]):
            totals[row, 1] += network.demands[marks.queue[at]]
