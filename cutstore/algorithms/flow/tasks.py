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


class Searchers:
    """Setting one up costs as much as the network is large, so idle ones are used again."""

    def __init__(self, network: Ranked) -> None:
        self.network = network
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
        """The cuts of these roots, and the work that they took."""
        work = 0

        def fill(buffer: CutBuffer) -> None:
            nonlocal work
            work = searcher.search(roots, goal, buffer)

        with self._borrowed() as searcher:
            return collect(fill, limit, stop), work

    @contextmanager
    def _borrowed(self) -> Iterator[Searcher]:
        try:
            searcher = self._idle.pop()
        except IndexError:
            searcher = Searcher(self.network)
        yield searcher
        self._idle.append(searcher)

    def __getstate__(self) -> dict[str, Any]:
        return {"network": self.network, "_idle": []}
