"""Whether the far side of a wide cut holds together, by a search around the cut."""

from cutstore.algorithms.disjoint_sets import find
from cutstore.algorithms.flow.residual import ASSIGNED_NEAR, STAMP, WORK, Arcs, Flow
from cutstore.model.arrays import Int32s
from cutstore.runtime.jit import helper


@helper
def ends_meet(arcs: Arcs, flow: Flow, cut: Int32s, count: int, regions: Int32s) -> bool:
    """Whether the heads of the arcs cut[:count] can meet without passing through a near node.

    It grows a region from each, in step, until all have met or one is shut in. A hub waits until as
    much work has gone elsewhere, since the regions that touch it meet there all the same.
    """
    seen, region_of, queue = flow.seen, flow.via, flow.queue
    leader, open_nodes = regions[0], regions[1]
    flow.totals[STAMP] += 1
    stamp, length, began = flow.totals[STAMP], 0, flow.totals[WORK]
    for at in range(count):
        node = arcs.heads[cut[at]]
        if seen[node] != stamp:
            seen[node], region_of[node], queue[length] = stamp, length, node
            leader[length], open_nodes[length] = length, 1
            length += 1
    apart, at = length, 0
    while apart > 1:
        if arcs.first[queue[at] + 1] - arcs.first[queue[at]] > flow.totals[WORK] - began + count:
            queue[at], queue[length - 1] = queue[length - 1], queue[at]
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
                    apart -= 1
            elif flow.labels[other] != ASSIGNED_NEAR:
                seen[other], region_of[other], queue[length] = stamp, region, other
                open_nodes[region] += 1
                length += 1
        open_nodes[region] -= 1
        if open_nodes[region] == 0 and apart > 1:
            return False
    return True
