"""The things that can fail, numbered in one sequence: the edges, the vertices, and the groups."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.model.arrays import Array, Flags, prefix_sums
from cutstore.model.graph import Graph, edge_names
from cutstore.model.labels import Label, Labels, pick
from cutstore.model.ragged import Ragged

PLURALS = {"edge": "edges", "vertex": "vertices", "group": "groups"}
KINDS = tuple(PLURALS)


class Elements:
    """The numbering of one store."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.names: dict[str, Labels] = {
            "edge": graph.ids,
            "vertex": graph.labels,
            "group": list(graph.group_rows),
        }
        starts = prefix_sums(np.array(list(map(len, self.names.values())))).tolist()
        self.spans = {kind: slice(*starts[at : at + 2]) for at, kind in enumerate(KINDS)}
        self.count: int = starts[-1]

    def of_kinds(self, kinds: Iterable[str]) -> Flags:
        """By element: whether it is of one of these kinds."""
        flags = np.zeros(self.count, bool)
        for kind in kinds:
            flags[self.spans[kind]] = True
        return flags

    def only(self, kind: str, sets: Ragged) -> Ragged:
        """Each set's members of one kind, by their numbers within that kind."""
        span = self.spans[kind]
        own = (span.start <= sets.items) & (sets.items < span.stop)
        return Ragged(prefix_sums(own)[sets.offsets], sets.items[own] - span.start)

    def named(self, element: int) -> tuple[str, Label]:
        """Its kind and its name. An edge's name is as in `edge_names`."""
        kind = next(kind for kind, span in self.spans.items() if element < span.stop)
        number: Array = np.array([element - self.spans[kind].start])
        names = (
            edge_names(self._graph, number) if kind == "edge" else pick(self.names[kind], number)
        )
        return kind, names[0]


def checked_kinds(given: Any) -> list[str]:
    """One kind or several, as a list."""
    kinds = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not kinds or any(not isinstance(kind, str) or kind not in KINDS for kind in kinds):
        raise InputError(
            f"The kind is {quote(given)}. Give one of: vertex, group, edge; or a list."
        )
    return list(dict.fromkeys(kinds))
