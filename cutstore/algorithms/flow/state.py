"""Everything that the search of one root reads and changes.

The search builds a cut by assigning nodes to its two sides. *Near* nodes are on the root's side,
*far* nodes are on the other side, and the rest are still *free*. It keeps a maximum flow from the
near nodes to the far ones, whose value is a lower bound on every cut that agrees with the
assignment. Each undirected edge is a pair of opposite *arcs*.

An *outlet* is an arc by which that flow leaves a near node. A *level* is one depth of the search.
The *trail* is the undo log by which the search backtracks. *Work* is the number of arcs scanned,
which measures time in a way that does not depend on the machine.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.regions import Links
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import records

# A node's label is its rank until it gets one of these. A rank below the root's also means far.
# A CLOSED node is free, and belongs to the closed set that `residual` describes.
FAR, CLOSED, NEAR = -1, 2**31 - 2, 2**31 - 1


class Ranked(NamedTuple):
    """A network that is ready for the search, which never changes it."""

    links: Links
    mates: Int32s  # by arc: the opposite arc
    capacities: Int64s  # by arc
    ranks: Int32s  # by node, counted within its block


class Level:
    """The variables of one depth of the search. A deeper level starts as a copy of its parent."""

    value: int  # the value of the flow
    trail_length: int  # the number of rows of `Flow.trail` in use
    outlets: int  # the number of entries in `Flow.outlets`
    read: int  # the outlets before this one are known to lead to near or far nodes
    cut_length: int  # the number of outlets that were found to lead to far nodes
    independent: int  # how many of those, counted from the first, are known to contain no cut
    # For `turns`:
    inherited: int  # the outlets before this one belong to the parent, and must keep their places
    timed: int  # the outlets before this one have a clock
    clock: int  # the clock of the flow path that is being followed
    # About the branch that is being explored one level deeper:
    node: int  # the node branched on. It is far in that branch, and will be near afterwards
    work_before: int  # the work done when that branch began
    trail_after_flow: int  # the trail's length once the flow to that node had been found
    outlets_after_flow: int  # the number of outlets at the same moment


class Progress:
    """The variables that going back to an earlier level does not restore."""

    roots_done: int
    rank: int  # the rank of the present root
    bound: int  # the largest cut value that is wanted
    depth: int  # the number of levels in use; 0 between two roots
    stamp: int  # the number of the latest search for augmenting paths
    work: int  # arcs scanned
    budget: int  # past this work an assignment stops halfway, and can then only be undone


class Flow(NamedTuple):
    """The flow and the nodes' sides, with the means to undo them."""

    run: Progress
    residual: Int64s  # by arc: its residual capacity
    labels: Int32s  # by node: FAR, CLOSED, NEAR, or else its rank
    trail: Int64s  # rows of (arc, its residual before) or (-1 - node, its label before)
    logged: Flags  # by arc: whether the present assignment has given it a row, since one is enough
    outlets: Int32s  # arcs. A deeper level only adds to them, and never lowers their flow
    # For the breadth-first searches:
    seen: Int64s  # by node: the stamp of the last search that saw it
    via: Int32s  # by node: the arc by which that search came
    queue: Int32s
    stems: Int32s  # by place in the queue: the first arc of the path from the search's start
    exits: Int32s  # by node: its last arc that took flow to a far node. It is only a hint


def new_flow(network: Ranked, outlets: int) -> Flow:
    """Returns a zero flow, with no node assigned to a side. O(n + m).

    `outlets` is the length of `Flow.outlets`. It can be 0 if no outlets will be recorded.
    """
    size = len(network.ranks)
    rows = len(network.mates) + size  # the most that one assignment adds to the trail
    return Flow(
        run=records(Progress, 1)[0],
        residual=network.capacities.copy(),
        labels=network.ranks.copy(),
        trail=np.empty((2 * rows, 2), np.int64),
        logged=np.zeros(len(network.mates), np.bool_),
        outlets=np.empty(outlets, np.int32),
        seen=np.zeros(size, np.int64),
        via=np.empty(size, np.int32),
        queue=np.empty(size, np.int32),
        stems=np.empty(size, np.int32),
        exits=network.links.first[:-1].copy(),
    )
