"""Sharing the roots among tasks, and restarting with another ranking when one proves unlucky.

The time of a ranking has a heavy tail: a few roots can take a hundred times what all others do. So
a search is a series of *attempts*, in which some tasks get an *allowance* of work, counted in arcs
scanned. If a task passes it, the attempt is given up and the next one ranks the nodes afresh. The
last attempt has no allowances.

A caller can also set a *budget*. Passing that ends all attempts, and the caller turns to `treefix`.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.flow.ranking import LARGE_BLOCK, line_lengths
from cutstore.algorithms.flow.state import Ranked
from cutstore.model.arrays import Array, Flags, Int32s

UNLIMITED = 2**62
# By attempt: the factor on a leader's allowance. Repeating a short one beats raising it at once.
_MULTIPLES = (1, 1, 1, 1, 4, 4)
BREADTH_FIRST, LAST_ATTEMPT = -1, len(_MULTIPLES)  # the attempts from 0 on rank at random
IN_LINE = LAST_ATTEMPT - 1  # the attempt that also puts nodes in line, as `ranking` explains
_LEADERS = 16  # the number of ranks in a large block whose roots get tasks of their own

_LEAST_TASKS = 32
_LEAST_ARCS_PER_TASK, _MOST_ARCS_PER_TASK = 256, 2**16  # many tasks give steady progress
_WORK_PER_OWN_ARC, _WORK_PER_REACHED_ARC = 64, 8
_LEADER_WORK_PER_ARC, _LEADER_WORK_PER_CUT = 128, 1024


class Task(NamedTuple):
    """Some nodes to search from, and the work that they may take."""

    nodes: range
    allowance: int = UNLIMITED
    leader: bool = False

    def roots(self, searched: Flags) -> Int32s:
        """The nodes of this task that are marked in `searched`. A leader's task has just one."""
        nodes = np.arange(self.nodes.start, self.nodes.stop, dtype=np.int32)
        return nodes if self.leader else nodes[searched[nodes]]

    def allowed(self, cuts: int) -> int:
        """The work allowed after finding this many cuts. A leader gets more for each cut."""
        extra = _LEADER_WORK_PER_CUT * cuts if self.leader else 0
        return min(self.allowance + extra, UNLIMITED)


def leading_ranks(sizes: Array, attempt: int) -> Array:
    """For blocks of these sizes, the rank before which a root is a *leader*.

    The best-ranked roots of a large block search most of it, so they are the likeliest to be slow.
    Each leader therefore gets its own task, with an allowance.
    """
    count = line_lengths(sizes) if attempt == IN_LINE else _LEADERS
    return np.where(sizes >= LARGE_BLOCK, count, 0)


def leader_tasks(network: Ranked, leaders: Int32s, attempt: int) -> list[Task]:
    """One task for each leader. Before the last attempt, its allowance is in proportion to m."""
    allowance = UNLIMITED
    if attempt < LAST_ATTEMPT:
        allowance = _LEADER_WORK_PER_ARC * len(network.mates) * _MULTIPLES[max(attempt, 0)]
    return [Task(range(node, node + 1), allowance, leader=True) for node in leaders.tolist()]


def range_tasks(network: Ranked, attempt: int, workers: int) -> list[Task]:
    """Tasks that cover all the nodes in ranges, enough of them to keep the workers busy.

    Only the breadth-first attempt gives them allowances. A task may then take a few times the work
    that it would be expected to under a random ranking: that of scanning its nodes' own arcs, and 1
    / r of all arcs for each root of rank r.
    """
    size, arcs, first = len(network.ranks), len(network.mates), network.links.first
    count = max(_LEAST_TASKS, 4 * workers, arcs // _MOST_ARCS_PER_TASK)
    count = min(count, arcs // _LEAST_ARCS_PER_TASK + 1, max(size, 1))
    tasks = []
    for start, stop in pairwise(np.linspace(0, size, count + 1).astype(int).tolist()):
        allowance = UNLIMITED
        if attempt == BREADTH_FIRST:
            ranks = network.ranks[start:stop]
            own, reached = first[stop] - first[start], arcs * np.sum(1 / ranks[ranks > 0])
            allowance = int(_WORK_PER_OWN_ARC * int(own) + _WORK_PER_REACHED_ARC * reached)
        tasks.append(Task(range(start, stop), allowance))
    return tasks


class OverrunError(Exception):
    """A task has passed its allowance or the budget. Its argument is the work that it did."""
