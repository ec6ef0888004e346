"""One minimum cut, by a maximum flow from each node to all the nodes that rank before it.

Each cut that is found lowers the bound, so a later flow stops as soon as it cannot give a smaller
cut. Where degrees are high the augmenting paths are short, and this takes about O(m log n), while a
proof by tree packing needs a tree for every few units of the degree.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.cycle_marks import breadth_first
from cutstore.algorithms.connectivity.disjoint_sets import singletons
from cutstore.algorithms.flow.ranking import at_random, ranked, ranked_pair
from cutstore.algorithms.flow.residual import assign, undo
from cutstore.algorithms.flow.state import Flow, Level, Ranked, new_flow
from cutstore.algorithms.flow.tasks import BREADTH_FIRST, LAST_ATTEMPT, UNLIMITED, Task, range_tasks
from cutstore.algorithms.network import Network, from_edges
from cutstore.model.arrays import Flags, Int32s
from cutstore.runtime.jit import kernel, records
from cutstore.runtime.pool import Pool
from cutstore.runtime.workers import Workers, check_stop

_EDGES_PER_SAMPLE = 61  # a prime, so that the sample does not keep step with a lattice


class _Job(NamedTuple):
    network: Ranked
    flows: Pool[Flow]
    bound: int
    budget: int


class _SmallestCut(NamedTuple):
    """What one task found. The value means nothing if the side is empty."""

    value: int
    side: Int32s  # empty if no cut is within the bound
    work: int
    next_root: int  # the first of the task's nodes that it has not searched from


class FlowProof:
    """Finds a minimum cut in instalments, each of which takes a limited amount of work.

    Once it is `finished`, every node has been a root, so no cut within the bound is smaller than
    the smallest that it has returned. It ranks the nodes breadth first, and at random if that
    proves slow (see `tasks`).
    """

    def __init__(self, network: Network, seed: int) -> None:
        self._network, self._old_numbers, self._by_distance = _compact(network)
        self._seed = seed
        self._attempt, self.finished = BREADTH_FIRST, False
        self._job: _Job | None = None
        self._tasks: list[Task] = []

    def search_more_roots(
        self, bound: int, budget: float, workers: Workers, stage: str
    ) -> list[tuple[int, Int32s]]:
        """Runs a maximum flow from each further root, until `budget` arcs have been scanned.

        It returns the values and sides of the cuts that it found within the bound, which must never
        rise between calls. A task that is cut short keeps its remaining roots for the next call. If
        a task passes its allowance, the search starts again with the nodes in a random order.
        """
        found: list[tuple[int, Int32s]] = []
        while budget > 0 and not self.finished:
            self._job = self._job or self._started(bound)
            job, tasks = self._job._replace(bound=bound, budget=int(budget) + 1), self._tasks
            with workers.run(stage, _smallest, job, tasks) as results:
                for at, (value, side, work, next_root) in enumerate(results):
                    if len(side):
                        found.append((value, self._old_numbers[side]))
                    budget, task = budget - work, tasks[at]
                    rest = Task(range(next_root, task.nodes.stop), task.allowance - work)
                    self._tasks = [rest, *tasks[at + 1 :]] if rest.nodes else tasks[at + 1 :]
                    if rest.nodes and rest.allowance < 0:
                        self._attempt, self._job = LAST_ATTEMPT, None
                    if rest.nodes or budget <= 0:
                        break
            self.finished = not self._tasks
        return found

    def _started(self, bound: int) -> _Job:
        """Ranks the nodes for the present attempt, resets the tasks, and returns their job."""
        network, by_distance = self._network, self._attempt == BREADTH_FIRST
        order = self._by_distance if by_distance else at_random(network, self._seed, attempt=0)
        nodes = ranked(network, np.zeros(network.size, np.int32), bound, order)
        # The tasks do not depend on the workers, so neither does the call in which they end. The
        # last have the least allowances, so a slow ranking shows soonest if they run first.
        self._tasks = range_tasks(nodes, self._attempt, workers=1)[::-1]
        return _Job(nodes, Pool(partial(new_flow, nodes, outlets=0)), bound, budget=0)


def _compact(network: Network) -> tuple[Network, Int32s, Int32s]:
    """Numbers the nodes breadth first, if that brings the ends of edges much closer together.

    A long path takes ten times as long if its nodes lie far apart in memory. Returns the network,
    each node's old number, and the nodes in breadth-first order. O(n + m).
    """
    order, unchanged = breadth_first(network), singletons(network.size)
    numbers = np.empty_like(order)
    numbers[order] = unchanged
    tails, heads = network.tails[::_EDGES_PER_SAMPLE], network.heads[::_EDGES_PER_SAMPLE]
    if 2 * np.abs(numbers[tails] - numbers[heads]).mean() > np.abs(tails - heads).mean():
        return network, unchanged, order
    tails, heads = numbers[network.tails], numbers[network.heads]
    return from_edges(network.size, tails, heads, network.weights), order, unchanged


def smallest_between(
    network: Network, target: int, workers: Workers, stage: str
) -> tuple[int, Int32s]:
    """The value of a minimum cut between node 0 and the target, and the target's side of it."""
    nodes = ranked_pair(network, target)
    flows = Pool(partial(new_flow, nodes, outlets=0))
    job = _Job(nodes, flows, bound=int(network.degrees[target]), budget=UNLIMITED)
    value, side, *_ = workers.call(stage, _smallest, job, Task(range(target, target + 1)))
    return value, side


def _smallest(stop: Flags, job: _Job, task: Task) -> _SmallestCut:
    """A worker's task: the smallest cut whose root is one of the task's nodes."""
    nodes, side = task.nodes, np.empty(len(job.network.ranks), np.int32)
    with job.flows.borrowed() as flow:
        flow.run.bound, flow.run.budget = job.bound, min(job.budget, task.allowance)
        flow.run.work = flow.run.roots_done = 0
        level = records(Level, 1)[0]
        size = _search_roots(job.network, flow, level, nodes.start, nodes.stop, stop, side)
        check_stop(stop)
        value, next_root = int(flow.run.bound) + 1, nodes.start + int(flow.run.roots_done)
        return _SmallestCut(value, side[:size].copy(), int(flow.run.work), next_root)


@kernel
def _search_roots(
    network: Ranked,
    flow: Flow,
    level: Level,
    start: int,
    end: int,
    stop: Flags,
    side: Int32s,
) -> int:
    """Runs a maximum flow from each root in `start:end` to the nodes that rank before it.

    A flow within the bound gives a cut, whose side is what the root reaches in the residual
    network. The bound then drops to one below that cut's value. Returns the number of nodes on the
    side of the last and smallest such cut, which it copies to `side`, or 0 if there was none.

    Each flow is undone before the next. It ends early if the work passes the budget, and
    `flow.run.roots_done` counts the roots that it completed.
    """
    run, size = flow.run, 0
    for root in range(start, end):
        run.rank, level.value, level.trail_length = network.ranks[root], 0, 0
        closed = assign(network, flow, level, root, near=True) if run.rank else 0
        for at in range(closed):
            side[at] = flow.queue[at]
        undo(network, flow, 0, level.trail_length, kept=0)
        if closed:
            run.bound, size = level.value - 1, closed
        elif run.rank and level.value <= run.bound:  # the budget has stopped it
            break
        run.roots_done += 1
        if stop[0]:
            break
    return size
