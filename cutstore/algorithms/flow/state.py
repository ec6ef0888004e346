"""Everything that the search of one root reads and changes.

The search has *near* nodes, which are on the root's side of the cut, and *far* nodes, which are on
the other side. The rest are *free*. It keeps a maximum flow from the near nodes to the far ones.
An *outlet* is an arc by which that flow leaves a near node.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.regions import Links
from cutstore.model.arrays import Int32s, Int64s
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

    value: int  # of the flow
    trail_length: int
    outlets: int  # the number of entries in `Flow.outlets`
    read: int  # the outlets before this one have been dealt with
    cut_length: int  # the number of outlets that were found to lead to far nodes
    independent: int  # how many of those are known to hold no cut
    # For `turns`:
    inherited: int  # the outlets before this one belong to the parent, and must keep their places
    timed: int  # the outlets before this one have a clock
    clock: int  # of the path that is being followed
    # About the branch below this level:
    node: int  # it is far there, and will be near afterwards
    work_before: int
    trail_after_flow: int  # the trail's length once the flow to that node had been found
    outlets_after_flow: int


class Progress:
    """The variables that going back to an earlier level does not restore."""

    roots_done: int
    rank: int  # of the present root
    bound: int
    depth: int  # the number of levels in use; 0 between two roots
    assignments: int
    stamp: int  # the number of the latest search for paths
    work: int  # arcs scanned
    budget: int  # past this work an assignment stops halfway, and can then only be undone


class Flow(NamedTuple):
    """The flow and the nodes' sides, with the means to undo them."""

    run: Progress
    residual: Int64s  # by arc: the capacity that is left
    labels: Int32s  # by node
    trail: Int64s  # rows of (arc, its residual before) or (-1 - node, its label before)
    logged: Int64s  # by arc: the last assignment that gave it a row, since one row each is enough
    outlets: Int32s  # arcs. A deeper level only adds to them, and never lowers their flow
    # For the breadth-first searches:
    seen: Int64s  # by node: the stamp of the last search that saw it
    via: Int32s  # by node: the arc by which that search came
    queue: Int32s
    stems: Int32s  # by place in the queue: the first arc of the path to there
    exits: Int32s  # by node: its last arc that took flow to a far node. It is only a hint


def new_flow(network: Ranked, outlets: int) -> Flow:
    """No flow, and no node assigned to a side."""
    size = len(network.ranks)
    rows = len(network.mates) + size  # the most that one assignment adds to the trail
    return Flow(
        run=records(Progress, 1)[0],
        residual=network.capacities.copy(),
        labels=network.ranks.copy(),
        trail=np.empty((2 * rows, 2), np.int64),
        logged=np.zeros(len(network.mates), np.int64),
        outlets=np.empty(outlets, np.int32),
        seen=np.zeros(size, np.int64),
        via=np.empty(size, np.int32),
        queue=np.empty(size, np.int32),
        stems=np.empty(size, np.int32),
        exits=network.links.first[:-1].copy(),
    )
