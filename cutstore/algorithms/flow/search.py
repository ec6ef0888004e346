"""The flow method from end to end."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.blocks import split_blocks
from cutstore.algorithms.edge_sets import CutBuffer, EdgeSets, collect, joined
from cutstore.algorithms.flow.bonds import Ranked, find_bonds, ranked
from cutstore.algorithms.flow.chains import (
    Chains,
    expand_chains,
    pairs_within_chains,
    shorten_chains,
)
from cutstore.algorithms.flow.ownership import UNOWNED, Owners, owners, to_records
from cutstore.algorithms.flow.unions import unions_of
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree, as_forest, rooted
from cutstore.algorithms.query import Query
from cutstore.errors import CutstoreError
from cutstore.model.arrays import Flags, Int32s
from cutstore.model.records import Forest, Records, concatenate, without_unused_trees
from cutstore.runtime.workers import TooManyError, Workers

UNLIMITED = 2**62
_LEAST_TASKS = 32
_LEAST_ROOTS_A_TASK = 32


class _Job(NamedTuple):
    """What every task needs."""

    network: Ranked
    chains: Chains
    trees: Owners
    query: Query
    combinable: int  # a minimal cut up to this value may be part of a union
    budget: int


class _Share(NamedTuple):
    """What one task found."""

    records: Records
    combinable: EdgeSets
    work: int


def enumerate_by_flows(
    network: Network,
    trees: list[Int32s],
    query: Query,
    min_value: int,
    seed: int,
    workers: Workers,
    budget: int = UNLIMITED,
) -> tuple[Forest, Records] | None:
    """The same result as `enumerate_by_trees`, or None if it takes more than `budget` steps."""
    workers.report("Preparing flows")
    rooting = workers.start(lambda: [rooted(network, edges) for edges in trees])
    apart, blocks = split_blocks(network)
    short, nodes, names, chains = shorten_chains(apart)
    prepared = ranked(short, blocks[nodes], names, min_value, seed)
    combinable = 0 if query.minimal else query.bound - min_value
    claims = owners(network, rooting.result(), query.k)
    job = _Job(prepared, chains, claims, query, combinable, budget)
    tasks = min(max(_LEAST_TASKS, 4 * workers.count), short.size // _LEAST_ROOTS_A_TASK + 1)
    borders = np.linspace(0, short.size, tasks + 1).astype(int).tolist()
    jobs = [(job, None), *((job, range(*span)) for span in pairwise(borders))]
    shares, count, work = [], 0, 0
    with workers.run("Searching by flows", _minimal_cuts, jobs, ordered=False) as results:
        for share in results:
            shares.append(share)
            count, work = count + len(share.records.values), work + share.work
            if count > query.limit:
                raise TooManyError
            if work > budget:
                return None
    parts = [share.records for share in shares]
    small = joined([share.combinable for share in shares])
    if len(small.values) > 1:
        parts.append(workers.call("Combining cuts", _other_cuts, job, small, query.limit - count))
    return _with_owners_only(rooting.result(), concatenate(parts), network.size)


def _minimal_cuts(stop: Flags, job: _Job, roots: range | None) -> _Share:
    """The task: the minimal cuts of some roots, or for None those that lie within a chain."""
    bound, limit = job.query.bound, job.query.limit
    work = 0

    def search(roots: range, buffer: CutBuffer) -> None:
        nonlocal work
        work = find_bonds(job.network, roots, bound, job.budget, buffer)

    if roots is None:
        cuts = collect(partial(pairs_within_chains, job.chains, bound), limit, stop)
    else:
        coarse = collect(partial(search, roots), limit, stop)
        cuts = collect(partial(expand_chains, coarse, job.chains, bound), limit, stop)
    small = cuts.take(np.flatnonzero(cuts.values <= job.combinable))
    return _Share(to_records(cuts, job.trees), small, work)


def _other_cuts(stop: Flags, job: _Job, minimal: EdgeSets, limit: int) -> Records:
    return to_records(unions_of(stop, minimal, job.query.bound, limit), job.trees)


def _with_owners_only(trees: list[Tree], records: Records, size: int) -> tuple[Forest, Records]:
    if (records.trees == UNOWNED).any():
        raise CutstoreError(
            "The sampled trees miss a cut that the flows found. Build again with another seed, or "
            "with a smaller failure probability."
        )
    return without_unused_trees(as_forest(trees, size), records)
