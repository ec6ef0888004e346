"""All the minimum cuts of a graph, as a cactus."""

import itertools
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from cutstore.algorithms.structures.nesting import WHOLE
from cutstore.errors import InputError, optional, quote
from cutstore.export import graphml
from cutstore.model.arrays import Array, Int64s
from cutstore.model.labels import Label, as_list, in_order, pick, vertex_number
from cutstore.model.min_cut import MinCut, cut_around
from cutstore.model.notes import as_lines
from cutstore.model.phrases import plural
from cutstore.model.ragged import Ragged
from cutstore.model.weights import Number, Quantity, to_fraction
from cutstore.query.stored_graph import Origin
from cutstore.solver.cactus import SolvedCactus


class Cactus:
    """The minimum cuts of a graph, as `cutstore.cactus` returns them. It can be pickled.

    Each vertex lies in one of its `nodes`. Removing one of its `edges`, or two edges of one of its
    `cycles`, leaves the sides of a minimum cut, and every minimum cut arises so.
    """

    def __init__(self, origin: Origin, solved: SolvedCactus) -> None:
        self._origin, self._graph = origin, origin.graph
        self._value, self._sets = solved
        parents, is_row = self._sets.parents, self._sets.is_row
        self._is_member = is_row[parents]
        self._members = np.flatnonzero(self._is_member)
        # The members of row i are _members[_bounds[i] : _bounds[i + 1]].
        self._bounds = np.flatnonzero(np.diff(parents[self._members], prepend=-1, append=-1))
        self._hanging = np.flatnonzero(~is_row & ~self._is_member)[1:]

    @property
    def value(self) -> Number:
        """λ, the value of each minimum cut. It is inf if the graph has no finite cut."""
        return self._value

    @property
    def count(self) -> int:
        """The number of different minimum cuts."""
        lengths = np.diff(self._bounds)
        return int(np.count_nonzero(~self._sets.is_row) - 1 + (lengths * (lengths - 1) // 2).sum())

    @cached_property
    def nodes(self) -> tuple[frozenset[Label], ...]:
        """The vertices in each node. Some nodes may have none."""
        homes, labels = self._node_of[self._sets.homes], self._graph.labels
        held = Ragged.grouped(int(self._node_of.max()) + 1, homes, np.arange(len(homes)))
        return tuple(map(frozenset, held.mapped(lambda vertices: pick(labels, vertices))))

    @cached_property
    def edges(self) -> tuple[tuple[int, int], ...]:
        """The edges that lie in no cycle, as pairs of places in `nodes`."""
        uppers, lowers = self._sets.parents[self._hanging], self._hanging
        return tuple(
            zip(self._node_of[uppers].tolist(), self._node_of[lowers].tolist(), strict=True)
        )

    @cached_property
    def cycles(self) -> tuple[tuple[int, ...], ...]:
        """The places in `nodes` of each cycle's nodes, in order round the ring."""
        rows = self._sets.parents[self._members[self._bounds[:-1]]]
        firsts, others = self._node_of[rows].tolist(), self._node_of[self._members].tolist()
        spans = itertools.pairwise(self._bounds.tolist())
        return tuple((first, *others[a:b]) for first, (a, b) in zip(firsts, spans, strict=True))

    def cuts(self) -> Iterator[MinCut]:
        """Each minimum cut once, lazily. Each takes time linear in the graph."""
        starts, ends = self._sets.starts, self._sets.ends
        for each in np.flatnonzero(~self._sets.is_row)[1:]:
            yield self._cut(starts[each], ends[each])
        for start, stop in itertools.pairwise(self._bounds):
            for left, right in itertools.combinations(self._members[start:stop], 2):
                yield self._cut(starts[left], ends[right])

    def most_balanced(self, weights: Mapping[Label, Quantity] | None = None) -> MinCut:
        """The minimum cut whose sides are most even, by their sizes or by these vertex weights.

        A vertex that `weights` leaves out weighs 0. It lists no cuts, and takes O(n log n).
        """
        if not self.count:
            raise InputError("The graph has no cut of finite value, so none is most balanced.")
        starts, ends = self._sets.starts, self._sets.ends
        by_place = np.bincount(self._places, self._weights_by_vertex(weights), ends[WHOLE])
        before = np.append(0, np.cumsum(by_place))
        totals, half = before[ends] - before[starts], before[-1] / 2
        lefts, rights = self._runs_nearest_to(half, totals[self._members])
        lefts, rights = (np.append(np.arange(1, len(starts)), each) for each in (lefts, rights))
        best = np.abs(before[ends[rights]] - before[starts[lefts]] - half).argmin()
        return self._cut(starts[lefts[best]], ends[rights[best]])

    def to_networkx(self) -> Any:
        """The cactus as a networkx graph that has the same minimum cuts.

        Its nodes are the places in `nodes`, each with its `vertices`. An edge has the `weight` λ,
        or half of that in a cycle.
        """
        drawn = optional("networkx", "to_networkx").Graph()
        drawn.add_nodes_from((at, {"vertices": each}) for at, each in enumerate(self.nodes))
        drawn.add_weighted_edges_from(self._weighted_edges())
        return drawn

    def export(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the same graph as .graphml. The file appears whole or not at all."""
        destination = graphml.check_destination(path, overwrite, self._origin.path)
        graphml.write(destination, map(in_order, self.nodes), self._weighted_edges())

    def __repr__(self) -> str:
        return f"<Cactus of {plural(self.count, 'minimum cut')} of value {self.value}>"

    @cached_property
    def _node_of(self) -> Int64s:
        """By set: its node. A row shares its parent's node, unless that is a row too."""
        has_own = ~self._sets.is_row | self._is_member
        numbers = np.cumsum(has_own) - 1
        return np.where(has_own, numbers, numbers[self._sets.parents])

    @cached_property
    def _places(self) -> Int64s:
        places: Int64s = self._sets.starts[self._sets.homes]
        return places

    def _weighted_edges(self) -> Iterator[tuple[int, int, Number]]:
        yield from ((*edge, self.value) for edge in self.edges)
        half = self.value // 2 if self._graph.whole and self.value % 2 == 0 else self.value / 2
        for cycle in self.cycles:
            yield from ((*edge, half) for edge in itertools.pairwise((*cycle, cycle[0])))

    def _runs_nearest_to(self, target: float, weights: Array) -> tuple[Array, Array]:
        """The first and last members of two runs for each first: just under and over the target."""
        before, firsts = np.append(0, np.cumsum(weights)), np.arange(len(weights))
        limits = np.repeat(self._bounds[1:], np.diff(self._bounds)) - 1
        over = np.searchsorted(before, before[:-1] + target) - 1
        lasts = [np.clip(each, firsts, limits) for each in (over - 1, over)]
        return np.tile(self._members, 2), self._members[np.concatenate(lasts)]

    def _weights_by_vertex(self, weights: Mapping[Label, Quantity] | None) -> Array:
        if weights is None:
            return np.ones(self._graph.vertex_count)
        if not hasattr(weights, "items"):
            raise InputError(f"weights is {quote(weights)}. Give a mapping from vertex to number.")
        number_of = {label: at for at, label in enumerate(as_list(self._graph.labels))}
        by_vertex = np.zeros(len(number_of))
        for label, weight in weights.items():
            name = f"The weight of {quote(label)}"
            if (number := to_fraction(weight, name)) < 0:
                raise InputError(f"{name} is {weight}. Give 0 or more.")
            by_vertex[vertex_number(label, number_of)] = number
        return by_vertex

    def _cut(self, start: int, end: int) -> MinCut:
        """Its `side` is the one without supply, or else the smaller one."""
        inside, supply = (start <= self._places) & (self._places < end), self._graph.supply
        is_other = 2 * inside.sum() > len(inside) if supply is None else inside[supply].any()
        return cut_around(self._graph, ~inside if is_other else inside, self.value)


def as_fields(cactus: Cactus) -> dict[str, Any]:
    """The cactus as JSON values. This is for the command, and is not public."""
    return {
        "value": cactus.value,
        "count": cactus.count,
        "nodes": list(map(in_order, cactus.nodes)),
        "edges": cactus.edges,
        "cycles": cactus.cycles,
        "notes": as_lines(cactus._origin.notes),
    }
