"""Names as keys of typed columns: integers or text, and each its own."""

from collections import Counter
from functools import partial
from typing import Any

from cutstore.export.table import Column, Type
from cutstore.model.graph import Graph
from cutstore.model.labels import Label, Labels, as_word, pick
from cutstore.query.elements import Elements


class Keys(dict[str, Labels]):
    """By kind: the key of each element. They are worked out when they are first needed."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def __missing__(self, kind: str) -> Labels:
        graph = self._graph
        self[kind] = (
            _edge_keys(graph) if kind == "edge" else _label_keys(Elements(graph).names[kind])
        )
        return self[kind]

    def values_of(self, column: Column, cells: Any) -> list[Any]:
        """The cells of a column that is no list, as numbers, keys or text."""
        if column.type is Type.VALUE:
            return list(map(_text, cells))
        return column.values(cells, partial(pick, self[column.kind] if column.kind else []))


def _label_keys(labels: Labels) -> Labels:
    """The labels. Unless all are machine integers they are text, with tuples as JSON."""
    return _made_unique(list(map(_text, labels))) if isinstance(labels, list) else labels


def _edge_keys(graph: Graph) -> Labels:
    """The ids. One that several edges share, as a multigraph's keys are, becomes `U-V #id`."""
    if not graph.shared_ids:
        return _label_keys(graph.ids)
    return _made_unique(
        [
            f"{_text(source)}-{_text(target)} #{_text(name)}"
            if name in graph.shared_ids
            else _text(name)
            for source, target, _, name in graph.edges
        ]
    )


def _text(label: Label) -> str:
    return as_word(label).encode(errors="backslashreplace").decode()


def _made_unique(keys: list[str]) -> list[str]:
    """A repeat gets a number after it."""
    taken, uses = set(keys), Counter[str]()
    for at, key in enumerate(keys):
        uses[key] += 1
        if uses[key] > 1:
            while (fresh := f"{key} ({uses[key]})") in taken:
                uses[key] += 1
            taken.add(fresh)
            keys[at] = fresh
    return keys
