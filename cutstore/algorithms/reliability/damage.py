"""What is cut off once some edges are down.

The edges are taken out one by one. A search from both ends of each, in step, either meets or runs
dry on an island (Even and Shiloach, 1981), so it costs about the detour or the island. Where that
would take longer than all the edges do, or the mainland is in doubt, union-find takes over.
"""

from typing import NamedTuple

from cutstore.algorithms.disjoint_sets import find, unite
from cutstore.algorithms.network import Network
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper

SAMPLE, SEARCH, WORK, SIZE, LOST, COUNTERS = range(6)  # entries of `Marks.now`
_LEAST_DETOUR = 24  # in arcs; with more failures than that allows, searching cannot pay


class Served(NamedTuple):
    """A connected network with its demand. Its parallel edges are apart."""

    network: Network
    demand: Int64s
    supplied: bool  # node 0 is the supply; else the mainland is the largest part


class Marks(NamedTuple):
    """Scratch space. An entry counts only if it holds the current sample's or search's number."""

    now: Int64s
    down: Int64s  # by edge
    dark: Int64s  # by node
    seen: Int64s  # by node: twice the search's number, plus the end that it came from
    queues: Int32s  # one for each end
    cursors: Int64s  # for each end: nodes done, nodes found, and arcs scanned


@helper
def _dry_end(network: Network, edge: int, marks: Marks) -> int:
    """The end of a failed edge from which the search runs dry, or -1 if the two meet."""
    first, queues, cursors = network.first, marks.queues, marks.cursors
    marks.now[SEARCH] += 2
    for end in range(2):
        queues[end, 0] = network.heads[edge] if end else network.tails[edge]
        marks.seen[queues[end, 0]] = marks.now[SEARCH] + end
        cursors[end, 0], cursors[end, 1], cursors[end, 2] = 0, 1, 0
    while True:
        one, other = queues[0, cursors[0, 0]], queues[1, cursors[1, 0]]
        ahead = cursors[0, 2] + first[one + 1] - first[one] - cursors[1, 2]
        end = int(ahead > first[other + 1] - first[other])
        node, own = other if end else one, marks.now[SEARCH] + end
        cursors[end, 0] += 1
        cursors[end, 2] += first[node + 1] - first[node]
        marks.now[WORK] += first[node + 1] - first[node]
        for arc in range(first[node], first[node + 1]):
            reached = network.neighbours[arc]
            if (
                marks.down[network.arc_edges[arc]] != marks.now[SAMPLE]
                and marks.seen[reached] != own
            ):
                if marks.seen[reached] == own ^ 1:
                    return -1
                marks.seen[reached], queues[end, cursors[end, 1]] = own, reached
                cursors[end, 1] += 1
        if cursors[end, 0] == cursors[end, 1]:
            return end


@helper
def _by_searches(served: Served, failed: Int32s, count: int, marks: Marks) -> bool:
    """Says whether it could settle the matter."""
    network, now = served.network, marks.now
    allowed = now[WORK] + len(network.neighbours)
    for at in range(count):
        edge = int(failed[at])
        marks.down[edge] = now[SAMPLE]
        if marks.dark[network.tails[edge]] == now[SAMPLE]:
            continue
        end = _dry_end(network, edge, marks)
        for place in range(marks.cursors[end, 1] if end >= 0 else 0):
            node = marks.queues[end, place]
            marks.dark[node] = now[SAMPLE]
            now[SIZE], now[LOST] = now[SIZE] + 1, now[LOST] + served.demand[node]
        doubt = (
            marks.dark[0] == now[SAMPLE] if served.supplied else 2 * now[SIZE] >= len(marks.dark)
        )
        if doubt or now[WORK] > allowed:
            return False
    return True


@helper
def _by_union_find(served: Served, marks: Marks) -> None:
    """Of equally large parts, the mainland is the one with the first node."""
    network, now, leader, sizes = served.network, marks.now, marks.queues[0], marks.queues[1]
    for node in range(len(leader)):
        leader[node], sizes[node] = node, 0
    for edge in range(len(network.tails)):
        if marks.down[edge] != now[SAMPLE]:
            unite(leader, network.tails[edge], network.heads[edge])
    mainland = 0
    for node in range(len(leader)):
        sizes[find(leader, node)] += 1
    for node in range(0 if served.supplied else len(leader)):
        if sizes[node] > sizes[mainland]:
            mainland = node
    now[SIZE], now[LOST] = len(leader) - sizes[mainland], 0
    for node in range(len(leader)):
        now[LOST] += served.demand[node] * (find(leader, node) != mainland)
    now[WORK] += len(network.tails)


@helper
def assess(served: Served, failed: Int32s, count: int, marks: Marks) -> None:
    """Marks failed[:count] as down for a new sample, and sets SIZE and LOST."""
    now = marks.now
    now[SAMPLE], now[SIZE], now[LOST] = now[SAMPLE] + 1, 0, 0
    if count * _LEAST_DETOUR > len(marks.down) or not _by_searches(served, failed, count, marks):
        for at in range(count):
            marks.down[failed[at]] = now[SAMPLE]
        _by_union_find(served, marks)
