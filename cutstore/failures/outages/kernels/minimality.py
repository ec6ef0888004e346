"""Whether a set of failures is a minimal outage, and whether this root is the one to report it.

Two parts (connected components) are *tied* if each of the failed elements, restored alone, would
reconnect them. Every failure is then needed to keep them apart. So a set of failures is minimal if
some surviving part is tied to the part of node 0. If the system is not anchored, it is enough that
any two surviving parts are tied.

Several parts may show that the same set is minimal, and the search finds the set from the
lowest-numbered node of each. Only the lowest of those roots reports it.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import find, unite
from cutstore.failures.outages.kernels.parts import Parts, is_island
from cutstore.failures.outages.kernels.system import NONE, System
from cutstore.model.arrays import Int32s
from cutstore.runtime.jit import helper


class Ties(NamedTuple):
    """Scratch space for sorting the parts into classes. Each array has a place for every part."""

    classes: Int32s  # parts of one class are tied
    leaders: Int32s  # a union-find of the parts that one restored element reconnects
    first: Int32s  # by leader: the head of a linked list of its parts
    following: Int32s  # by part: the next in that list, or NONE
    renamed: Int32s  # by class: its new number under the present leader
    lowest: Int32s  # by class: its lowest surviving node


def new_ties(system: System) -> Ties:
    """Memory for a system of this size."""
    return Ties(*np.empty((len(Ties._fields), len(system.amounts)), np.int32))


@helper
def is_reported(system: System, parts: Parts, ties: Ties, count: int, root: int, rank: int) -> bool:
    """Whether the `count` failures are a minimal outage, and `root` is the one to report it.

    That is so if the root's part shows the outage to be minimal, and no part with a node numbered
    below `rank` does. `rank` is the root itself, or 1 if the search has no other root. `find_parts`
    must have been called for these failures and this root. O(count × (parts + failed edges)).
    """
    _classify(system, parts, ties, count)
    for part in range(parts.now.parts):
        ties.lowest[part] = len(parts.part_of)
    for part in range(parts.now.parts):
        if not parts.failed[part]:
            own = ties.classes[part]
            ties.lowest[own] = min(ties.lowest[own], parts.best[part])
    for part in range(parts.now.parts):
        if parts.best[part] < rank and _is_tied(system, parts, ties, part):
            return False
    return _is_tied(system, parts, ties, parts.part_of[root])


@helper
def keep_new_islands(system: System, parts: Parts, ties: Ties, count: int) -> bool:
    """Drops the islands that a proper subset of the `count` failures already cuts off.

    Returns whether all the islands were new, so that none was dropped. A dropped island no longer
    counts in `parts.now.lost` or for `is_island`, but stays in `parts.now.size`. Sums over several
    outages then do not count an island again for each outage that contains a smaller one.

    The failures must be a minimal outage, and `find_islands` must have been called for them. An
    island is new if it is tied to the mainland. O(count × (parts + failed edges)).
    """
    all_new = True
    if count > 1 and parts.now.parts > 2:
        _classify(system, parts, ties, count)
        for part in range(parts.now.parts):
            if is_island(parts, part) and ties.classes[part] != ties.classes[parts.now.mainland]:
                parts.failed[part], all_new = True, False
                parts.now.lost -= parts.totals[part, 1]
    return all_new


@helper
def _classify(system: System, parts: Parts, ties: Ties, count: int) -> None:
    """Fills in `ties.classes`, so that two parts have the same class exactly if they are tied.

    All parts start in one class, and each of the `count` failures refines the partition in turn.
    """
    for part in range(parts.now.parts):
        ties.classes[part] = 0
    for place in range(count):
        _split_classes(system, parts, ties, place)


@helper
def _is_tied(system: System, parts: Parts, ties: Ties, part: int) -> bool:
    """Whether the part survives and is tied to a surviving part with a lower-numbered node.

    In an anchored system that node must be node 0. `ties.lowest` must have been filled in.
    """
    lowest = ties.lowest[ties.classes[part]]
    return not parts.failed[part] and lowest < parts.best[part] and not (system.anchored and lowest)


@helper
def _split_classes(system: System, parts: Parts, ties: Ties, place: int) -> None:
    """Splits each class into the sets of parts that restoring one element alone would reconnect.

    `place` is the element's index among the failures. Only the edges that no other failure takes
    come back with it. O(parts + failed edges).
    """
    count, leaders = parts.now.parts, ties.leaders
    for part in range(count):
        leaders[part], ties.first[part] = part, NONE
    for at in range(parts.now.edges):
        edge = parts.edges[at]
        if parts.causes[edge] == place:
            unite(leaders, parts.part_of[system.tails[edge]], parts.part_of[system.heads[edge]])
    for part in range(count):
        leader = find(leaders, part)
        ties.following[part], ties.first[leader] = ties.first[leader], part
    for leader in range(count):
        # Under one leader, each old class is renamed after the last of its parts in the list.
        part = ties.first[leader]
        while part != NONE:
            ties.renamed[ties.classes[part]], part = part, ties.following[part]
        part = ties.first[leader]
        while part != NONE:
            ties.classes[part], part = ties.renamed[ties.classes[part]], ties.following[part]
