"""Splitting the roots of a search into tasks, which share their memory thread by thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from cutstore.algorithms.edge_sets import CutBuffer, EdgeSets, collect
from cutstore.algorithms.flow.bonds import Goal, Searcher
from cutstore.algorithms.flow.ranking import Ranked
from cutstore.model.arrays import Flags

UNLIMITED = 2**62
_LEAST_TASKS = 32
_LEAST_ARCS_A_TASK, _MOST_ARCS_A_TASK = 256, 2**16  # many make for a steady estimate of the time
_WORK_AN_OWN_ARC, _WORK_A_REACHED_ARC = 64, 8


class Searchers:
    """Setting one up costs as much as the network is large, so idle ones are used again."""

    def __init__(self, network: Ranked, swept: bool) -> None:
        self.network, self._swept = network, swept
        self._idle: list[Searcher] = []

    def spans(self, workers: int) -> list[range]:
        """Ranges of roots that keep this many workers busy."""
        size, arcs = len(self.network.arcs.ranks), len(self.network.edges)
        tasks = max(_LEAST_TASKS, 4 * workers, arcs // _MOST_ARCS_A_TASK)
        tasks = min(tasks, arcs // _LEAST_ARCS_A_TASK + 1, max(size, 1))
        return [
            range(*span) for span in pairwise(np.linspace(0, size, tasks + 1).astype(int).tolist())
        ]

    def search(self, stop: Flags, roots: range, goal: Goal, limit: int) -> tuple[EdgeSets, int]:
        """The cuts of these roots, and the work that they took.

        A sweep that gives up counts as more work than any budget.
        """
        work, allowed = 0, self._allowance(roots) if self._swept else UNLIMITED
        goal = goal._replace(budget=min(goal.budget, allowed))

        def fill(buffer: CutBuffer) -> None:
            nonlocal work
            work = searcher.search(roots, goal, buffer)

        with self._borrowed() as searcher:
            return collect(fill, limit, stop), work if work <= allowed else UNLIMITED + 1

    def _allowance(self, roots: range) -> int:
        """A few times the work that these roots would take in a random ranking."""
        arcs = self.network.arcs
        ranks = arcs.ranks[roots.start : roots.stop]
        own = int(arcs.first[roots.stop] - arcs.first[roots.start])
        reached = len(arcs.heads) * float(np.sum(1 / ranks[ranks > 0]))
        return int(_WORK_AN_OWN_ARC * own + _WORK_A_REACHED_ARC * reached)

    @contextmanager
    def _borrowed(self) -> Iterator[Searcher]:
        try:
            searcher = self._idle.pop()
        except IndexError:
            searcher = Searcher(self.network)
        yield searcher
        self._idle.append(searcher)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_idle": []}
