"""What is cut off once some elements are down.

A few edges are judged by their cycle marks, in `outages.parts`. More are taken out one by one. A
search from both ends of each either meets or exhausts an island, so it costs about the detour or
the island. Where that would take longer than a pass over all edges, or where the mainland is in
doubt, `outages.parts` makes that pass.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.cycle_marks import WIDEST
from cutstore.algorithms.connectivity.regions import JOINED, Regions, exhausted_end, new_regions
from cutstore.failures.outages.kernels.parts import Parts, find_islands, new_parts, take_down
from cutstore.failures.outages.kernels.system import NONE, System, node_of
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper

_LEAST_DETOUR = 24  # in arcs; with more failures than that allows, searching cannot pay


class Damage(NamedTuple):
    """Memory for one state at a time. The results are in `parts.now`."""

    parts: Parts
    regions: Regions
    cut_off: Int64s  # by node: the number of the last state in which it was cut off


def new_damage(system: System) -> Damage:
    """Memory for a system of this size."""
    nodes, edges = len(system.amounts), len(system.tails)
    return Damage(new_parts(system), new_regions(nodes, edges), np.zeros(nodes, np.int64))


@helper
def assess(system: System, damage: Damage, failed: Int32s, count: int) -> bool:
    """Sets the size and the demand of the islands that failed[:count] leave.

    It returns whether it used searches. They mark the islands and the failed vertices in
    `damage.cut_off`. Otherwise `damage.parts` tells the islands.
    """
    parts = damage.parts
    take_down(system, parts, failed, count)
    worth_searching = WIDEST < parts.now.edges <= len(system.tails) // _LEAST_DETOUR
    if worth_searching and _by_searches(system, damage):
        for place in range(count):  # a failed vertex was exhausted too, but is no island
            node = node_of(system, failed[place])
            if node != NONE:
                parts.now.size -= system.amounts[node, 0]
                parts.now.lost -= system.amounts[node, 1]
        return True
    find_islands(system, parts, failed, count)
    return False


@helper
def _by_searches(system: System, damage: Damage) -> bool:
    """Adds up all that falls away from the mainland, and says whether it could settle that."""
    now, regions, cut_off = damage.parts.now, damage.regions, damage.cut_off
    regions.now.state, now.size, now.lost = now.state, 0, 0
    allowed = regions.now.work + len(system.links.heads)
    for at in range(now.edges):
        edge = damage.parts.edges[at]
        regions.down[edge] = now.state
        tail, head = int(system.tails[edge]), int(system.heads[edge])
        if cut_off[tail] == now.state:
            continue
        end = exhausted_end(system.links, regions, tail, head)
        for place in range(0 if end == JOINED else regions.now.found):
            node = regions.queues[end, place]
            cut_off[node] = now.state
            now.size += system.amounts[node, 0]
            now.lost += system.amounts[node, 1]
        doubt = cut_off[0] == now.state if system.anchored else 2 * now.size >= len(cut_off)
        if doubt or regions.now.work > allowed:
            return False
    return True
