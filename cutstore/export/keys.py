"""Labels and ids as keys of typed columns: integers or text, and each its own."""

from collections import Counter

from cutstore.model.graph import Graph
from cutstore.model.labels import Label, Labels, as_word


def label_keys(labels: Labels) -> Labels:
    """The labels. Unless all are machine integers they are text, with tuples as JSON."""
    return _made_unique(list(map(_text, labels))) if isinstance(labels, list) else labels


def edge_keys(graph: Graph) -> Labels:
    """The ids. One that several edges share, as a multigraph's keys are, becomes `U-V #id`."""
    if not graph.shared_ids:
        return label_keys(graph.ids)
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
