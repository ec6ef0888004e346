"""What each of the chosen links is good for, also where one island is supplied through another."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import singletons
from cutstore.failures.reinforce.islands import Reach
from cutstore.failures.reinforce.splits import FIRST_ISLAND, SUPPLIED
from cutstore.model.arrays import Floats, Int64s


class _Paths(NamedTuple):
    """By part: the path on which it first gets supply, as the links are built in their order."""

    turns: Int64s  # the last link to be built on it, or the number of links if there is no path
    links: Int64s  # its first link
    next_parts: Int64s  # where that link leads


def gains_in_turn(reach: Reach) -> Floats:
    """What each link adds to those before it."""
    count = len(reach.costs)
    return np.bincount(_paths(reach).turns, reach.islands.worths, count + 1)[:count].astype(float)


def stakes(reach: Reach) -> Floats:
    """By link: the worth of the islands whose paths use it.

    Leaving out any set of links loses at most the sum of their stakes.
    """
    paths, count = _paths(reach), len(reach.costs)
    totals, carried = np.zeros(count), np.where(paths.turns < count, reach.islands.worths, 0)
    while len(islands := np.flatnonzero(carried[FIRST_ISLAND:]) + FIRST_ISLAND):
        totals += np.bincount(paths.links[islands], carried[islands], count)
        carried = np.bincount(paths.next_parts[islands], carried[islands], len(carried))
    return totals


def _paths(reach: Reach) -> _Paths:
    """A path is replaced only by a strictly earlier one, so the paths never form a cycle."""
    count, parts = len(reach.costs), len(reach.islands.worths)
    paths = _Paths(np.full(parts, count), *np.zeros((2, parts), np.int64))
    turns = paths.turns
    turns[SUPPLIED] = 0
    for islands, others, links in reach.leaving(singletons(parts)):
        while (earlier := (through := np.maximum(links, turns[others])) < turns[islands]).any():
            np.minimum.at(turns, islands[earlier], through[earlier])
            best = np.flatnonzero(earlier & (through == turns[islands]))
            best = best[np.unique(islands[best], return_index=True)[1]]
            paths.links[islands[best]], paths.next_parts[islands[best]] = links[best], others[best]
    return paths
