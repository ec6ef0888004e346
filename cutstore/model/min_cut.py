"""The result of `cutstore.min_cut`."""

from dataclasses import dataclass

from cutstore.model.graph import Edge
from cutstore.model.labels import Label
from cutstore.model.phrases import plural
from cutstore.model.weights import Number


@dataclass(frozen=True, repr=False)
class MinCut:
    """A minimum cut: its value, its smaller side (or a pair's second side), and its edges."""

    value: Number
    side: frozenset[Label]
    edges: tuple[Edge, ...]

    def __repr__(self) -> str:
        edges = plural(len(self.edges), "edge")
        return f"<MinCut: value {self.value}, side of {len(self.side):,}, {edges}>"
