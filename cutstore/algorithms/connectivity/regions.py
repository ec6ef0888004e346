"""Whether two nodes are still joined once some edges are down, by a search from both.

The two searches take turns by the work that each has done, so the cost is about twice the detour
between the nodes, or twice the smaller of their components (Even and Shiloach, 1981).
"""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, records

JOINED = -1


class Links(NamedTuple):
    """The arcs that leave node v are first[v] : first[v + 1]."""

    first: Int32s
    heads: Int32s  # by arc
    edges: Int32s  # by arc


class _Counters:
    state: int  # the number of the present set of edges that are down
    search: int
    work: int  # arcs scanned
    found: int  # the size of the component that the last search exhausted


class Regions(NamedTuple):
    """Memory for the searches. It is never cleared: entries with old numbers are ignored."""

    now: _Counters
    down: Int64s  # by edge: the number of the last state in which it was down
    seen: Int64s  # by node: the number of the last search that saw it, plus 0 or 1 for the end
    queues: Int32s  # one row for each end


def new_regions(nodes: int, edges: int) -> Regions:
    """Memory for a network of this size. Increment `now.state` for each new set of edges down."""
    down, seen = np.zeros(edges, np.int64), np.zeros(nodes, np.int64)
    return Regions(records(_Counters, 1)[0], down, seen, np.empty((2, nodes), np.int32))


@helper
def exhausted_end(links: Links, regions: Regions, one: int, other: int) -> int:
    """JOINED, or 0 or 1 for the node whose search ended. Its component is queues[end, :found]."""
    now, queues, first = regions.now, regions.queues, links.first
    if one == other:
        return JOINED
    now.search += 2
    queues[0, 0], queues[1, 0] = one, other
    regions.seen[one], regions.seen[other] = now.search, now.search + 1
    # The search whose turn it is, and the waiting one: nodes done and found, and its lead in arcs.
    end, done, found, waiting_done, waiting_found, lead = 0, 0, 1, 0, 1, 0
    while done < found:
        node, rival = queues[end, done], queues[1 - end, waiting_done]
        degree = first[node + 1] - first[node]
        if lead + degree > first[rival + 1] - first[rival]:
            end, lead = 1 - end, -lead
            done, found, waiting_done, waiting_found = waiting_done, waiting_found, done, found
            continue
        done, lead = done + 1, lead + degree
        now.work += degree
        for arc in range(first[node], first[node + 1]):
            reached, own = links.heads[arc], now.search + end
            if regions.down[links.edges[arc]] != now.state and regions.seen[reached] != own:
                if regions.seen[reached] == own ^ 1:
                    return JOINED
                regions.seen[reached], queues[end, found] = own, reached
                found += 1
    now.found = found
    return end
