"""Choosing links with the integer programming solver HiGHS, which is an optional extra.

With no budget the program is set cover. With one it is maximum coverage: each cut has a variable
from 0 to 1, which may not exceed the number of chosen links that cross it.
"""

from importlib.util import find_spec
from typing import Any

import numpy as np

from cutstore.analysis.reinforce.greedy import Coverage
from cutstore.errors import optional
from cutstore.model.arrays import Floats


def is_installed() -> bool:
    """Whether `improved` can run."""
    return find_spec("highspy") is not None


def improved(
    coverage: Coverage, budget: float | None, start: list[int], seconds: float
) -> tuple[list[int], float]:
    """The best choice found in the time, and the least cost or the most gain that is possible."""
    highspy, links = optional("highspy", "This"), len(coverage.costs)
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 1e-6}.items():
        solver.setOptionValue(name, value)
    values = np.zeros(links)
    values[start] = 1
    # The solver's tolerances are absolute, so the objective is scaled to make the start 1,000.
    if budget is None:
        scale = 1000 / (coverage.costs[start].sum() or 1)
        _add_cover(solver, coverage, coverage.costs * scale, lower=1)
    else:
        scale = -1000 / (coverage.worth_of(start) or 1)
        _add_cover(solver, coverage, np.zeros(links), lower=0)
        values = np.append(values, _add_budget(solver, coverage, budget, scale, start))
    every = np.arange(len(values), dtype=np.int32)
    solver.changeColsIntegrality(links, every[:links], np.ones(links, np.uint8))
    solver.setSolution(len(values), every, values)
    solver.HandleKeyboardInterrupt = True
    solver.solve()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInterrupt:
        raise KeyboardInterrupt
    found = np.flatnonzero(np.array(solver.getSolution().col_value)[:links] > 0.5).tolist()
    bound = float(solver.getInfo().mip_dual_bound / scale)
    return found if _is_better(coverage, budget, found, start) else start, bound


def _add_cover(solver: Any, coverage: Coverage, objective: Floats, lower: float) -> None:
    """A row for each cut, and a column for each link."""
    (offsets, cuts), rows, links = coverage.cuts_of, len(coverage.worths), len(objective)
    none = np.zeros(0, np.int32)
    solver.addRows(
        rows, np.full(rows, lower, float), np.full(rows, np.inf), 0, none, none, np.zeros(0)
    )
    columns = offsets[:-1].astype(np.int32), cuts.astype(np.int32), np.ones(len(cuts))
    solver.addCols(links, objective, np.zeros(links), np.ones(links), len(cuts), *columns)


def _add_budget(
    solver: Any, coverage: Coverage, budget: float, scale: float, start: list[int]
) -> Floats:
    """A column for each cut, and the budget's row. Returns those columns' values at the start."""
    count, links = len(coverage.worths), np.arange(len(coverage.costs), dtype=np.int32)
    own, ones = np.arange(count, dtype=np.int32), np.ones(count)
    solver.addCols(count, coverage.worths * scale, np.zeros(count), ones, count, own, own, -ones)
    unit = (budget or 1) / 1e4
    solver.addRow(-np.inf, budget / unit, len(links), links, np.minimum(coverage.costs / unit, 1e5))
    crossed = np.zeros(count)
    crossed[coverage.crossed_by(start)] = 1
    return crossed


def _is_better(
    coverage: Coverage, budget: float | None, found: list[int], start: list[int]
) -> bool:
    """The solver's answer is checked, since it may have stopped early or rounded."""
    cost = coverage.costs[found].sum()
    if budget is not None:
        return bool(cost <= budget and coverage.worth_of(found) >= coverage.worth_of(start))
    crossed = np.unique(coverage.crossed_by(found))
    return bool(len(crossed) == len(coverage.worths) and cost <= coverage.costs[start].sum())
