"""What a listing of cuts leaves out, and why one is empty. It goes to standard error."""

import math
from typing import Any

from cutstore.cli.output import remark
from cutstore.errors import shell_word
from cutstore.model.phrases import plural
from cutstore.query.scope import REPEATED_CUTS, limits_of
from cutstore.store import CutStore, stored_graph


def explain_cuts(store: CutStore, filters: dict[str, Any], empty: bool, by_loss: bool) -> None:
    """For the cuts that pass these filters. A ranking by loss could pass for the worst cases."""
    stored = stored_graph(store)
    if empty:
        remark(_why_none(store, filters))
    elif by_loss or store.separating or store.families or stored.has_limits or stored.has_valves:
        explain_scope(store)
    if filters.get("distinct") and not empty:
        remark(REPEATED_CUTS)


def explain_scope(store: CutStore) -> None:
    """For an answer that rests on all the stored cuts."""
    for limit in limits_of(stored_graph(store)):
        remark(limit)


def _why_none(store: CutStore, filters: dict[str, Any]) -> str:
    bound, pair = store.max_value, filters.get("separating")
    if store.min_cut_value == math.inf:
        return "The store has no cuts, because no failure of edges can cut anything off."
    if not len(store):
        return (
            f"The store has no cuts: its bound, {bound}, is below the minimum cut, "
            f"{store.min_cut_value}."
        )
    if pair is not None and next(store.cuts(separating=pair), None) is None:
        cause = f"Their minimum cut is above the store's bound of {bound}"
        if store.supply or store.separating:
            cause += ", or is not of the kind that this store holds"
        return (
            f"No stored cut separates {pair[0]} from {pair[1]}. {cause}. To store their "
            f"bottlenecks, use build-index with --separating {' '.join(map(shell_word, pair))}."
        )
    return (
        f"No stored cut passes the filters. The store has {plural(len(store), 'cut')}, and none "
        f"above {bound}."
    )
