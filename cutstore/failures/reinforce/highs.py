"""Linear and integer programs, solved by HiGHS, which is an optional extra."""

import math
import time
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from cutstore.errors import optional
from cutstore.model.arrays import Array, Flags, Floats, prefix_sums
from cutstore.runtime.workers import Workers

PROVED = 1e-6  # a choice within this share of the bound counts as the best
_TYPICAL = 2**16  # the solver's tolerances are absolute, so an objective is scaled to about this


class LinearProgram(NamedTuple):
    """To minimise objective @ x, with matrix @ x >= lower and every x from 0 to 1."""

    objective: Floats
    typical: float  # the size of the objective at a good solution
    lower: Floats
    rows: Array  # these three list the entries of the matrix
    columns: Array
    entries: Floats
    integers: int = 0  # this many of the first columns must be 0 or 1
    start: Floats | None = None


class ProgramSolution(NamedTuple):
    """What the solver had when it stopped. That may be infeasible, so it must be checked."""

    values: Floats
    duals: Floats  # by row, if there are no integers
    bound: float  # no solution has a lower objective, if there are integers


def is_installed() -> bool:
    """Whether a `Solver` can run."""
    return find_spec("highspy") is not None


class Solver:
    """Solves programs on a worker, so that Ctrl-C works, until its time is used up."""

    def __init__(self, seconds: float, workers: Workers) -> None:
        self.seconds, self._workers, self._deadline = seconds, workers, math.inf

    @property
    def left(self) -> float:
        """The seconds that remain. They count from the first program."""
        return min(self._deadline - time.monotonic(), self.seconds)

    def solve(self, stage: str, program: LinearProgram, share: float = 1) -> ProgramSolution:
        """It takes at most this share of the time that is left."""
        self._deadline = min(self._deadline, time.monotonic() + self.seconds)
        return self._workers.call(stage, _solve, program, max(self.left * share, 0))


def _solve(stop: Flags, program: LinearProgram, seconds: float) -> ProgramSolution:
    """The task. highspy's own handling of Ctrl-C prints, and allows only one thread at a time."""
    highspy = optional("highspy", "This")
    solver, scale = highspy.Highs(), 2.0 ** round(math.log2(_TYPICAL / (program.typical or 1)))
    options = {"output_flag": False, "time_limit": seconds, "mip_rel_gap": PROVED / 2}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    _load(solver, program, scale)

    def poll(event: Any) -> None:
        event.data_in.user_interrupt = bool(stop[0])

    solver.cbSimplexInterrupt += poll
    solver.cbMipInterrupt += poll
    solver.run()
    highspy.Highs.resetGlobalScheduler(False)  # on Windows, a thread that ends with one can hang
    found, bound = solver.getSolution(), solver.getInfo().mip_dual_bound / scale
    values, duals = np.zeros(len(program.objective)), np.zeros(len(program.lower))
    if found.value_valid:
        values[:] = found.col_value
    if found.dual_valid:
        duals[:] = np.maximum(found.row_dual, 0) / scale
    ended = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit)
    return ProgramSolution(values, duals, bound if solver.getModelStatus() in ended else -math.inf)


def _load(solver: Any, program: LinearProgram, scale: float) -> None:
    count, rows = len(program.objective), len(program.lower)
    every, order = np.arange(count, dtype=np.int32), np.argsort(program.rows, kind="stable")
    solver.addVars(count, np.zeros(count), np.ones(count))
    solver.changeColsCost(count, every, program.objective * scale)
    starts = prefix_sums(np.bincount(program.rows, minlength=rows))[:-1].astype(np.int32)
    matrix = starts, program.columns[order].astype(np.int32), program.entries[order]
    solver.addRows(rows, program.lower, np.full(rows, np.inf), len(order), *matrix)
    if integers := program.integers:
        solver.changeColsIntegrality(integers, every[:integers], np.ones(integers, np.uint8))
    if program.start is not None:
        solver.setSolution(count, every, program.start)
