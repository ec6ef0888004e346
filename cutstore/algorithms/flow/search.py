"""The flow method from end to end.

`prepare` splits, shortens and ranks the network. `search_with_restarts` has the workers list each
root's minimal cuts. That is one *attempt*, and `tasks` says when it is dropped for another ranking.
`enumerate_by_flows` runs both, adds the unions of minimal cuts, and returns the records.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.blocks import split_blocks
from cutstore.algorithms.connectivity.cycle_marks import cycle_marks
from cutstore.algorithms.edge_sets import SETS, CutBuffer, EdgeSets, joined, new_buffer
from cutstore.algorithms.flow.bonds import Searcher
from cutstore.algorithms.flow.chains import (
    Chains,
    expand_chains,
    pairs_within_chains,
    shorten_chains,
)
from cutstore.algorithms.flow.ownership import Owners, owners, to_records, with_positions
from cutstore.algorithms.flow.ranking import at_random, ranked
from cutstore.algorithms.flow.stars import lone_roots, stars
from cutstore.algorithms.flow.state import Ranked
from cutstore.algorithms.flow.tasks import (
    BREADTH_FIRST,
    IN_LINE,
    LAST_ATTEMPT,
    UNLIMITED,
    OverrunError,
    Task,
    leader_tasks,
    leading_ranks,
    range_tasks,
)
from cutstore.algorithms.flow.unions import unions_of
from cutstore.algorithms.network import Network
from cutstore.algorithms.query import Query
from cutstore.model.arrays import Flags, Int32s
from cutstore.model.records import Forest, Records, concatenate
from cutstore.runtime.pool import Pool
from cutstore.runtime.stages import CutStage
from cutstore.runtime.workers import Workers, check_stop


class Prepared(NamedTuple):
    """A network in blocks, with its chains shortened and its nodes ranked for one attempt."""

    attempt: int
    network: Ranked
    searchers: Pool[Searcher]
    leaders: Int32s  # the roots that get tasks of their own
    searched: Flags  # by node: whether it is one of the other roots that need a search
    stars: EdgeSets  # the cuts of the roots that need none
    chains: Chains
    chain_of: Int32s  # by edge of the shortened network: the chain that it replaces


class Job(NamedTuple):
    """What every task needs."""

    prepared: Prepared
    trees: Owners
    query: Query
    combinable: int  # a minimal cut up to this value may be part of a union
    budget: int  # the work, in arcs scanned, that one attempt may take
    # The cuts that each task has found so far. Threads share it, so they stop together at the
    # limit. In another process it holds fewer tasks, which only makes that stop later.
    counts: dict[Task | None, int]

    def found(self) -> int:
        """The number of cuts that all the tasks have found so far."""
        return sum(list(self.counts.values()))  # the copy is atomic, and a loop would not be


class _Share(NamedTuple):
    """What one task found."""

    task: Task | None
    records: Records
    combinable: EdgeSets  # those of its cuts that may be part of a union
    work: int


def prepare(stop: Flags, network: Network, bound: int, seed: int, attempt: int) -> Prepared:
    """Splits the network into blocks, shortens its chains, and ranks its nodes for this attempt.

    It also sorts the roots into leaders (see `tasks`), those that need no search (see `stars`), and
    the rest. It takes O(n + m) plus sorting, and needs no trees.
    """
    apart, blocks = split_blocks(network)
    check_stop(stop)
    short, nodes, chain_of, chains = shorten_chains(apart)
    check_stop(stop)
    marks, order = cycle_marks(short, seed)
    blocks = blocks[nodes]
    line = np.argsort(order) if attempt == IN_LINE else None
    order = order if attempt == BREADTH_FIRST else at_random(short, seed, attempt)
    ranked_network = ranked(short, blocks, bound, order, line)
    check_stop(stop)
    lone = lone_roots(short, ranked_network.ranks, bound)
    roots = (ranked_network.ranks > 0) & ~lone
    leads = roots & (ranked_network.ranks < leading_ranks(np.bincount(blocks), attempt)[blocks])
    return Prepared(
        attempt,
        ranked_network,
        Pool(partial(Searcher, ranked_network, marks)),
        np.flatnonzero(leads).astype(np.int32),
        roots & ~leads,
        stars(short, lone, bound),
        chains,
        chain_of,
    )


def enumerate_by_flows(
    network: Network,
    first_attempt: Callable[[], Prepared],
    trees: list[Int32s],
    query: Query,
    min_value: int,
    seed: int,
    workers: Workers,
    budget: int = UNLIMITED,
) -> tuple[Forest, Records] | None:
    """Returns every cut that the query asks for, as a forest and the records in it.

    The result is the same as that of `enumerate_by_trees`, or None if an attempt takes more work
    than `budget`. `first_attempt` returns the result of `prepare`, `trees` holds the edges of each
    packed spanning tree, and `min_value` is the value of a minimum cut.
    """
    workers.report("Preparing flows")
    claims = owners(network, trees, query.k, workers)
    combinable = 0 if query.minimal else query.bound - min_value
    job = Job(first_attempt(), claims, query, combinable, budget, counts={})
    shares = search_with_restarts(network, job, seed, workers)
    job.prepared.searchers.clear()
    if shares is None:
        return None
    parts = [share.records for share in shares]
    small = joined([share.combinable for share in shares])
    if len(small.values) > 1:
        count = sum(len(part.values) for part in parts)
        parts.append(
            workers.call(CutStage.COMBINING, _union_records, job, (small, query.limit - count))
        )
        query.check(count + len(parts[-1].values), max(part.edges.shape[1] for part in parts))
    return with_positions(network, claims, concatenate(parts), workers)


def search_with_restarts(
    network: Network, job: Job, seed: int, workers: Workers
) -> list[_Share] | None:
    """Lists the minimal cuts, starting again with a new ranking if a task passes its allowance.

    Returns what each task found, or None if an attempt takes more work than the job's budget.
    """
    while True:
        try:
            return _search_all(job, workers)
        except OverrunError as overrun:
            if overrun.args[0] > job.budget or job.prepared.attempt == LAST_ATTEMPT:
                return None
        job.prepared.searchers.clear()
        attempt = job.prepared.attempt + 1
        prepared = prepare(np.zeros(1, bool), network, job.query.bound, seed, attempt)
        job = job._replace(prepared=prepared, counts={})


def _search_all(job: Job, workers: Workers) -> list[_Share]:
    """Runs all the tasks of one attempt, and returns what each found.

    Raises OverrunError if a task passes its allowance, or if together they pass the budget. Leaders
    go first, so little work is lost if one takes too long.
    """
    attempt, network, _, leaders, *_ = job.prepared
    tasks = leader_tasks(network, leaders, attempt) + range_tasks(network, attempt, workers.count)
    shares, width, work = [], 0, 0
    with workers.run(
        CutStage.SEARCHING, _minimal_cuts, job, [*tasks, None], ordered=False, found=job.found
    ) as results:
        for share in results:
            if isinstance(share, OverrunError):
                # Raising `share` itself would keep the attempt alive through a reference cycle.
                raise OverrunError(*share.args)
            shares.append(share)
            job.counts[share.task] = len(share.records.values)
            width, work = max(width, share.records.edges.shape[1]), work + share.work
            job.query.check(job.found(), width)
            if work > job.budget:
                raise OverrunError(work)
    return shares


def _minimal_cuts(stop: Flags, job: Job, task: Task | None) -> _Share | OverrunError:
    """A worker's task: the minimal cuts of some roots. Task None has those that need no search.

    Cuts are found in the shortened network, where one may stand for very many. So each batch is
    first expanded into an empty buffer, which only counts, and too many cuts are noticed before
    they take memory. A second expansion stores them. An OverrunError is returned, not raised.
    """
    prepared, bound = job.prepared, job.query.bound
    batches: list[EdgeSets] = []
    counter = new_buffer(sets=0, entries=0, limit=job.query.limit, stop=stop)

    def expand(batch: EdgeSets, buffer: CutBuffer) -> None:
        width = int(np.diff(batch.offsets).max(initial=0))
        scratch = np.empty(width, np.int64), np.empty(width, np.int32)
        expand_chains(batch, prepared.chains, bound, *scratch, buffer)
        if task is None:
            pairs_within_chains(prepared.chains, bound, np.empty(2, np.int32), buffer)

    def take(batch: EdgeSets) -> None:
        batches.append(joined([batch._replace(edges=prepared.chain_of[batch.edges])]))
        expand(batches[-1], counter)
        job.counts[task] = int(counter.tally[SETS])
        job.query.check(job.found(), width=1)

    work = 0
    if task is None:
        take(prepared.stars)
    else:
        try:
            work = _search(stop, job, task, take)
        except OverrunError as overrun:
            # It goes back as a result, since an executor's exceptions count as its failure.
            return overrun.with_traceback(None)
    count, entries = counter.tally.tolist()
    buffer = new_buffer(count, entries, job.query.limit, stop)
    for batch in batches:
        expand(batch, buffer)
    check_stop(stop)
    cuts = buffer.filled()
    small = cuts.take(np.flatnonzero(cuts.values <= job.combinable))
    return _Share(task, to_records(cuts, job.trees), small, work)


def _search(stop: Flags, job: Job, task: Task, take: Callable[[EdgeSets], None]) -> int:
    """Passes the cuts of the task's roots to `take` in batches, and returns the work done."""
    with job.prepared.searchers.borrowed() as searcher:
        searcher.start(task.roots(job.prepared.searched), job.query.bound)
        count = 0
        while not searcher.finished:
            budget = min(job.budget, task.allowed(count))
            if searcher.work > budget:
                raise OverrunError(searcher.work)
            batch = searcher.more_cuts(stop, budget)
            count += len(batch.values)
            take(batch)
        return searcher.work


def _union_records(stop: Flags, job: Job, given: tuple[EdgeSets, int]) -> Records:
    """A worker's task: the records of the cuts that are not minimal.

    It is `given` the minimal cuts to combine, and the most unions that are allowed.
    """
    minimal, limit = given
    return to_records(unions_of(stop, minimal, job.query.bound, limit), job.trees)
