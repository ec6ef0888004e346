"""Which outlet the search follows next. The choice affects the speed, but not the cuts.

A cut can have two pieces that lie far apart, as on a ring. If the search works on one piece first,
then every branch there must walk the whole way to the other piece. So the paths of the flow take
turns. Each has a *clock*, which counts the work of the branches made on that path, and the path
with the lowest clock goes next. After one expensive branch the other paths thus catch up, and walk
that way only once for the whole depth of the search.

The paths are not stored. Each outlet (an arc by which flow leaves the root's side) has a clock, and
when its head joins that side, the head's own outlets inherit the clock.
"""

from cutstore.algorithms.flow.state import NEAR, Flow, Level, Ranked
from cutstore.model.arrays import Int64s
from cutstore.runtime.jit import helper

_WORK_PER_TICK = 512  # all cheap branches take one tick, which keeps the paths in step
_WINDOW = 64  # the most outlets that are compared


def outlet_places(arcs: int) -> int:
    """The length that `Flow.outlets` needs. Copies of outlets take at most half of it."""
    return 2 * (arcs + 2 * _WINDOW)


@helper
def copy_unread_outlets(flow: Flow, level: Level) -> None:
    """Prepares the outlets for a new depth of the search, which is `level`.

    An outlet is an arc by which flow leaves the root's side, and it is unread until the search has
    branched on its head. `next_outlet` reorders the unread ones, but the depth above needs them in
    its own order when the search returns to it. So they are copied to the end of the list. If they
    are too many to copy, they are marked as inherited, and are read in the order that they have.
    """
    first, stop = level.read, level.outlets
    level.inherited, level.clock = stop, 0
    if stop - first <= _WINDOW and 2 * (stop + _WINDOW) <= len(flow.outlets):
        for at in range(first, stop):
            flow.outlets[stop + at - first] = flow.outlets[at]
        level.read, level.timed, level.outlets = stop, stop, 2 * stop - first


@helper
def charge(level: Level, work: int) -> None:
    """Advances the clock of the path that was just followed. New outlets will inherit it."""
    level.clock += 1 + work // _WORK_PER_TICK


@helper
def next_outlet(network: Ranked, flow: Flow, level: Level, clocks: Int64s) -> int:
    """Chooses the next arc to branch on, among the unread outlets. There must be one.

    An outlet's clock is the work spent so far on its path of the flow. Of the first _WINDOW unread
    outlets, it takes the one with the least, and swaps it to the front, which is `level.read`. That
    clock becomes the level's own, which outlets that were added since the last call start from.
    """
    outlets = flow.outlets
    for at in range(level.timed, level.outlets):
        clocks[at] = level.clock
    level.timed = level.outlets
    first = best = level.read
    if first < level.inherited:
        level.clock = 0
        return int(outlets[first])
    for at in range(first + 1, min(level.outlets, first + _WINDOW)):
        if flow.labels[network.links.heads[outlets[at]]] == NEAR:
            clocks[at] = -1  # it leads nowhere now, and should not take up the window
        if clocks[at] < clocks[best]:
            best = at
    outlets[first], outlets[best] = outlets[best], outlets[first]
    clocks[first], clocks[best] = clocks[best], clocks[first]
    level.clock = clocks[first]
    return int(outlets[first])
