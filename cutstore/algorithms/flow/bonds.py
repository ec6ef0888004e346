"""The minimal cuts (bonds) of one root, by branch and bound on maximum flows.

The root starts near, and all nodes of better rank are far. The search follows the flow out of the
near nodes to a free node, and branches: first that node is far, one level down, and then it is
near. A branch ends when its flow passes the bound. The outlets that lead straight to far nodes are
in every cut of the branch. Once they form a cut it is the branch's only one, since a minimal cut
holds no other. So the rest of its side need never be seen.

The near side is connected by construction. The far side is connected unless the cut holds a smaller
one, which `algorithms.cycle_marks` tells from the cut's edges alone. That test takes up to WIDEST
edges, and a cut of more gets a search through its far side.
"""

from collections.abc import MutableSequence
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.cycle_marks import MORE, NO_CUT, ONE_CUT, WIDEST, eliminate, verdict
from cutstore.algorithms.edge_sets import ENTRIES, SETS, CutBuffer, EdgeSets, add_set, new_buffer
from cutstore.algorithms.flow.residual import add_outlet, assign, undo
from cutstore.algorithms.flow.state import NEAR, Flow, Level, Ranked, new_flow
from cutstore.algorithms.flow.tasks import UNLIMITED, OverrunError
from cutstore.algorithms.flow.turns import charge, next_outlet, outlet_places, start_level
from cutstore.algorithms.regions import JOINED, Regions, exhausted_end, new_regions
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel, records
from cutstore.runtime.workers import check_stop

_BATCH = 2**16  # cuts that one call of the kernel may find
_STEP_WORK = 6  # a branching step costs about as much as scanning this many arcs
_LONG_PATHS = 64  # rows of the trail: a flow this long is worth keeping
_MOST_ROWS_PER_ARC = 8  # past this length of the trail no flow is kept, which bounds its memory


class _Scratch(NamedTuple):
    levels: MutableSequence[Level]  # by depth, from 1. Level 0 stays zero, for roots to copy
    cut_arcs: Int32s  # the outlets that lead to far nodes
    cut_edges: Int32s  # the same as edges
    basis: Int64s  # of their cycle marks
    clocks: Int64s  # by place in `Flow.outlets`
    regions: Regions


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
        """The next batch of minimal cuts. The batch ends early if `work` passes the budget.

        Raises OverrunError if one step goes on far past the budget, which spoils the searcher.
        """
        network, flow, scratch = self._network, self._flow, self._scratch
        if 2 * scratch.levels[flow.run.depth].trail_length > len(flow.trail):
            flow = self._flow = flow._replace(trail=np.concatenate((flow.trail, flow.trail)))
        buffer = new_buffer(_BATCH, 16 * _BATCH + len(network.mates), _BATCH, stop)
        flow.run.budget = min(2 * budget, UNLIMITED)
        _search(network, self._marks, flow, scratch, self._roots, budget, buffer)
        check_stop(stop)
        if flow.run.work > flow.run.budget:
            raise OverrunError(self.work)
        return buffer.filled()


@helper
def _next_free(network: Ranked, flow: Flow, scratch: _Scratch, level: Level) -> int:
    """The free node that the next outlet feeds, or -1. Outlets to far nodes join the cut."""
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
    """Whether the far ends of a whole cut's arcs can all reach each other without crossing it."""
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

    NO_CUT: they are no cut yet, so the search goes deeper. ONE_CUT: they are a minimal cut. MORE:
    they hold a cut but the branch needs more edges than that, so it has no minimal cut and ends.
    They are a `whole` cut if no outlet feeds a free node any more.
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
    """Undoes the deepest level. Its parent's node is then free again.

    That node is about to become near, so the flow that it drew as a far node may stay: it then only
    circulates among near nodes. Keeping long paths spares its neighbours finding them again.
    """
    run = flow.run
    level, parent = scratch.levels[run.depth], scratch.levels[run.depth - 1]
    run.depth -= 1
    middle = parent.trail_after_flow
    has_room = middle < _MOST_ROWS_PER_ARC * len(network.mates)
    keep = has_room and middle - parent.trail_length > _LONG_PATHS
    undo(network, flow, parent.trail_length, level.trail_length, middle if keep else 0)
    if keep:
        parent.trail_length, parent.outlets = middle, parent.outlets_after_flow
    if run.depth:
        charge(parent, run.work - parent.work_before)


@helper
def _assign(network: Ranked, flow: Flow, scratch: _Scratch, node: int, near: bool) -> None:
    """Puts the node on a side at the deepest level, which is a new one if the node is far."""
    level, parent = scratch.levels[flow.run.depth], scratch.levels[flow.run.depth - 1]
    crossed = assign(network, flow, level, node, near)
    flow.run.work += _STEP_WORK
    if not near:
        # The trail ends with a row for each other node that left the closed set. Those are no flow.
        followers = max(crossed - 1, 0)
        parent.trail_after_flow = level.trail_length - followers
        parent.outlets_after_flow = level.outlets
        start_level(flow, level)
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
    """Walks the roots' branches depth first, one assignment a round, from where it last paused.

    It pauses when the budget is spent, or when the trail or the buffer may lack room for a round.
    """
    run, levels = flow.run, scratch.levels
    while run.roots_done < len(roots) and run.work <= budget and not buffer.stop[0]:
        level = levels[run.depth]
        full = buffer.tally[ENTRIES] + len(network.mates) > len(buffer.sets.edges)
        if full or buffer.tally[SETS] == buffer.limit or 2 * level.trail_length > len(flow.trail):
            return
        node, state = int(roots[run.roots_done]), NO_CUT
        if run.depth == 0:
            run.rank = network.ranks[node]
        elif level.value > run.bound:
            state = MORE
        else:
            node = _next_free(network, flow, scratch, level)
            state = _judge(network, marks, flow, scratch, level, node < 0)
        near = run.depth == 0 or state != NO_CUT
        if state == NO_CUT:
            if run.depth:
                level.node, level.work_before = node, run.work
            levels[run.depth + 1] = level
            run.depth += 1
        else:
            if state == ONE_CUT:
                add_set(buffer, scratch.cut_edges, level.cut_length, level.value)
            _ascend(network, flow, scratch)
            node = levels[run.depth].node
        if run.depth:
            _assign(network, flow, scratch, node, near)
        else:
            run.roots_done += 1
