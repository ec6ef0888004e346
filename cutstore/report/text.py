"""The page's words. Everything here is plain text; the template escapes it."""

from collections.abc import Sequence

from cutstore.model.graph import Edge
from cutstore.model.labels import Label, in_order
from cutstore.model.phrases import plural, printable
from cutstore.model.weights import Number
from cutstore.query.cut import Cut
from cutstore.store import CutStore

_LONGEST_NAME = 40


def name(label: Label) -> str:
    """A label, visible and of bounded length."""
    text = printable(str(label))
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def number(value: Number) -> str:
    """A value or weight."""
    return f"{value:,}" if isinstance(value, int) and value < 10**15 else f"{value:,.9g}"


def edge_name(edge: Edge) -> str:
    """An edge by its ends."""
    return f"{name(edge.source)}–{name(edge.target)}"


def listed(items: Sequence[str], total: int) -> str:
    """Such as "a, b and c", or "a, b and 7 more"."""
    parts = [*items, f"{total - len(items):,} more"] if total > len(items) else list(items)
    return " and ".join([", ".join(parts[:-1]), parts[-1]]) if len(parts) > 1 else parts[0]


def side_of(cut: Cut, most: int) -> str:
    """Some of the vertices that a cut cuts off."""
    return listed([name(label) for label in in_order(cut.side)[:most]], cut.size)


def edges_of(cut: Cut, most: int) -> str:
    """Some of a cut's edges."""
    return listed([edge_name(edge) for edge in cut.edges[:most]], len(cut.edges))


def consequence(cut: Cut) -> str:
    """One sentence on a cut."""
    count = f"{plural(cut.size, 'vertex')}: " if cut.size > 1 else ""
    return f"Losing {edges_of(cut, 4)} cuts off {count}{side_of(cut, 4)}."


def overview(store: CutStore) -> str:
    """What the store shows of the network, and how surely."""
    info, least, bound = store.info(), number(store.min_cut_value), number(store.max_value)
    if info["weight"]:
        weakest = (
            f"The least weight whose loss splits this network is {least} ({name(info['weight'])})."
        )
    else:
        weakest = (
            f"Losing as few as {plural(int(store.min_cut_value), 'edge')} splits this network."
        )
        weakest = weakest.replace("as few as 1 edge", "a single edge")
    if not len(store):
        return f"{weakest} No cut lies within this store's bound of {bound}."
    kind = "minimal cut" if store.minimal else "cut"
    surety = "certified complete"
    if not store.certified:
        surety = f"sampled, with at most a {store.failure_probability:.2g} chance of a gap"
    return (
        f"{weakest} It has {plural(len(store), kind)} of value up to {bound}; the list is {surety}."
    )
