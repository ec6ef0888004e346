"""Choosing the cuts that a page shows, out of perhaps millions."""

from collections.abc import Iterable
from typing import NamedTuple

from cutstore.query.cut import Cut, edge_rows
from cutstore.query.distinct_cuts import first_distinct
from cutstore.store import CutStore, outage_by_number, stored_graph

_LEADING, _OTHERS = 60, 10
_CANDIDATES = 2000
_SMALL_STORE, _CARRIED_CUTS, _CARRIED_ITEMS = 6000, 1500, 200_000


class Choice(NamedTuple):
    """The leading cuts are the worst losses if there is supply, and otherwise the weakest cuts."""

    leading: list[Cut]  # the top of that ranking, with no place missing
    others: list[Cut]  # the weakest if there is supply, and otherwise the most even
    thinned: bool  # near repeats are left out


def choose(store: CutStore) -> Choice:
    """The cuts to list. For a small store, the leading ones are all its minimal cuts."""
    supplied = stored_graph(store).has_supply
    first = list(_minimal(store, "lost" if supplied else "value"))
    thinned = len(store) > _LEADING
    leading = first_distinct(stored_graph(store), first, _LEADING) if thinned else first
    if store.families and not supplied:
        return Choice(leading, [], thinned)
    second = list(_minimal(store, "value" if supplied else "balance"))
    return Choice(leading, first_distinct(stored_graph(store), second, _OTHERS), thinned)


def carried(store: CutStore, drawn_whole: bool) -> list[Cut]:
    """The cuts that a search can show: all of a small store, or else the first ones."""
    order = "lost" if stored_graph(store).has_supply else "value"
    most = _CARRIED_CUTS if drawn_whole else 0
    limit = len(store) if len(store) <= _SMALL_STORE else most
    cuts, items = [], 0
    for cut in store.cuts(order=order, limit=limit):
        items += cut.size + len(edge_rows(cut))
        if items > _CARRIED_ITEMS:
            break
        cuts.append(cut)
    return cuts


def _minimal(store: CutStore, order: str) -> Iterable[Cut]:
    """The first minimal cuts. Their unions add nothing, and bridges make thousands of them."""
    for cut in store.cuts(order=order, limit=_CANDIDATES):
        sure = store.minimal or (cut.ratio < 2 and not store.separating)
        if sure or len(outage_by_number(store, edge_rows(cut).tolist()).islands) == 1:
            yield cut
