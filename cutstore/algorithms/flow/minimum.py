"""One minimum cut by flows: from each node to those that rank before it, under a falling bound.

Where degrees are high the paths are short, and this takes about O(m log n), while a proof by trees
takes a tree for every few units of the degree.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.cycle_marks import breadth_first
from cutstore.algorithms.flow.ranking import at_random, ranked, ranked_pair
from cutstore.algorithms.flow.residual import assign, undo
from cutstore.algorithms.flow.state import Flow, Level, Ranked, new_flow
from cutstore.algorithms.flow.tasks import BREADTH_FIRST, LAST_ATTEMPT, UNLIMITED, Task, range_tasks
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Flags, Int32s
from cutstore.runtime.jit import kernel, records
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import Workers, check_stop


class _Job(NamedTuple):
    network: Ranked
    flows: Pool[Flow]
    bound: int
    budget: int


class _SmallestCut(NamedTuple):
    value: int
    side: Int32s  # empty if no cut is within the bound
    work: int
    complete: bool


def smallest_by_flows(
    network: Network, bound: int, seed: int, budget: int, workers: Workers, stage: str
) -> list[tuple[int, Int32s]] | None:
    """Some cuts, with a minimum one if it is within the bound. None if the budget runs out."""
    for attempt in (BREADTH_FIRST, LAST_ATTEMPT):
        order = breadth_first(network) if attempt == BREADTH_FIRST else at_random(network, seed, 0)
        nodes = ranked(network, np.zeros(network.size, np.int32), bound, order)
        job = _Job(nodes, Pool(partial(new_flow, nodes, 0)), bound, budget)
        found, spent = [], 0
        with workers.run(stage, _smallest, job, range_tasks(nodes, attempt, workers.count)) as runs:
            for value, side, work, complete in runs:
                spent += work
                if spent > budget or not complete:
                    break
                if len(side):
                    found.append((value, side))
            else:
                return found
    return None


def smallest_between(
    network: Network, target: int, workers: Workers, stage: str
) -> tuple[int, Int32s]:
    """The value of a minimum cut between node 0 and the target, and the target's side of it."""
    nodes = ranked_pair(network, target)
    job = _Job(nodes, Pool(partial(new_flow, nodes, 0)), int(network.degrees[target]), UNLIMITED)
    value, side, *_ = workers.call(stage, _smallest, job, Task(range(target, target + 1)))
    return value, side


def _smallest(stop: Flags, job: _Job, task: Task) -> _SmallestCut:
    """A worker's task: the smallest cut whose root is one of the task's nodes."""
    budget, side = min(job.budget, task.allowance), np.empty(len(job.network.ranks), np.int32)
    nodes = task.nodes
    with job.flows.borrowed() as flow:
        flow.run.bound, flow.run.work = job.bound, 0
        level = records(Level, 1)[0]
        size = _lower_bound(job.network, flow, level, nodes.start, nodes.stop, budget, stop, side)
        check_stop(stop)
        work = int(flow.run.work)
        return _SmallestCut(int(flow.run.bound) + 1, side[:size].copy(), work, work <= budget)


@kernel
def _lower_bound(
    network: Ranked,
    flow: Flow,
    level: Level,
    start: int,
    end: int,
    budget: int,
    stop: Flags,
    side: Int32s,
) -> int:
    """Runs a maximum flow for each root. Each cut found lowers the bound to below its value.

    It returns the size of the last such cut's side, which it copies to `side`, or else 0.
    """
    run, size = flow.run, 0
    for root in range(start, end):
        if stop[0] or run.work > budget:
            break
        run.rank, level.value, level.trail_length = network.ranks[root], 0, 0
        if run.rank:
            closed = assign(network, flow, level, root, True)
            if level.value <= run.bound:
                run.bound, size = level.value - 1, closed
                for at in range(closed):
                    side[at] = flow.queue[at]
            undo(network, flow, 0, level.trail_length, 0)
    return size
