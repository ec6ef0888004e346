"""One row of the ranking of edges."""

from dataclasses import dataclass

from cutstore.model.graph import Edge
from cutstore.model.weights import Number
from cutstore.query.cut import Cut


@dataclass(frozen=True)
class CriticalEdge:
    """An edge, the smallest stored cut that it lies in, and the number that it lies in."""

    edge: Edge
    cut: Cut
    count: int

    @property
    def value(self) -> Number:
        """The value of that smallest cut."""
        return self.cut.value
