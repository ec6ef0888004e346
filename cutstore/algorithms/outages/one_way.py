"""What loses supply where some links carry it one way only."""

import numpy as np

from cutstore.algorithms.outages.parts import Parts, new_parts, take_down
from cutstore.algorithms.outages.system import NONE, System, node_of
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.ragged import Ragged
from cutstore.runtime.jit import helper, kernel
from cutstore.runtime.workers import check_stop


def directed_effects(stop: Flags, given: tuple[System, Flags], outages: Ragged) -> Int64s:
    """The task: for each outage, the surviving vertices that lose supply, and their demand.

    It is `given` a system and its `open_arcs`. Each outage takes one search, in O(n + m). A vertex
    that has no supply even when nothing fails does not count.
    """
    system, open_arcs = given
    totals = np.zeros((len(outages.offsets) - 1, 2), np.int64)
    seen, queue = np.zeros(len(system.amounts), np.int64), np.empty(len(system.amounts), np.int32)
    _effects(system, open_arcs, new_parts(system), seen, queue, outages, stop, totals)
    check_stop(stop)
    return totals


@helper
def _search(
    system: System, open_arcs: Flags, parts: Parts, seen: Int64s, queue: Int32s
) -> tuple[int, int]:
    """After `take_down`: the number of nodes that node 0 reaches, and their demand."""
    links, state = system.links, parts.now.state
    seen[0], queue[0] = state, 0
    done, length, demand = 0, 1, 0
    while done < length:
        node, done = queue[done], done + 1
        demand += system.amounts[node, 1]
        for arc in range(links.first[node], links.first[node + 1]):
            other = links.heads[arc]
            if seen[other] != state and open_arcs[arc] and parts.down[links.edges[arc]] != state:
                seen[other], queue[length] = state, other
                length += 1
    return length, demand


@kernel
def _effects(
    system: System,
    open_arcs: Flags,
    parts: Parts,
    seen: Int64s,
    queue: Int32s,
    outages: Ragged,
    stop: Flags,
    totals: Int64s,
) -> None:
    """The state with no failure comes first. A node that has no supply in it is never seen."""
    take_down(system, parts, outages.items, 0)
    all_count, all_demand = _search(system, open_arcs, parts, seen, queue)
    for row in range(len(totals)):
        if stop[0]:
            return
        failed = outages.items[outages.offsets[row] : outages.offsets[row + 1]]
        take_down(system, parts, failed, len(failed))
        count, demand = _search(system, open_arcs, parts, seen, queue)
        for element in failed:
            node = node_of(system, element)
            if node != NONE and seen[node]:  # a failed vertex is on no island
                count, demand = count + 1, demand + system.amounts[node, 1]
        totals[row, 0], totals[row, 1] = all_count - count, all_demand - demand
