"""One row of the ranking of edges."""

from dataclasses import dataclass

from cutstore.model.graph import Edge
from cutstore.model.weights import Number
from cutstore.query.cut import Cut


@dataclass(frozen=True)
class CriticalEdge:
    """An edge, and of the stored cuts that it lies in the smallest, their number and the worst."""

    edge: Edge
    cut: Cut
    count: int
    worst: Cut | None = None  # by what it loses

    @property
    def value(self) -> Number:
        """The value of that smallest cut."""
        return self.cut.value

    @property
    def lost(self) -> Number:
        """The most that one of its cuts loses."""
        return (self.worst or self.cut).lost
