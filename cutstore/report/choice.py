"""Choosing the cuts that a page shows, out of perhaps millions."""

from collections.abc import Iterable
from typing import NamedTuple

from cutstore.query.cut import Cut, edge_rows
from cutstore.store import CutStore, outage_of_rows, stored_graph

_FIRST, _SECOND = 40, 20  # in the leading order, and in the other
_CANDIDATES = 1000
_SMALL_STORE, _SEARCHABLE_CUTS, _SEARCHABLE_VERTICES = 6000, 1500, 300_000


class Choice(NamedTuple):
    """The leading cuts are the worst losses if there is supply, and otherwise the weakest cuts."""

    leading: list[Cut]
    others: list[Cut]
    listed: list[Cut]  # both together, in the leading order
    thinned: bool  # near repeats are left out


def choose(store: CutStore) -> Choice:
    """The cuts to show. For a small store, those are all its minimal cuts."""
    supplied = stored_graph(store).has_supply
    first, second = (
        _minimal(store, order)
        for order in (("lost", "value") if supplied else ("value", "balance"))
    )
    thinned = len(store) > _FIRST + _SECOND
    leading = distinct(first, _FIRST) if thinned else list(first)
    others = distinct(second, _SECOND)
    listed = distinct([*leading, *others], _FIRST + _SECOND) if thinned else list(leading)
    listed.sort(key=lambda cut: (-cut.lost if supplied else 0, cut.id))
    return Choice(leading, others, listed, thinned)


def searchable(store: CutStore, drawn_whole: bool) -> list[Cut]:
    """The cuts that the page can search: all of a small store, or else the first ones."""
    order = "lost" if stored_graph(store).has_supply else "value"
    most = _SEARCHABLE_CUTS if drawn_whole else 0
    limit = len(store) if len(store) <= _SMALL_STORE else most
    cuts, vertices = [], 0
    for cut in store.cuts(order=order, limit=limit):
        vertices += cut.size
        if vertices > _SEARCHABLE_VERTICES:
            break
        cuts.append(cut)
    return cuts


def distinct(cuts: Iterable[Cut], count: int) -> list[Cut]:
    """The first `count` cuts, skipping any whose side mostly overlaps that of an earlier one.

    A small side within a far larger one is kept, unless both cuts are single edges.
    """
    kept: list[Cut] = []
    for cut in cuts:
        if not any(_repeats(cut, other) for other in kept):
            kept.append(cut)
            if len(kept) == count:
                break
    return kept


def _repeats(one: Cut, other: Cut) -> bool:
    small, large = sorted((one.size, other.size))
    spur = len(one.edges) == len(other.edges) == 1
    return 2 * len(one.side & other.side) > small and (spur or large <= 10 * small + 10)


def _minimal(store: CutStore, order: str) -> Iterable[Cut]:
    """The first minimal cuts. Their unions add nothing, and bridges make thousands of them."""
    for cut in store.cuts(order=order, limit=_CANDIDATES):
        sure = store.minimal or (cut.ratio < 2 and not store.separating)
        if sure or len(outage_of_rows(store, edge_rows(cut).tolist()).islands) == 1:
            yield cut
