"""The most worth that a budget can restore, which is maximum coverage.

The solver sees only a *core* of promising links. Islands that exactly the same core links reach are
merged, which keeps its programs small. The duals of the linear program give each island a price,
and one pass adds up those prices for every link. That shows which links to add to the core, and
bounds the gain of any choice (Lagrangian relaxation).
"""

import math
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import singletons
from cutstore.failures.reinforce.cheapest import cheapest
from cutstore.failures.reinforce.coverage_program import CoverageProgram, Prices
from cutstore.failures.reinforce.greedy import extended, prospects, ratios
from cutstore.failures.reinforce.highs import PROVED, Solver
from cutstore.failures.reinforce.islands import Reach, only
from cutstore.failures.reinforce.splits import SUPPLIED
from cutstore.model.arrays import Array, Floats, Int32s, Int64s

_LEAST_GROWTH = 16  # of the core, in links


class _Bound(NamedTuple):
    """No choice gains more than `total`.

    A link's margin is what it earns at some prices, less what its cost could earn elsewhere. A
    choice that holds a link with a negative margin stays that much further below `total`.
    """

    total: float
    margins: Floats


def most_gain(reach: Reach, budget: float, solver: Solver | None) -> tuple[list[int], float]:
    """The links, and a gain that no choice can pass. Each link must fit the budget by itself."""
    search = _Search(reach, budget)
    if solver is not None:
        search.improve(solver, search.generate_columns(solver))
    return search.best, search.ceiling


class _Search:
    def __init__(self, reach: Reach, budget: float) -> None:
        self._reach, self._budget, islands = reach, budget, reach.islands
        self.best: list[int] = []
        self._worth = 0.0
        # Each layer labels some sets of islands. A set that no chosen link leaves has no supply.
        self._layers = [singletons(len(islands.worths))]
        self._layers += [islands.first_siblings] if islands.have_siblings else []
        self._offer([])
        if len(reach.costs):  # the best single link can beat the greedy choice by any factor
            self._offer([int(prospects(reach, reach.of([])).gains.argmax())])
        labels = reach.of(self.best).labels
        self._bound = self._priced([(labels, islands.worths * (labels != SUPPLIED))])[0]
        self.ceiling = min(self._bound.total, reach.worth())

    def generate_columns(self, solver: Solver) -> Int64s:
        """Solves the linear relaxation by column generation, and returns the links that it used.

        Each round solves it for the core alone. The duals give every link a gain, and the links
        whose gain is worth their cost join the core. They also give an upper bound on any choice.

        It stops once half of the solver's time is used.
        """
        core, costs = np.array(self.best, np.int64), self._reach.costs
        while self._is_open and solver.left > solver.seconds / 2:
            if (program := self._program(core)).is_too_large:
                break
            duals = solver.solve("Bounding the gain", program.linear(), share=0.5).duals
            prices, rate = program.prices(duals)
            bound, gains = self._priced(prices)
            self._bound = min(self._bound, bound, key=lambda each: each.total)
            self.ceiling = min(self.ceiling, bound.total)
            wanted = np.flatnonzero(gains - rate * costs > PROVED * gains)
            if len(larger := _grown(core, wanted, ratios(gains, costs))) == len(core):
                break
            core = larger
        return core

    def improve(self, solver: Solver, core: Int64s) -> None:
        """Solves integer programs, and doubles the core until it has every link that can help."""
        total, margins = self._bound
        too_expensive: list[Array] = []
        while self._is_open and solver.left > 0:
            useful = np.flatnonzero(total + margins > self._worth)
            core = np.union1d(np.intersect1d(core, useful), self.best).astype(np.int64)
            if (program := self._program(core)).is_too_large:
                return
            integer = program.integer(self.best, too_expensive)
            values, _, proved = solver.solve("Choosing links", integer)
            outside = total + np.delete(margins, core).max(initial=-math.inf)
            self.ceiling = min(self.ceiling, max(-proved, outside))
            found = core[values[: len(core)] > 0.5]
            if self._reach.costs[found].sum() > self._budget:  # by the solver's tolerance
                too_expensive.append(found)
                continue
            self._offer(found.tolist())
            labels = self._reach.of(found).labels
            if (missed := program.claimed(values) & (labels != SUPPLIED)).any():
                self._layers.append(only(labels, missed))
            elif len(larger := _grown(core, useful, margins)) > len(core):
                core = larger
            else:
                return

    @property
    def _is_open(self) -> bool:
        return self.ceiling > self._worth * (1 + PROVED)

    def _program(self, core: Int64s) -> CoverageProgram:
        return CoverageProgram(self._reach, core, self._layers, self._budget, self.ceiling)

    def _offer(self, links: list[int]) -> None:
        """Drops needless links and spends the rest of the budget. It keeps the best result."""
        reach, worths = self._reach, self._reach.islands.worths
        links = sorted({*links, *np.flatnonzero(reach.costs == 0).tolist()})
        while True:
            own = reach.of(links)
            restored = (own.labels == SUPPLIED) & (worths > 0)
            links = [links[at] for at in cheapest(own, restored, None)[0]]
            if not (added := extended(reach, links, self._budget)):
                break
            links += [link for link, _ in added]
        if (worth := float(worths[restored].sum())) > self._worth:
            self.best, self._worth = links, worth

    def _priced(self, prices: Prices) -> tuple[_Bound, Floats]:
        """The bound, and each link's gain, if it earns the price of every set that it leaves.

        A choice gains at most the worth that has no price, and what its links earn. They earn at
        most as much as fractions of links that fill the budget in the order of gain for cost.
        """
        costs, unpriced = self._reach.costs, self._reach.islands.worths.copy()
        gains = np.zeros(len(costs))
        for labels, by_island in prices:
            unpriced -= by_island
            gains += self._earnings(only(labels, by_island > 0), np.bincount(labels, by_island))
        promise = ratios(gains, costs)
        order = np.argsort(-promise)
        rate = promise[order[np.cumsum(costs[order]) > self._budget]].max(initial=0)
        margins = gains - rate * costs
        total = np.maximum(unpriced, 0).sum() + rate * self._budget + np.maximum(margins, 0).sum()
        return _Bound(float(total), margins), gains

    def _earnings(self, labels: Int32s, by_label: Array) -> Floats:
        gains = np.zeros(len(self._reach.costs))
        for islands, _, links in self._reach.leaving(labels):
            gains += np.bincount(links, by_label[islands], len(gains))
        return gains


def _grown(core: Int64s, wanted: Int64s, promise: Floats) -> Int64s:
    """The core and about as many more of the wanted links, the most promising first."""
    others = np.setdiff1d(wanted, core)
    best = np.argsort(-promise[others], kind="stable")[: len(core) + _LEAST_GROWTH]
    return np.union1d(core, others[best])
