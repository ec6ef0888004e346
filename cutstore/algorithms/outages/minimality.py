"""Whether a set of failures is a minimal outage, and whether this root is the one to report it.

Two parts are *tied* if restoring any one of the failed elements joins them. A set is minimal if
some surviving part is tied to node 0, or where there is no anchor to any other surviving part.
Several parts may be, and each is found from its own lowest node. The lowest of those reports it.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.disjoint_sets import find, unite
from cutstore.algorithms.outages.parts import Parts, is_island
from cutstore.algorithms.outages.system import NONE, System
from cutstore.model.arrays import Int32s
from cutstore.runtime.jit import helper


class Ties(NamedTuple):
    """Memory by part."""

    classes: Int32s  # parts of one class are tied
    leaders: Int32s
    first: Int32s  # of a list of the parts under each leader
    following: Int32s
    renamed: Int32s  # by class
    lowest: Int32s  # by class: its lowest surviving node


def new_ties(system: System) -> Ties:
    """Memory for a system of this size."""
    return Ties(*np.empty((len(Ties._fields), len(system.amounts)), np.int32))


@helper
def is_reported(system: System, parts: Parts, ties: Ties, count: int, root: int, rank: int) -> bool:
    """After `find_parts` of `count` elements. Only parts with a node below `rank` come before it.

    O(count × (parts + failed edges)).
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
    """After `find_islands`: drops the islands that some of the `count` elements cut off already.

    They leave `parts.now.lost` and `is_island`, but stay in `parts.now.size`. Sums over several
    outages then do not count an island again for each outage that holds a smaller one. It returns
    whether all the islands were new.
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
    """Puts the parts that are tied into one class."""
    for part in range(parts.now.parts):
        ties.classes[part] = 0
    for place in range(count):
        _restore(system, parts, ties, place)


@helper
def _is_tied(system: System, parts: Parts, ties: Ties, part: int) -> bool:
    """Whether it survives and is tied to a part with a lower node, which must be 0 if anchored."""
    lowest = ties.lowest[ties.classes[part]]
    return not parts.failed[part] and lowest < parts.best[part] and not (system.anchored and lowest)


@helper
def _restore(system: System, parts: Parts, ties: Ties, place: int) -> None:
    """Splits the classes by what the element at this place joins if it alone is restored."""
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
