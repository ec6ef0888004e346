"""The edges at each vertex."""

from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Int64s, prefix_sums


class Incidence(NamedTuple):
    """Both directions of every edge, grouped by the vertex that they leave."""

    first: Int64s
    neighbours: Array
    edges: Array

    @classmethod
    def of(cls, vertex_count: int, sources: Array, targets: Array) -> "Incidence":
        """The arcs of the edges with these ends."""
        near, far = np.concatenate((sources, targets)), np.concatenate((targets, sources))
        order = np.argsort(near)
        first = prefix_sums(np.bincount(near, minlength=vertex_count))
        return cls(first, far[order], order % len(sources))

    def views(self) -> tuple[memoryview, ...]:
        """The fields in a form that is quick to index from Python."""
        return tuple(array.data for array in self)
