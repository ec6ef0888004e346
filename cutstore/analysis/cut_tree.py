"""The minimum cuts of all pairs of vertices, as a tree."""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import components
from cutstore.errors import InputError
from cutstore.export.ranking import Tabular, small_table
from cutstore.export.table import Column, Table, Type
from cutstore.model.arrays import Array, groups
from cutstore.model.labels import Label, as_list, pick, vertex_number
from cutstore.model.min_cut import MinCut, cut_around
from cutstore.model.phrases import plural
from cutstore.model.weights import (
    TOLERANCE,
    Number,
    Quantity,
    as_given,
    as_numbers,
    to_fraction,
    to_number,
)
from cutstore.query.stored_graph import Origin
from cutstore.solver.cut_tree import SolvedTree


class TreeEdge(NamedTuple):
    """An edge of a cut tree. Its ends need not be neighbours in the graph."""

    source: Label
    target: Label
    value: Number


class CutTree(Tabular):
    """A Gomory-Hu tree, as `cutstore.cut_tree` returns it. It can be pickled.

    Its vertices are the graph's. Removing one of its edges leaves the two sides of a minimum cut
    between that edge's ends. The lightest edge on the path between any two vertices gives theirs.
    """

    def __init__(self, origin: Origin, solved: SolvedTree) -> None:
        self._origin, self._graph, self._solved = origin, origin.graph, solved
        self._tree, self._values = solved.tree, solved.values

    @cached_property
    def edges(self) -> tuple[TreeEdge, ...]:
        """The tree's edges, weakest first."""
        ends = (pick(self._graph.labels, each[self._order]) for each in self._ends)
        return tuple(map(TreeEdge, *ends, as_numbers(self._values[self._order], self._graph.whole)))

    def value(self, u: Label, v: Label) -> Number:
        """The value of a minimum cut between two vertices. It is 0 if no path joins them. O(n)."""
        return as_given(self._values[self._lightest_between(u, v)].item(), self._graph.whole)

    def min_cut(self, u: Label, v: Label) -> MinCut:
        """A minimum cut between two vertices, whose `side` holds `v`."""
        edge, positions = self._lightest_between(u, v), self._tree.positions
        below = (edge <= positions) & (positions < self._tree.ends[edge])
        inside = below if below[vertex_number(v, self._number_of)] else ~below
        return cut_around(self._graph, inside, self.value(u, v))

    def components(self, k: Quantity) -> list[frozenset[Label]]:
        """The largest sets whose pairs all have a value of at least `k`, largest first.

        With unit weights these are the k-edge-connected components.
        """
        least = np.inf if k == np.inf else to_number(to_fraction(k, "k"), self._graph.whole)
        if not self._solved.is_exact:
            least *= 1 - TOLERANCE
        kept = np.flatnonzero(self._values[1:] >= least) + 1
        component = components(self._graph.vertex_count, *(each[kept] for each in self._ends))[1]
        sets = sorted((members for _, members in groups(component)), key=len, reverse=True)
        return [frozenset(pick(self._graph.labels, members)) for members in sets]

    def __repr__(self) -> str:
        least, most = as_numbers(self._values[self._order[[0, -1]]], self._graph.whole)
        size = plural(self._graph.vertex_count, "vertex")
        return f"<CutTree of {size}, with values from {least} to {most}>"

    @cached_property
    def _number_of(self) -> dict[Label, int]:
        return {label: at for at, label in enumerate(as_list(self._graph.labels))}

    @property
    def _ends(self) -> tuple[Array, Array]:
        """By position: the upper and the lower vertex of its edge."""
        return self._tree.nodes[self._tree.parents], self._tree.nodes

    @cached_property
    def _order(self) -> Array:
        return np.argsort(self._values[1:], kind="stable") + 1

    def _lightest_between(self, u: Label, v: Label) -> int:
        """The path between two vertices is the edges that have just one of them below."""
        one, other = (self._tree.positions[vertex_number(each, self._number_of)] for each in (u, v))
        if one == other:
            raise InputError(f"Both vertices are {u!r}. Give two different ones.")
        starts, ends = np.arange(len(self._values)), self._tree.ends
        path = np.flatnonzero(
            ((starts <= one) & (one < ends)) != ((starts <= other) & (other < ends))
        )
        return int(path[self._solved.units[path].argmin()])

    def _as_table(self) -> Table:
        (sources, targets), values = self._ends, self._values[self._order]
        numbers, ends = (
            partial(as_numbers, whole=self._graph.whole),
            "The ends of an edge of the tree.",
        )
        columns = [
            Column("source", Type.ELEMENT, ends, sources[self._order].take, "vertex"),
            Column("target", Type.ELEMENT, ends, targets[self._order].take, "vertex"),
            Column(
                "value",
                Type.NUMBER,
                "The value of a minimum cut between them.",
                values.take,
                dtype=values.dtype,
                numbers=numbers,
            ),
        ]
        contents = (
            "A cut tree, weakest edge first. The least value on the path between two vertices is "
            "that of their minimum cut. The tree's edges need not be edges of the graph."
        )
        return small_table("tree edge", self._origin, columns, len(values), contents)
