"""Labels and ids as keys of typed columns: integers or text, and each its own."""

from collections import Counter

import numpy as np

from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import Label, Labels, as_word


def label_keys(labels: Labels) -> Labels:
    """The labels. Unless all are machine integers they are text, with tuples as JSON."""
    return _made_unique(list(map(_text, labels))) if isinstance(labels, list) else labels


def edge_keys(graph: Graph) -> Labels:
    """The ids. One that several edges share, as a multigraph's keys are, becomes `U-V #id`."""
    ids = graph.ids
    if not isinstance(ids, list) and len(np.unique(ids)) == len(ids):
        return ids
    edges = edges_at(graph, np.arange(graph.edge_count))
    uses = Counter(edge.id for edge in edges)
    return _made_unique(
        [
            _text(name) if uses[name] == 1 else f"{_text(source)}-{_text(target)} #{_text(name)}"
            for source, target, _, name in edges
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
