"""The minimal cuts (bonds) of one root, by branch and bound on maximum flows.

The root starts near, and all nodes of better rank are far (`state` defines these terms). The search
follows the flow out of the near nodes to a free node, and branches: first that node is far, one
level deeper, and then it is near. A branch ends when its flow passes the bound. The outlets that
lead straight to far nodes are in every cut of the branch. Once they form a cut, the branch has no
other minimal cut, since a minimal cut contains no smaller one. So the remaining free nodes need
never be assigned.

The near side is connected by construction. The far side is connected unless the cut contains a
smaller one, which `cycle_marks` tells from the cut's edges alone. That test takes up to WIDEST
edges, and a larger cut is checked by a search through its far side.
"""

from collections.abc import MutableSequence
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.cycle_marks import (
    MORE,
    NO_CUT,
    ONE_CUT,
    WIDEST,
    eliminate,
    verdict,
)
from cutstore.algorithms.connectivity.regions import JOINED, Regions, exhausted_end, new_regions
from cutstore.algorithms.edge_sets import ENTRIES, SETS, CutBuffer, EdgeSets, add_set, new_buffer
from cutstore.algorithms.flow.residual import add_outlet, assign, undo
from cutstore.algorithms.flow.state import NEAR, Flow, Level, Ranked, new_flow
from cutstore.algorithms.flow.tasks import UNLIMITED, OverrunError
from cutstore.algorithms.flow.turns import charge, copy_unread_outlets, next_outlet, outlet_places
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel, records
from cutstore.runtime.workers import check_stop

_BATCH = 2**16  # cuts that one call of the kernel may find
_STEP_WORK = 6  # a branching step costs about as much as scanning this many arcs
_LONG_PATHS = 64  # a flow that took more rows of the trail than this is kept on backtracking
_MOST_ROWS_PER_ARC = 8  # past this length of the trail no flow is kept, which bounds its memory


class _Scratch(NamedTuple):
    levels: MutableSequence[Level]  # by depth, from 1. Level 0 stays zero, for roots to copy
    cut_arcs: Int32s  # the outlets that lead to far nodes
    cut_edges: Int32s  # the same as edges
    basis: Int64s  # of their cycle marks, for Gaussian elimination
    clocks: Int64s  # by place in `Flow.outlets`; see `turns`
    regions: Regions  # for `_far_side_is_connected`


class Searcher:
    """The working memory for searching one network. Setting it up takes O(n + m)."""

    def __init__(self, network: Ranked, marks: Int64s) -> None:
        size, arcs = len(network.ranks), len(network.mates)
        self._network, self._marks = network, marks
        self._flow = new_flow(network, outlet_places(arcs))
        self._roots = np.zeros(0, np.int32)
        self._scratch = _Scratch(
            records(Level, size + 2),
            np.empty(arcs, np.int32),
            np.empty(arcs, np.int32),
            np.empty((WIDEST, 4), np.int64),
            np.empty(outlet_places(arcs), np.int64),
            new_regions(size, arcs // 2),
        )

    def start(self, roots: Int32s, bound: int) -> None:
        """Sets the next roots. The earlier ones must be `finished`."""
        run, self._roots = self._flow.run, roots
        run.roots_done, run.bound, run.work = 0, bound, 0

    @property
    def finished(self) -> bool:
        """Whether all the cuts of the roots have been returned."""
        return bool(self._flow.run.roots_done == len(self._roots))

    @property
    def work(self) -> int:
        """The arcs scanned since `start`."""
        return int(self._flow.run.work)

    def more_cuts(self, stop: Flags, budget: int) -> EdgeSets:
        """Returns the next batch of minimal cuts, which ends early if `work` passes the budget.

        Call it until `finished`. Raises OverrunError if a single step takes the work past twice the
        budget. That step is left half done, so the searcher cannot be used again.
        """
        network, flow, scratch = self._network, self._flow, self._scratch
        if 2 * scratch.levels[flow.run.depth].trail_length > len(flow.trail):
            flow = self._flow = flow._replace(trail=np.concatenate((flow.trail, flow.trail)))
        buffer = new_buffer(
            _BATCH, entries=16 * _BATCH + len(network.mates), limit=_BATCH, stop=stop
        )
        flow.run.budget = min(2 * budget, UNLIMITED)
        _search(network, self._marks, flow, scratch, self._roots, budget, buffer)
        check_stop(stop)
        if flow.run.work > flow.run.budget:
            raise OverrunError(self.work)
        return buffer.filled()


@helper
def _next_free(network: Ranked, flow: Flow, scratch: _Scratch, level: Level) -> int:
    """Returns the next node to branch on, which is the free head of an outlet, or -1 if none is.

    Outlets that lead to far nodes are added to the cut on the way, and those that lead to near
    nodes are skipped. The chosen outlet stays unread, to be looked at again once its head has a
    side.
    """
    while level.read < level.outlets:
        arc = next_outlet(network, flow, level, scratch.clocks)
        node = int(network.links.heads[arc])
        if flow.labels[node] < flow.run.rank:
            scratch.cut_arcs[level.cut_length] = arc
            scratch.cut_edges[level.cut_length] = network.links.edges[arc]
            level.cut_length += 1
        elif flow.labels[node] != NEAR:
            return node
        level.read += 1
    return -1


@helper
def _far_side_is_connected(network: Ranked, flow: Flow, scratch: _Scratch, length: int) -> bool:
    """Whether the far side of the cut `scratch.cut_arcs[:length]` is connected.

    The arcs must be a complete cut. With its edges removed, a bidirectional search tries to join
    the head of each arc to the head of the next. Each of those searches takes O(m) at worst.
    """
    links, regions, arcs = network.links, scratch.regions, scratch.cut_arcs
    regions.now.state += 1
    for at in range(length):
        regions.down[scratch.cut_edges[at]] = regions.now.state
    regions.now.work, at = 0, 1
    while at < length:
        ends = int(links.heads[arcs[at - 1]]), int(links.heads[arcs[at]])
        if exhausted_end(links, regions, ends[0], ends[1]) != JOINED:
            break
        at += 1
    flow.run.work += regions.now.work
    return at >= length


@helper
def _judge(
    network: Ranked, marks: Int64s, flow: Flow, scratch: _Scratch, level: Level, whole: bool
) -> int:
    """Classifies the present branch by the arcs that are known to lead to far nodes.

    Returns NO_CUT if they contain no cut yet, so that the search must go deeper. Returns ONE_CUT if
    they are a minimal cut that carries the whole flow. Returns MORE if they contain a cut but the
    branch needs further edges, so that it has no minimal cut and ends.

    `whole` says that no outlet leads to a free node any more, so the arcs are a complete cut. The
    test by cycle marks takes O(arcs²) at most.
    """
    edges, length = scratch.cut_edges, level.cut_length
    level.independent = eliminate(marks, edges, length, scratch.basis, level.independent)
    found = verdict(marks, edges, length, level.independent)
    if found == ONE_CUT:
        value = 0
        for at in range(length):
            value += network.capacities[scratch.cut_arcs[at]]
        return ONE_CUT if value == level.value else MORE  # else more flow leaves by another way
    if found == NO_CUT and whole:  # which only happens past WIDEST edges
        return ONE_CUT if _far_side_is_connected(network, flow, scratch, length) else MORE
    return found


@helper
def _ascend(network: Ranked, flow: Flow, scratch: _Scratch) -> None:
    """Backtracks from the deepest level, which frees the node that its parent branched on.

    That node is about to become near, so the flow that it drew as a far node may stay: it then only
    circulates among near nodes. The flow is kept if its paths are long, which saves finding them
    again for the node's neighbours. The work of the branch is charged to its clock (see `turns`).
    """
    run = flow.run
    level, parent = scratch.levels[run.depth], scratch.levels[run.depth - 1]
    run.depth -= 1
    flow_end = parent.trail_after_flow
    has_space = flow_end < _MOST_ROWS_PER_ARC * len(network.mates)
    keep = has_space and flow_end - parent.trail_length > _LONG_PATHS
    undo(network, flow, parent.trail_length, level.trail_length, flow_end if keep else 0)
    if keep:
        parent.trail_length, parent.outlets = flow_end, parent.outlets_after_flow
    if run.depth:
        charge(parent, run.work - parent.work_before)


@helper
def _assign(network: Ranked, flow: Flow, scratch: _Scratch, node: int, near: bool) -> None:
    """Makes the node near or far at the deepest level, and brings the outlets up to date.

    A far node must be the first assignment of a new level. The parent level then notes where the
    flow to that node ends on the trail, for `_ascend`. A near node adds its own outlets.
    """
    level, parent = scratch.levels[flow.run.depth], scratch.levels[flow.run.depth - 1]
    crossed = assign(network, flow, level, node, near)
    flow.run.work += _STEP_WORK
    if not near:
        # The trail ends with a row for each other node that left the closed set. Those are no flow.
        followers = max(crossed - 1, 0)
        parent.trail_after_flow = level.trail_length - followers
        parent.outlets_after_flow = level.outlets
        copy_unread_outlets(flow, level)
    elif level.value <= flow.run.bound:
        for arc in range(network.links.first[node], network.links.first[node + 1]):
            if flow.residual[arc] < network.capacities[arc]:
                add_outlet(flow, level, arc)


@kernel
def _search(
    network: Ranked,
    marks: Int64s,
    flow: Flow,
    scratch: _Scratch,
    roots: Int32s,
    budget: int,
    buffer: CutBuffer,
) -> None:
    """Adds the roots' minimal cuts to the buffer, by a depth-first search with an explicit stack.

    Each round makes one assignment. If the branch is still undecided, it goes one level deeper and
    makes the next free node far. Otherwise it backtracks one level, and makes the node of that
    branch near. A round costs one update of the maximum flow.

    It pauses when the budget is spent, or when the trail or the buffer may be too full for another
    round. All its state is in `flow` and `scratch`, so the next call resumes there.
    """
    run, levels = flow.run, scratch.levels
    while run.roots_done < len(roots) and run.work <= budget and not buffer.stop[0]:
        level = levels[run.depth]
        full = buffer.tally[ENTRIES] + len(network.mates) > len(buffer.sets.edges)
        if full or buffer.tally[SETS] == buffer.limit or 2 * level.trail_length > len(flow.trail):
            return
        node, outcome = int(roots[run.roots_done]), NO_CUT
        if run.depth == 0:
            run.rank = network.ranks[node]
        elif level.value > run.bound:
            outcome = MORE
        else:
            node = _next_free(network, flow, scratch, level)
            outcome = _judge(network, marks, flow, scratch, level, whole=node < 0)
        near = run.depth == 0 or outcome != NO_CUT
        if outcome == NO_CUT:
            if run.depth:
                level.node, level.work_before = node, run.work
            levels[run.depth + 1] = level
            run.depth += 1
        else:
            if outcome == ONE_CUT:
                add_set(buffer, scratch.cut_edges, level.cut_length, level.value)
            _ascend(network, flow, scratch)
            node = levels[run.depth].node
        if run.depth:
            _assign(network, flow, scratch, node, near)
        else:
            run.roots_done += 1
