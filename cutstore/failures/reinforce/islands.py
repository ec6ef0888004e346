"""The islands that new links should restore, and which links reach them.

No table of every island and link is ever made. Each question is one pass over the splits.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import singletons
from cutstore.algorithms.crossings import Arcs, sorted_arcs
from cutstore.failures.reinforce.splits import (
    FIRST_ISLAND,
    SUPPLIED,
    Leaving,
    Splits,
    join_parts,
    leaving,
)
from cutstore.model.arrays import Array, Flags, Floats, Int32s, Int64s


class TreeSplits(NamedTuple):
    """The splits of one tree."""

    node_of: Array  # by vertex
    positions: Array  # by node
    splits: Splits


class Islands(NamedTuple):
    """The arrays go by part, so their first entries stand for SUPPLIED and DOWN."""

    trees: list[TreeSplits]
    worths: Floats
    required: Flags  # whether a choice with no budget must restore it
    first_siblings: Int32s  # the lowest island of its split

    @property
    def have_siblings(self) -> bool:
        """Whether any split has several islands, so that one can be supplied through another."""
        return bool((self.first_siblings != singletons(len(self.worths))).any())

    @property
    def sizes(self) -> Floats:
        """The number of nodes in each."""
        sizes = np.zeros(len(self.worths))
        for *_, (_, borders, parts) in self.trees:
            sizes += np.bincount(parts[:-1], np.diff(borders), len(sizes))
        return sizes

    def plus(self, other: "Islands") -> "Islands":
        """These islands and then the others."""
        numbers = singletons(len(other.worths))
        numbers[FIRST_ISLAND:] += len(self.worths) - FIRST_ISLAND
        trees = [tree._replace(splits=tree.splits.renumbered(numbers)) for tree in other.trees]
        return Islands(
            self.trees + trees,
            np.append(self.worths, other.worths[FIRST_ISLAND:]),
            np.append(self.required, other.required[FIRST_ISLAND:]),
            np.append(self.first_siblings, numbers[other.first_siblings[FIRST_ISLAND:]]),
        )


class Reach:
    """Some links, numbered from 0, and the islands that they leave.

    A part's *label* is the number of the part that stands for it. Parts of one split that share a
    label are treated as one island, as when links have joined them.
    """

    def __init__(self, islands: Islands, sources: Array, targets: Array, costs: Floats) -> None:
        self.islands, self.costs, self._ends = islands, costs, (sources, targets)

    def of(self, links: Sequence[int] | Array) -> "Reach":
        """Some of the links, numbered by their places in `links`."""
        rows, (sources, targets) = np.asarray(links, np.int64), self._ends
        return Reach(self.islands, sources[rows], targets[rows], self.costs[rows])

    @cached_property
    def labels(self) -> Int32s:
        """The labels once all these links are built. A restored island has SUPPLIED."""
        leaders = singletons(len(self.islands.worths))
        for arcs, tree in zip(self._arcs, self.islands.trees, strict=True):
            join_parts(arcs, tree.splits, leaders)
        return leaders

    def worth(self) -> float:
        """The worth of the islands that these links restore."""
        return float(self.islands.worths[self.labels == SUPPLIED].sum())

    def leaving(self, labels: Int32s) -> Iterator[Leaving]:
        """The links that leave each label, in pieces."""
        for arcs, tree in zip(self._arcs, self.islands.trees, strict=True):
            yield from leaving(arcs, tree.splits.renumbered(labels))

    def table(self, labels: Int32s) -> Leaving:
        """All of `leaving` at once."""
        none = Leaving(*np.zeros((3, 0), np.int32))
        return Leaving(*map(np.concatenate, zip(none, *self.leaving(labels), strict=True)))

    @cached_property
    def _arcs(self) -> list[Arcs]:
        sources, targets = self._ends
        return [
            sorted_arcs(positions[node_of[sources]], positions[node_of[targets]], len(positions))
            for node_of, positions, _ in self.islands.trees
        ]


def only(labels: Int32s, wanted: Int64s | Flags, otherwise: int = SUPPLIED) -> Int32s:
    """The labels of the `wanted` parts are kept, and any other island gets `otherwise`."""
    numbers = np.full(len(labels), otherwise, np.int32)
    numbers[labels[wanted]] = labels[wanted]
    numbers[:FIRST_ISLAND] = singletons(FIRST_ISLAND)
    return numbers[labels]
