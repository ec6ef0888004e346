"""Edges in series, and the families of minimal cuts that they make (see docs/method.md).

A *class* is a largest set of edges of equal weight that are in series with each other. Most have a
single edge. A minimal cut is two edges of one class, or else takes at most one edge from each.
"""

import math
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, Int64s
from cutstore.model.ragged import Ragged

NO_CLASS = 0  # of an edge that connects nothing, once all supply is one vertex


class Series(NamedTuple):
    """The classes of a graph's edges, beside the depth-first tree that holds the records."""

    classes: Int64s  # by edge
    positions: Int64s  # by edge: that of its lower end if it is in the tree, or else 0
    # By class: its first and its last edge, on the way round from the root and back to it.
    firsts: Int64s
    lasts: Int64s

    @property
    def sizes(self) -> Int64s:
        """By class: the number of its edges."""
        return np.bincount(self.classes, minlength=len(self.firsts))

    def classes_of(self, cuts: Ragged) -> Ragged:
        """For cuts that are given by their edges, the classes of those that connect anything."""
        own = self.classes[cuts.items]
        return Ragged.grouped(len(cuts.offsets) - 1, cuts.owners[own > 0], own[own > 0])


def within_one_class(classes: Ragged) -> Flags:
    """By cut: whether it is two edges of one class. `classes` comes from `Series.classes_of`."""
    starts, stops = classes.offsets[:-1], classes.offsets[1:]
    pairs: Flags = (stops - starts == 2) & (classes.items[starts] == classes.items[stops - 1])
    return pairs


def member_counts(sizes: Int64s, classes: Ragged) -> Array:
    """The number of cuts in each cut's family, as Python's integers since it can be vast."""
    counts: Array = np.multiply.reduceat(sizes[classes.items].astype(object), classes.offsets[:-1])
    for row in np.flatnonzero(within_one_class(classes)).tolist():
        counts[row] = math.comb(int(sizes[classes.items[classes.offsets[row]]]), 2)
    return counts
