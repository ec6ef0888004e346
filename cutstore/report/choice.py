"""Choosing the cuts that a page shows, out of perhaps millions."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.places import Places
from cutstore.model.ragged import Ragged
from cutstore.query.cut import Cut, edge_rows, side_vertices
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
    orders = ("lost", "value") if supplied else ("value", "value" if store.families else "balance")
    first, second = (_minimal(store, order) for order in orders)
    thinned = len(store) > _FIRST + _SECOND
    leading = distinct(store, first, _FIRST) if thinned else list(first)
    others = distinct(store, second, _SECOND)
    listed = distinct(store, [*leading, *others], _FIRST + _SECOND) if thinned else list(leading)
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


def distinct(store: CutStore, cuts: Iterable[Cut], count: int) -> list[Cut]:
    """The first `count` cuts at different places."""
    places = Places(stored_graph(store).vertex_count)

    def is_new(cut: Cut) -> bool:
        side = Ragged(np.array([0, cut.size]), side_vertices(cut))
        return bool(places.fresh(side, np.array([len(cut.edges) == 1]))[0])

    return list(islice(filter(is_new, cuts), count))


def _minimal(store: CutStore, order: str) -> Iterable[Cut]:
    """The first minimal cuts. Their unions add nothing, and bridges make thousands of them."""
    for cut in store.cuts(order=order, limit=_CANDIDATES):
        sure = store.minimal or (cut.ratio < 2 and not store.separating)
        if sure or len(outage_of_rows(store, edge_rows(cut).tolist()).islands) == 1:
            yield cut
