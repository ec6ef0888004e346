"""What supply limits and ratings leave unserved after some failures."""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from cutstore.errors import quote_all
from cutstore.failures.shortfall import balances
from cutstore.model.arrays import Array, Int64s
from cutstore.model.graph import BACKWARD, FORWARD, TWO_WAY, Graph, demand_units
from cutstore.model.labels import pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount, plural
from cutstore.model.supply import in_common_units
from cutstore.model.weights import Number
from cutstore.query.elements import Elements
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import Workers


class Pocket(NamedTuple):
    """The smallest set of vertices that lacks the whole shortfall."""

    vertices: Array  # rising
    demand: Number
    supply: Number  # the limits of its sources that have not failed
    full: Array  # the rising rows of the surviving edges that lead into it


class Capacity:
    """For a graph that has limits. Threads may share it."""

    def __init__(self, elements: Elements) -> None:
        self._elements, graph = elements, elements.graph
        assert graph.supply_limits is not None
        assert graph.ratings is not None
        ratings = np.where(graph.live, graph.ratings, 0)
        demands = graph.demand_scale.amounts(demand_units(graph))
        self.scale, (self._demands, self._limits, self._ratings) = in_common_units(
            graph.demand_scale, demands, graph.supply_limits, ratings
        )

    @cached_property
    def served(self) -> balances.Served:
        """The intact network with its best flow."""
        graph, elements = self._elements.graph, self._elements
        first, neighbours, rows = graph.incidence
        arcs = (2 * rows + (neighbours == graph.sources[rows])).astype(np.int32)
        heads = np.column_stack((graph.targets, graph.sources)).ravel().astype(np.int32)
        empty = np.append(_arc_capacities(graph, self._ratings), self._limits - self._demands)
        failing = elements.edges, elements.stopped
        network = balances.FlowNetwork(first, arcs, heads, empty, self._demands, *failing)
        with Workers(1) as workers:
            return workers.call("Serving the demand", balances.serve, network, None)

    @cached_property
    def intact(self) -> int:
        """The shortfall when nothing fails, in the units of `scale`."""
        return self.served.shortfall

    def shortfall(self, failed: list[int]) -> int:
        """In the units of `scale`."""
        with self._states.borrowed() as state:
            rise = balances.fail_together(self.served, state, np.array(failed, np.int64))
        return self.intact + int(rise)

    def short_vertices(self, failed: list[int]) -> Array:
        """The rising vertices of the pocket."""
        network = self.served.network
        with self._states.borrowed() as state:
            balances.fail_together(self.served, state, np.array(failed, np.int64))
            cells = np.union1d(state.trail[: state.now.logged], self._short_cells)
            short = cells[(cells >= len(network.heads)) & (state.cells[cells] < 0)] - len(
                network.heads
            )
            return np.sort(balances.pocket_around(network, state, short))

    def pocket(self, failed: list[int]) -> Pocket:
        """The smallest set of vertices that lacks the whole shortfall once these elements fail.

        It comes with its demand, the limits of its surviving sources, and the surviving edges that
        lead into it. Those form a minimum cut, so each is at its rating. Arcs 2e and 2e + 1 are
        those of the edge e, and `empty` has their room when nothing flows.
        """
        vertices, elements, network = (
            self.short_vertices(failed),
            self._elements,
            self.served.network,
        )
        entering = np.flatnonzero(
            np.isin(network.heads, vertices)
            & ~np.isin(network.heads[np.arange(len(network.heads)) ^ 1], vertices)
            & (network.empty[: len(network.heads)] > 0)
        )
        full = np.setdiff1d(entering // 2, list(elements.edges.union(failed)))
        sources = np.setdiff1d(vertices, list(elements.stopped.union(failed)))
        demand, supply = int(self._demands[vertices].sum()), int(self._limits[sources].sum())
        return Pocket(vertices, self.scale.amount(demand), self.scale.amount(supply), full)

    def place(self, failed: list[int]) -> Array:
        """The elements that tell this shortfall from one at another place.

        They are the vertices that these failures add to the pocket. A pocket that spans most of the
        network says nothing about place. Then they are the failures, and the edges that they fill.
        """
        vertices, start = self.short_vertices(failed), self._elements.spans["vertex"].start
        added = vertices[~self.served.in_pocket[vertices]]
        if 0 < 2 * len(added) <= len(self._demands):
            return np.asarray(start + added, np.int64)
        filled = np.setdiff1d(self.pocket(failed).full, self._full_when_intact)
        return np.array(sorted({*filled.tolist(), *failed}), np.int64)

    @cached_property
    def _full_when_intact(self) -> Array:
        return self.pocket([]).full

    @cached_property
    def _short_cells(self) -> Int64s:
        return np.flatnonzero(self.served.cells < 0)

    @cached_property
    def _states(self) -> Pool[balances.State]:
        return Pool(partial(balances.new_state, self.served.cells, self.served.network))


def intact_warning(graph: Graph) -> list[Note]:
    """Warns if the network falls short even when nothing fails."""
    capacity = Capacity(Elements(graph))
    if not capacity.intact:
        return []
    short = capacity.short_vertices([])
    lacking = amount(capacity.scale.amount(capacity.intact), capacity.scale.unit)
    text = (
        f"Even when nothing fails, the supply limits and ratings leave {lacking} unserved, among "
        f"{plural(len(short), 'vertex')} ({quote_all(pick(graph.labels, short[:6]), 5)}). Check "
        "that no source or link is missing, and that they are in the unit of the demand."
    )
    return [warning(text)]


def _arc_capacities(graph: Graph, ratings: Int64s) -> Int64s:
    ways = TWO_WAY if graph.one_way is None else graph.one_way
    return np.column_stack((ratings * (ways != BACKWARD), ratings * (ways != FORWARD))).ravel()
