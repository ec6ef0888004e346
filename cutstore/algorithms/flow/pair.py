"""The cuts that separate node 0 from one other node, the *target*.

Those two nodes get ranks 0 and 1, so the minimal cuts between them are exactly the cuts whose root
is the target. Every other cut between them is the disjoint union of one of those and a cut that
does not separate them. The search finds every cut without the help of trees, so any one spanning
tree can own the records.
"""

from functools import partial

import numpy as np

from cutstore.algorithms.connectivity.cycle_marks import cycle_marks
from cutstore.algorithms.edge_sets import EdgeSets, joined
from cutstore.algorithms.flow.bonds import Searcher
from cutstore.algorithms.flow.chains import single_edges
from cutstore.algorithms.flow.ownership import owners, to_records, with_positions
from cutstore.algorithms.flow.ranking import ranked_pair
from cutstore.algorithms.flow.search import Job, Prepared, prepare, search_with_restarts
from cutstore.algorithms.flow.stars import stars
from cutstore.algorithms.flow.tasks import LAST_ATTEMPT, UNLIMITED
from cutstore.algorithms.flow.unions import products_of, unions_of
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree, rooted
from cutstore.algorithms.query import Query
from cutstore.model.arrays import Flags, Int32s, prefix_sums
from cutstore.model.records import Forest, Records, concatenate
from cutstore.runtime.pool import Pool
from cutstore.runtime.stages import CutStage
from cutstore.runtime.workers import Workers


def enumerate_between(
    network: Network,
    target: int,
    tree_edges: Int32s,
    query: Query,
    min_value: int,
    seed: int,
    workers: Workers,
) -> tuple[Forest, Records]:
    """Returns the cuts between node 0 and the target, as a forest and the records in it.

    `tree_edges` is a spanning tree, and `min_value` is the value of the smallest such cut. Unless
    only minimal cuts are wanted, a second search lists the cuts anywhere in the network that are
    small enough to be added to one of them.
    """
    claims = owners(network, [tree_edges], query.k, workers)
    combinable = 0 if query.minimal else query.bound
    job = Job(_prepared(network, target, seed), claims, query, combinable, UNLIMITED, counts={})
    shares = search_with_restarts(network, job, seed, workers) or []
    parts, spare = [share.records for share in shares], query.bound - min_value
    if not query.minimal and spare >= network.weights.min():
        # The cuts of value up to `spare` are at most twice as many as the answer. Those that
        # separate the pair are in it, and each of the others gives a different cut of the answer
        # by its symmetric difference with one fixed minimum cut.
        small_query = query._replace(bound=spare, limit=2 * query.limit)
        everywhere = prepare(np.zeros(1, bool), network, spare, seed, attempt=0)
        small_job = Job(everywhere, claims, small_query, spare, UNLIMITED, counts={})
        others = search_with_restarts(network, small_job, seed, workers) or []
        found = [joined([share.combinable for share in each]) for each in (shares, others)]
        on_path = _on_the_path(network, rooted(network, tree_edges), target)
        given = found[0], found[1], on_path, spare
        parts.append(to_records(workers.call(CutStage.COMBINING, _combine, query, given), claims))
    records = concatenate(parts)
    query.check(len(records.values), records.edges.shape[1])
    return with_positions(network, claims, records, workers)


def _prepared(network: Network, target: int, seed: int) -> Prepared:
    """A search whose only root is the target, with no shortened chains and no restarts."""
    nodes, none = ranked_pair(network, target), np.zeros(network.size, bool)
    searchers = Pool(partial(Searcher, nodes, cycle_marks(network, seed)[0]))
    chains, root = single_edges(network), np.array([target], np.int32)
    return Prepared(
        attempt=LAST_ATTEMPT,
        network=nodes,
        searchers=searchers,
        leaders=root,
        searched=none,
        stars=stars(network, none, bound=0),
        chains=chains,
        chain_of=chains.edges,
    )


def _on_the_path(network: Network, tree: Tree, target: int) -> Flags:
    """By edge: whether it is on the tree's path from node 0 to the target."""
    positions, place = np.arange(1, network.size), tree.positions[target]
    on_path = np.zeros(len(network.weights), bool)
    on_path[tree.edges[1:][(positions <= place) & (place < tree.ends[1:])]] = True
    return on_path


def _combine(stop: Flags, query: Query, given: tuple[EdgeSets, EdgeSets, Flags, int]) -> EdgeSets:
    """A worker's task: returns the cuts between the pair that are not minimal.

    It is `given` (the minimal cuts between the pair, all minimal cuts of value up to `spare`, the
    edges of one path between the pair, `spare`). A cut leaves the pair on one side exactly if it
    crosses that path an even number of times. Each such cut is added to each minimal cut between
    the pair with which it shares no edge, if the sum is within the bound.
    """
    between, bonds, on_path, spare = given
    cuts = joined([bonds, unions_of(stop, bonds, spare, 2 * query.limit)])
    crossings = np.diff(prefix_sums(on_path[cuts.edges])[cuts.offsets])
    beside = cuts.take(np.flatnonzero(crossings % 2 == 0))
    return products_of(stop, between, beside, query.bound, query.limit)
