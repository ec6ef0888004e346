"""The cuts that separate node 0 from one other node, the *target*.

Rank those two first. The minimal cuts between them are then exactly the cuts of root 1. Every other
cut between them is one of those, together with a cut that does not part them and shares no edge.
The search is complete by itself, so any one spanning tree can own the records.
"""

from functools import partial

import numpy as np

from cutstore.algorithms.cycle_marks import cycle_marks
from cutstore.algorithms.edge_sets import EdgeSets, joined
from cutstore.algorithms.flow.bonds import Searcher
from cutstore.algorithms.flow.chains import single_edges
from cutstore.algorithms.flow.ownership import owners, to_records
from cutstore.algorithms.flow.ranking import ranked_pair
from cutstore.algorithms.flow.search import Job, Prepared, prepare, search_with_restarts
from cutstore.algorithms.flow.stars import stars
from cutstore.algorithms.flow.tasks import LAST_ATTEMPT, UNLIMITED
from cutstore.algorithms.flow.unions import products_of, unions_of
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree, as_forest, rooted
from cutstore.algorithms.query import Query
from cutstore.model.arrays import Flags, Int32s, prefix_sums
from cutstore.model.records import Forest, Records, concatenate, without_unused_trees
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
    """The cuts between node 0 and the target. `min_value` is the value of the smallest."""
    tree = rooted(network, tree_edges)
    claims = owners(network, [tree], query.k, workers)
    kept = 0 if query.minimal else query.bound
    job = Job(_prepared(network, target, seed), claims, query, kept, UNLIMITED, {})
    shares = search_with_restarts(network, job, seed, workers) or []
    parts, spare = [share.records for share in shares], query.bound - min_value
    if not query.minimal and spare >= network.weights.min():
        # The small cuts are at most twice as many as the answer. Those that part the pair are in
        # it, and each of the others gives a different one by XOR with one fixed minimum cut.
        helping = query._replace(bound=spare, limit=2 * query.limit)
        everywhere = prepare(np.zeros(1, bool), network, spare, seed, 0)
        small = Job(everywhere, claims, helping, spare, UNLIMITED, {})
        others = search_with_restarts(network, small, seed, workers) or []
        found = [joined([share.combinable for share in each]) for each in (shares, others)]
        given = found[0], found[1], _on_the_path(network, tree, target), spare
        parts.append(to_records(workers.call(CutStage.COMBINING, _combine, query, given), claims))
    records = concatenate(parts)
    query.check(len(records.values), records.edges.shape[1])
    return without_unused_trees(as_forest([tree], network.size), records)


def _prepared(network: Network, target: int, seed: int) -> Prepared:
    nodes, none = ranked_pair(network, target), np.zeros(network.size, bool)
    searchers = Pool(partial(Searcher, nodes, cycle_marks(network, seed)[0]))
    chains, root = single_edges(network), np.array([target], np.int32)
    return Prepared(
        LAST_ATTEMPT, nodes, searchers, root, none, stars(network, none, 0), chains, chains.edges
    )


def _on_the_path(network: Network, tree: Tree, target: int) -> Flags:
    """By edge: whether it is on the tree's path to the target."""
    positions, place = np.arange(1, network.size), tree.positions[target]
    on_path = np.zeros(len(network.weights), bool)
    on_path[tree.edges[1:][(positions <= place) & (place < tree.ends[1:])]] = True
    return on_path


def _combine(stop: Flags, query: Query, given: tuple[EdgeSets, EdgeSets, Flags, int]) -> EdgeSets:
    """Adds to each cut between the pair a cut that crosses their path an even number of times."""
    between, bonds, on_path, spare = given
    cuts = joined([bonds, unions_of(stop, bonds, spare, 2 * query.limit)])
    crossings = np.diff(prefix_sums(on_path[cuts.edges])[cuts.offsets])
    beside = cuts.take(np.flatnonzero(crossings % 2 == 0))
    return products_of(stop, between, beside, query.bound, query.limit)
