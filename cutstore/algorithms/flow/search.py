"""The flow method from end to end."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.blocks import split_blocks
from cutstore.algorithms.disjoint_sets import singletons
from cutstore.algorithms.edge_sets import CutBuffer, EdgeSets, collect, joined
from cutstore.algorithms.flow.bonds import Goal
from cutstore.algorithms.flow.chains import (
    Chains,
    expand_chains,
    pairs_within_chains,
    shorten_chains,
)
from cutstore.algorithms.flow.cycle_marks import cycle_marks
from cutstore.algorithms.flow.ownership import UNOWNED, Owners, owners, to_records
from cutstore.algorithms.flow.ranking import Ranked, at_random, ranked_arcs
from cutstore.algorithms.flow.stars import lone_roots, stars
from cutstore.algorithms.flow.tasks import UNLIMITED, Searchers
from cutstore.algorithms.flow.unions import unions_of
from cutstore.algorithms.network import Network, is_scattered, renumbered
from cutstore.algorithms.packing.trees import Tree, as_forest, rooted
from cutstore.algorithms.query import Query
from cutstore.errors import CutstoreError
from cutstore.model.arrays import Flags, Int32s
from cutstore.model.records import Forest, Records, concatenate, without_unused_trees
from cutstore.runtime.workers import Workers, check_stop


class Prepared(NamedTuple):
    """A network in blocks with its chains shortened. None of this depends on the trees."""

    searchers: Searchers
    chains: Chains
    chain_of: Int32s  # by edge of the shortened network
    stars: EdgeSets  # the cuts of the roots that need no search


class _Job(NamedTuple):
    """What every task needs."""

    prepared: Prepared
    trees: Owners
    query: Query
    combinable: int  # a minimal cut up to this value may be part of a union
    budget: int


class _Share(NamedTuple):
    """What one task found."""

    records: Records
    combinable: EdgeSets
    work: int


def prepare(
    stop: Flags, network: Network, min_value: int, bound: int, seed: int, swept: bool
) -> Prepared:
    """O(n + m), and the sorts for ranks and chains."""
    apart, blocks = split_blocks(network)
    check_stop(stop)
    short, nodes, chain_of, chains = shorten_chains(apart)
    check_stop(stop)
    # A block of several edges has no bridge, and a cut that is not minimal holds two that are.
    least = max(min_value, 2 * int(short.weights.min(initial=2**59)))
    marks, order = cycle_marks(short, seed)
    if is_scattered(short):
        short, nodes, order = renumbered(short, order), nodes[order], singletons(short.size)
    arcs = ranked_arcs(short, blocks[nodes], bound, order if swept else at_random(short, seed))
    check_stop(stop)
    lone = lone_roots(short, arcs.ranks, bound)
    searched = (arcs.ranks > 0) & ~lone
    ranked = Ranked(arcs, short.arc_weights, short.arc_edges, searched, marks, 2 * least)
    return Prepared(Searchers(ranked, swept), chains, chain_of, stars(short, lone, bound))


def enumerate_by_flows(
    network: Network,
    attempts: list[Callable[[], Prepared]],
    trees: list[Int32s],
    query: Query,
    min_value: int,
    workers: Workers,
    budget: int = UNLIMITED,
) -> tuple[Forest, Records] | None:
    """The same result as `enumerate_by_trees`, or None if no attempt keeps to `budget` steps."""
    workers.report("Preparing flows")
    numbered = workers.map(partial(rooted, network), trees)
    claims = owners(network, numbered, query.k, workers)
    combinable = 0 if query.minimal else query.bound - min_value
    for preparing in attempts:
        job = _Job(preparing(), claims, query, combinable, budget)
        if shares := _search_all(job, workers):
            break
    else:
        return None
    parts = [share.records for share in shares]
    small = joined([share.combinable for share in shares])
    if len(small.values) > 1:
        count = sum(len(part.values) for part in parts)
        parts.append(workers.call("Combining cuts", _other_cuts, job, (small, query.limit - count)))
        query.check(count + len(parts[-1].values), max(part.edges.shape[1] for part in parts))
    return _with_owners_only(numbered, concatenate(parts), network.size)


def _search_all(job: _Job, workers: Workers) -> list[_Share] | None:
    """Every task's share, or None past the budget."""
    spans = [None, *job.prepared.searchers.spans(workers.count)]
    shares, count, width, work = [], 0, 0, 0
    with workers.run("Searching by flows", _minimal_cuts, job, spans, ordered=False) as results:
        for share in results:
            shares.append(share)
            count, work = count + len(share.records.values), work + share.work
            width = max(width, share.records.edges.shape[1])
            job.query.check(count, width)
            if work > job.budget:
                return None
    return shares


def _minimal_cuts(stop: Flags, job: _Job, roots: range | None) -> _Share:
    """The task: the minimal cuts of some roots, or for None those that need no search."""
    bound, limit = job.query.bound, job.query.limit
    searchers, chains, chain_of, coarse = job.prepared
    work = 0
    if roots is not None:
        coarse, work = searchers.search(stop, roots, Goal(bound, job.budget), limit)

    def fill(buffer: CutBuffer) -> None:
        expand_chains(coarse._replace(edges=chain_of[coarse.edges]), chains, bound, buffer)
        if roots is None:
            pairs_within_chains(chains, bound, buffer)

    cuts = collect(fill, limit, stop)
    small = cuts.take(np.flatnonzero(cuts.values <= job.combinable))
    return _Share(to_records(cuts, job.trees), small, work)


def _other_cuts(stop: Flags, job: _Job, given: tuple[EdgeSets, int]) -> Records:
    minimal, limit = given
    return to_records(unions_of(stop, minimal, job.query.bound, limit), job.trees)


def _with_owners_only(trees: list[Tree], records: Records, size: int) -> tuple[Forest, Records]:
    if (records.trees == UNOWNED).any():
        raise CutstoreError(
            "The sampled trees miss a cut that the flows found. Build again with another seed, or "
            "with a smaller failure probability."
        )
    owners_end = int(records.trees.max(initial=-1)) + 1  # the last trees seldom own a cut
    return without_unused_trees(as_forest(trees[:owners_end], size), records)
