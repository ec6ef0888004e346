"""Maximum coverage with a core of links, as a program for the solver.

Its columns are the links, and then the classes of islands that these links do not tell apart. In
each layer, a class's value may not exceed the number of chosen links that leave its set.
"""

from functools import cached_property
from typing import TypeAlias

import numpy as np

from cutstore.failures.reinforce.highs import LinearProgram
from cutstore.failures.reinforce.islands import Reach, only
from cutstore.failures.reinforce.splits import FIRST_ISLAND
from cutstore.model.arrays import Array, Flags, Floats, Hashes, Int32s, Int64s
from cutstore.model.ragged import Ragged

Prices: TypeAlias = list[tuple[Int32s, Floats]]  # for each layer, its labels and a price by island

_MOST_ENTRIES = 3_000_000  # HiGHS takes over 200 bytes for each, and would not finish with more
_BUDGET = 2**14  # in the program's units


class CoverageProgram:
    """The program for one core, whose links are given by their rising numbers."""

    def __init__(
        self, reach: Reach, core: Int64s, layers: list[Int32s], budget: float, typical: float
    ) -> None:
        self._reach, self._core, self._typical = reach.of(core), core, typical
        self._unit, worths = (budget or 1) / _BUDGET, reach.islands.worths
        self._budget, self._islands = budget, np.flatnonzero(worths)
        self._layers = [only(labels, self._islands) for labels in layers]
        keys, counts = self._signatures()
        _, firsts, self._classes = np.unique(keys, return_index=True, return_inverse=True)
        self._examples = self._islands[firsts]
        self._worths = np.bincount(self._classes, worths[self._islands]).astype(float)
        self.is_too_large = counts[firsts].sum() > _MOST_ENTRIES

    def linear(self) -> LinearProgram:
        """Its rows are the classes of each layer in turn, and then the budget."""
        links, classes, parts = len(self._core), len(self._examples), []
        for at, (labels, bound) in enumerate(zip(self._layers, self._bound_by, strict=True)):
            sets, _, leaving = self._reach.table(only(labels, self._examples))
            own = Ragged.grouped(len(labels), sets, leaving).take(labels[self._examples])
            parts.append((at * classes + own.owners, own.items, np.ones(len(own.items))))
            parts.append((at * classes + bound, links + bound, -np.ones(len(bound))))
        last = len(self._layers) * classes
        parts.append((np.full(links, last), np.arange(links), -self._reach.costs / self._unit))
        lower = np.append(np.zeros(last), -self._budget / self._unit)
        objective = np.append(np.zeros(links), -self._worths)
        rows, columns, entries = map(np.concatenate, zip(*parts, strict=True))
        return LinearProgram(objective, self._typical, lower, rows, columns, entries)

    def integer(self, start: list[int], too_expensive: list[Array]) -> LinearProgram:
        """`too_expensive` are choices that exceed the budget by less than the solver can tell.

        For such a choice of k links, a further row allows at most k − 1 links from among those and
        all that cost at least as much as the most expensive of them.
        """
        program, chosen, costs = self.linear(), np.isin(self._core, start), self._reach.costs
        for links in too_expensive:
            if (own := np.isin(self._core, links)).sum() == len(links):
                columns = np.flatnonzero(own | (costs >= costs[own].max()))
                program = program._replace(
                    lower=np.append(program.lower, 1 - len(links)),
                    rows=np.append(program.rows, np.full(len(columns), len(program.lower))),
                    columns=np.append(program.columns, columns),
                    entries=np.append(program.entries, -np.ones(len(columns))),
                )
        restored = self._reach.of(np.flatnonzero(chosen)).labels[self._examples] < FIRST_ISLAND
        return program._replace(
            integers=len(chosen), start=np.append(chosen, restored).astype(float)
        )

    def claimed(self, values: Floats) -> Flags:
        """By island: whether this solution counts it as restored."""
        claimed = np.zeros(len(self._reach.islands.worths), bool)
        claimed[self._islands] = values[len(self._core) + self._classes] > 0.5
        return claimed

    def prices(self, duals: Floats) -> tuple[Prices, float]:
        """The islands share the dual of their class by worth. The budget's dual comes second."""
        by_layer, worths = duals[:-1].reshape(len(self._layers), -1), self._reach.islands.worths
        prices: Prices = []
        for labels, bound, own in zip(self._layers, self._bound_by, by_layer, strict=True):
            shares, by_island = np.zeros(len(own)), np.zeros(len(worths))
            shares[bound] = (own / np.maximum(by_layer.sum(axis=0), self._worths))[bound]
            by_island[self._islands] = shares[self._classes] * worths[self._islands]
            prices.append((labels, by_island))
        return prices, float(duals[-1] / self._unit)

    @cached_property
    def _bound_by(self) -> list[Int64s]:
        """For each layer, the classes that lie in one of its sets."""
        return [np.flatnonzero(labels[self._examples] >= FIRST_ISLAND) for labels in self._layers]

    def _signatures(self) -> tuple[Hashes, Int64s]:
        """By island of some worth: a hash of the links that leave its sets, and their count."""
        random = np.random.default_rng(0)
        keys, counts = (
            np.zeros(len(self._islands), np.uint64),
            np.zeros(len(self._islands), np.int64),
        )
        for labels in self._layers:
            by_link = random.integers(2**64, size=len(self._core) + 1, dtype=np.uint64)
            sums, sizes = np.full(len(labels), by_link[-1]), np.ones(len(labels), np.int64)
            sums[:FIRST_ISLAND] = 0
            for sets, _, links in self._reach.leaving(labels):
                np.add.at(sums, sets, by_link[links])
                np.add.at(sizes, sets, 1)
            keys += sums[labels[self._islands]]
            counts += sizes[labels[self._islands]]
        return keys, counts
