"""The minimal cuts of a network of separate blocks, by branch and bound on maximum flows.

The nodes of a block are ranked. A cut belongs to its *root*, the best-ranked node that it parts
from rank 0. So for each root, all better ranks are far and the root is near. One side grows from
there, connected, by deciding one neighbour at a time, and a branch ends when its flow passes the
bound. The side that grows is whichever the flow shows to be the smaller, so a cut costs a few local
searches for each node of its smaller side. Roots are independent, and may go in any order.

The other side has to be connected too. That is checked for each cut, and now and then on the way,
so that the search abandons a branch that could only lead to unions of cuts.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.disjoint_sets import find
from cutstore.algorithms.edge_sets import CutBuffer, add_set, should_end
from cutstore.algorithms.flow.residual import (
    ASSIGNED_NEAR,
    CLOSED_COUNT,
    FAR,
    FLOW_FIELDS,
    NEAR,
    STAMP,
    TRAIL_LENGTH,
    VALUE,
    WORK,
    Arcs,
    Flow,
    assign,
    new_flow,
    undo,
)
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, kernel

# More entries of `Flow.now`. Each has a twin after it, so that FIELD + side is a side's own.
_ASSIGNED, _JOINED, _SCANNED, _ARCS_SCANNED, _CUT_LENGTH, _FIELDS = range(
    FLOW_FIELDS, FLOW_FIELDS + 12, 2
)
_FIRST_TRAIL_ROWS = 2**18
_WORK_BETWEEN_CHECKS = 1000, 4  # fixed, and as a multiple of what the last check cost
_STEP_WORK = 6  # a branching step costs about as much as scanning this many arcs


class Ranked(NamedTuple):
    """A network ready for the search."""

    arcs: Arcs
    capacities: Int64s  # by arc
    names: Int32s  # by arc: what to call its edge in the result
    leaders: Int32s  # by node: the node of rank 0 in its block
    block_sizes: Int32s  # by node
    surely_minimal: int  # every cut lighter than this is minimal


class _Sides(NamedTuple):
    """The connected part of each side, and the stack of branches still to try."""

    members: Int32s  # by side, in the order that they joined
    places: Int32s  # by node: its index in `members`, if that entry still names it
    cuts: Int32s  # by side: the arcs from scanned members to the other side
    saved: Int64s  # by depth: `Flow.now`, then the node and the side to try
    regions: Int32s  # scratch for `_rest_is_connected`: a leader and an open count each
    names: Int32s  # scratch for one result


def ranked(network: Network, blocks: Int32s, names: Int32s, min_value: int, seed: int) -> Ranked:
    """Heavy nodes rank first, which keeps near sides small; random ties keep far nodes nearby."""
    order = np.random.default_rng(seed).permutation(network.size)
    order = order[np.lexsort((-network.degrees[order], blocks[order]))]
    sizes = np.bincount(blocks)
    starts = (np.cumsum(sizes) - sizes)[blocks]
    ranks = np.empty(network.size, np.int64)
    ranks[order] = np.arange(network.size)
    # The two arcs of edge e get the slots 2e and 2e + 1.
    slots = 2 * network.arc_edges + (network.neighbours == network.heads[network.arc_edges])
    arc_in = np.empty_like(slots)
    arc_in[slots] = np.arange(len(slots), dtype=np.int32)
    arcs = Arcs(
        network.first, network.neighbours, arc_in[slots ^ 1], (ranks - starts).astype(np.int32)
    )
    # A block of several edges has no bridge, and a cut that is not minimal holds two that are.
    least = max(min_value, 2 * int(network.weights.min(initial=2**59)))
    return Ranked(
        arcs,
        network.arc_weights,
        names[network.arc_edges],
        order[starts].astype(np.int32),
        sizes[blocks].astype(np.int32),
        2 * least,
    )


def find_bonds(network: Ranked, roots: range, bound: int, budget: int, buffer: CutBuffer) -> int:
    """Adds the minimal cuts of these roots, and returns the work. It gives up past `budget`."""
    size, arcs = len(network.leaders), len(network.names)
    sides = _Sides(
        members=np.empty((2, size), np.int32),
        places=np.zeros(size, np.int32),
        cuts=np.empty((2, arcs), np.int32),
        saved=np.empty((size, _FIELDS + 2), np.int64),
        regions=np.empty((2, size), np.int32),
        names=np.empty(arcs, np.int32),
    )
    trail_rows = _FIRST_TRAIL_ROWS + 4 * size
    while True:
        flow = new_flow(network.arcs, network.capacities, _FIELDS, trail_rows)
        _search_roots(network, flow, sides, roots.start, roots.stop, bound, budget, buffer)
        if flow.now[TRAIL_LENGTH] <= trail_rows:
            return int(flow.totals[WORK])
        trail_rows *= 4
        buffer.tally.fill(0)


@helper
def _is_member(flow: Flow, sides: _Sides, side: int, node: int) -> bool:
    place = sides.places[node]
    return bool(place < flow.now[_JOINED + side] and sides.members[side, place] == node)


@helper
def _join(flow: Flow, sides: _Sides, side: int, node: int) -> None:
    place = flow.now[_JOINED + side]
    sides.members[side, place], sides.places[node] = node, place
    flow.now[_JOINED + side] += 1


@helper
def _next_free(arcs: Arcs, flow: Flow, sides: _Sides, side: int, rank: int) -> int:
    """Scans on around one side's members up to an undecided neighbour, or returns -1."""
    now = flow.now
    while now[_SCANNED + side] < now[_JOINED + side]:
        node = sides.members[side, now[_SCANNED + side]]
        for arc in range(arcs.first[node] + now[_ARCS_SCANNED + side], arcs.first[node + 1]):
            flow.totals[WORK] += 1
            other = int(arcs.heads[arc])
            label = flow.labels[other]
            if rank <= label < ASSIGNED_NEAR:
                now[_ARCS_SCANNED + side] = arc - arcs.first[node]
                return other
            if (label == ASSIGNED_NEAR) != (side == NEAR):
                sides.cuts[side, now[_CUT_LENGTH + side]] = arc
                now[_CUT_LENGTH + side] += 1
            elif not _is_member(flow, sides, side, other):
                _join(flow, sides, side, other)
        now[_SCANNED + side] += 1
        now[_ARCS_SCANNED + side] = 0
    return -1


@helper
def _rest_is_connected(arcs: Arcs, flow: Flow, sides: _Sides, side: int, rank: int) -> bool:
    """Whether the outer ends of the cut arcs so far can meet without passing through this side.

    It grows a region from each, in step, until all have met or one is shut in.
    """
    labels, seen, region_of, queue = flow.labels, flow.seen, flow.via, flow.queue
    leader, open_nodes = sides.regions[0], sides.regions[1]
    flow.totals[STAMP] += 1
    stamp, length = flow.totals[STAMP], 0
    for at in range(flow.now[_CUT_LENGTH + side]):
        node = arcs.heads[sides.cuts[side, at]]
        if seen[node] != stamp:
            seen[node], region_of[node], queue[length] = stamp, length, node
            leader[length], open_nodes[length] = length, 1
            length += 1
    regions, at = length, 0
    while regions > 1:
        node, at = queue[at], at + 1
        region = find(leader, region_of[node])
        for arc in range(arcs.first[node], arcs.first[node + 1]):
            flow.totals[WORK] += 1
            other = int(arcs.heads[arc])
            if seen[other] == stamp:
                met = find(leader, region_of[other])
                if met != region:
                    leader[met] = region
                    open_nodes[region] += open_nodes[met]
                    regions -= 1
            elif labels[other] != ASSIGNED_NEAR if side == NEAR else labels[other] >= rank:
                seen[other], region_of[other], queue[length] = stamp, region, other
                open_nodes[region] += 1
                length += 1
        open_nodes[region] -= 1
        if open_nodes[region] == 0 and regions > 1:
            return False
    return True


@helper
def _add_cut(network: Ranked, flow: Flow, sides: _Sides, side: int, buffer: CutBuffer) -> None:
    """Adds the cut around a side with no undecided neighbour left, if that side is in one piece."""
    now = flow.now
    if now[_JOINED + side] == now[_ASSIGNED + side]:
        for at in range(now[_CUT_LENGTH + side]):
            sides.names[at] = network.names[sides.cuts[side, at]]
        add_set(buffer, sides.names, now[_CUT_LENGTH + side], now[VALUE])


@helper
def _search_root(
    network: Ranked,
    flow: Flow,
    sides: _Sides,
    root: int,
    bound: int,
    budget: int,
    buffer: CutBuffer,
) -> bool:
    """Walks one root's branches depth first, and says whether it got through them all."""
    arcs, now, totals, saved = network.arcs, flow.now, flow.totals, sides.saved
    rank = int(arcs.ranks[root])
    for field in range(_FIELDS):
        now[field] = 0
    now[_ASSIGNED + FAR] = rank
    for side in range(2):
        _join(flow, sides, side, root if side == NEAR else network.leaders[root])
    node, side, depth = root, NEAR, 0
    check_at = totals[WORK] + _WORK_BETWEEN_CHECKS[0]
    while depth >= 0:
        alive = assign(arcs, flow, node, side, rank, bound)
        totals[WORK] += _STEP_WORK
        if now[TRAIL_LENGTH] > len(flow.trail) or totals[WORK] > budget or should_end(buffer):
            return False
        if alive:
            now[_ASSIGNED + side] += 1
            growing = FAR if 2 * now[CLOSED_COUNT] > network.block_sizes[root] else NEAR
            node = _next_free(arcs, flow, sides, growing, rank)
            before = totals[WORK]
            if now[VALUE] >= network.surely_minimal and (node < 0 or before > check_at):
                alive = _rest_is_connected(arcs, flow, sides, growing, rank)
                fixed, multiple = _WORK_BETWEEN_CHECKS
                check_at = totals[WORK] + fixed + multiple * (totals[WORK] - before) if alive else 0
            if alive and node >= 0:  # leave it out of the growing side now, and take it in later
                for field in range(_FIELDS):
                    saved[depth, field] = now[field]
                saved[depth, _FIELDS], saved[depth, _FIELDS + 1] = node, growing
                side, depth = 1 - growing, depth + 1
                continue
            if alive:
                _add_cut(network, flow, sides, growing, buffer)
        depth -= 1
        undo(arcs, flow, saved[depth, TRAIL_LENGTH] if depth >= 0 else 0)
        if depth >= 0:
            for field in range(_FIELDS):
                now[field] = saved[depth, field]
            node, side = saved[depth, _FIELDS], saved[depth, _FIELDS + 1]
    now[TRAIL_LENGTH] = 0
    return True


@kernel
def _search_roots(
    network: Ranked,
    flow: Flow,
    sides: _Sides,
    start: int,
    stop: int,
    bound: int,
    budget: int,
    buffer: CutBuffer,
) -> None:
    for root in range(start, stop):
        if network.arcs.ranks[root] and not _search_root(
            network, flow, sides, root, bound, budget, buffer
        ):
            return
