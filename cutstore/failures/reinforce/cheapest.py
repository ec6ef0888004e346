"""The cheapest links that restore some islands, which is set cover.

Some link must leave each set of islands that holds a required one. Few of these constraints ever
bind, so each is added only when a choice violates it.
"""

import numpy as np

from cutstore.failures.reinforce.greedy import Coverage, greedy, without_redundant
from cutstore.failures.reinforce.highs import PROVED, LinearProgram, Solver
from cutstore.failures.reinforce.islands import Reach, only
from cutstore.failures.reinforce.splits import SUPPLIED
from cutstore.model.arrays import Flags
from cutstore.model.ragged import Ragged

_FIRST_ROWS, _GROWTH = 64, 4  # it is not known how many links leave an island until they are listed
_PAIRS_PER_LINK = 8  # in the first constraints


def cheapest(
    reach: Reach, required: Flags, solver: Solver | None
) -> tuple[list[int], float | None]:
    """The links, and a cost that no choice is below if that is known.

    All the links together must restore the `required` islands.
    """
    constraints, costs = _Constraints(reach, required), reach.costs
    best = constraints.completed([])
    bound = None if costs[best].any() else 0.0
    while (
        solver is not None and solver.left > 0 and (bound or 0) < costs[best].sum() * (1 - PROVED)
    ):
        values, _, proved = solver.solve("Choosing links", constraints.program(best))
        known, bound = constraints.count, max(proved, bound or 0)
        found = constraints.completed(np.flatnonzero(values > 0.5).tolist())
        best = min(best, found, key=lambda links: costs[links].sum())
        if constraints.count == known:
            break
    return best, bound


class _Constraints:
    """Those found so far, as pairs of a row and a link that satisfies it."""

    def __init__(self, reach: Reach, required: Flags) -> None:
        self._reach, self.count = reach, 0
        self._required = np.flatnonzero(required)[np.argsort(reach.islands.sizes[required])]
        self._rows = self._links = np.zeros(0, np.int64)

    def completed(self, links: list[int]) -> list[int]:
        """A full choice: these links and the greedy choice of more, without any needless one."""
        while True:
            rows_of = Ragged.grouped(len(self._reach.costs), self._links, self._rows)
            coverage = Coverage(rows_of, self._reach.costs, np.ones(self.count))
            unmet = coverage._replace(worths=1.0 * (coverage.counts(links) == 0))
            links = without_redundant(coverage, links + [link for link, _ in greedy(unmet)])
            if not self._add_violated(links):
                return links

    def program(self, start: list[int]) -> LinearProgram:
        """The integer program of the constraints so far."""
        costs, values = self._reach.costs, np.zeros(len(self._reach.costs))
        values[start] = 1
        matrix = self._rows, self._links, np.ones(len(self._rows))
        return LinearProgram(
            costs, costs[start].sum(), np.ones(self.count), *matrix, len(costs), values
        )

    def _add_violated(self, links: list[int]) -> bool:
        """Adds constraints that these links violate, and says whether there were any.

        It takes the smallest islands first, and stops once the table of constraints has doubled.
        """
        labels = self._reach.of(links).labels
        violated = labels[self._required]
        violated = violated[violated != SUPPLIED]
        violated = violated[np.sort(np.unique(violated, return_index=True)[1])]
        enough = len(self._rows) + max(len(self._rows), _PAIRS_PER_LINK * len(self._reach.costs))
        start, stop = 0, _FIRST_ROWS
        while start < len(violated) and len(self._rows) < enough:
            some = np.sort(violated[start:stop])
            islands, _, leaving = self._reach.table(only(labels, some))
            self._rows = np.append(self._rows, self.count + np.searchsorted(some, islands))
            self._links, self.count = np.append(self._links, leaving), self.count + len(some)
            start, stop = stop, stop * _GROWTH
        return len(violated) > 0
