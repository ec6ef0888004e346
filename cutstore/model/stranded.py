"""The vertices that have no service as the network stands, before anything more fails."""

from typing import NamedTuple

import numpy as np

from cutstore.model.columns import Columns
from cutstore.model.labels import Label
from cutstore.model.weights import Number, total


class Unconnected(NamedTuple):
    """The vertices that the input names, but that no edge in service ends at.

    They are not in the graph. Only a build knows their demand, and so which of them are stranded.
    """

    labels: tuple[Label, ...] = ()
    columns: Columns = Columns()  # from the table of vertices
    with_edges: int = 0  # this many of the first have edges, which are all out of service


class Stranded(NamedTuple):
    """The stranded vertices, each with its demand in the user's unit."""

    labels: tuple[Label, ...] = ()
    demands: tuple[Number, ...] = ()

    @property
    def demand(self) -> Number:
        """That of all of them."""
        amounts = np.array(self.demands, float)
        return total(amounts, whole=not (amounts % 1).any())

    def plus(self, labels: list[Label], demands: list[Number]) -> "Stranded":
        """These and some more, with the greatest demand first."""
        both = zip((*self.labels, *labels), (*self.demands, *demands), strict=True)
        return Stranded(*zip(*sorted(both, key=lambda each: -each[1]), strict=True))
