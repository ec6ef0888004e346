"""Each element's probability of being down, from the store and from what `risk` is given."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from cutstore.analysis.risk.frame_column import by_frame_row
from cutstore.errors import CutstoreWarning, InputError, quote
from cutstore.model.arrays import Floats
from cutstore.model.graph import edges_at
from cutstore.model.labels import Label
from cutstore.model.notes import Note
from cutstore.model.phrases import brief, plural
from cutstore.model.weights import to_probability
from cutstore.query.element_finder import ElementFinder
from cutstore.query.stored_graph import StoredGraph
from cutstore.roles.mappings import Entry, matched, require_one_each

_Matches: TypeAlias = tuple[list[Entry[Any]], list[Note]]


def chances_of(stored: StoredGraph, names: ElementFinder, given: tuple[Any, Any, Any]) -> Floats:
    """By element, from what is `given` for the edges, the vertices and the groups.

    One number serves all of a kind. A mapping overrides the store's own probabilities. A vertex or
    group that has none never fails, but if any edge has one then all need one.
    """
    graph, place_of = stored.graph, {name: at for at, name in enumerate(stored.groups)}
    if all(each is None for each in given) and not stored.has_probabilities:
        raise InputError(
            "The store has no probabilities. Give one for all edges, such as --unavailability "
            "0.001 or store.risk(0.001), or build it with --unavailability."
        )
    kept = graph.group_unavailability
    if given[2] is not None:
        names.require_groups()
    elif place_of and kept is None:
        warnings.warn(
            f"The store has {plural(len(place_of), 'group')} of edges that fail together, but no "
            "probability for them, so the risk ignores them. Give one with --group-unavailability "
            "(groups=), or 0 to confirm this.",
            CutstoreWarning,
            stacklevel=3,
        )
    groups = None if kept is None else np.array([kept.get(name, 0.0) for name in place_of])

    def match_edges() -> _Matches:
        by_row = by_frame_row(stored, given[0])
        return by_row or _by_name(given[0], names.edges.rows, "unavailability", "edge")

    def match_vertices() -> _Matches:
        return _by_name(given[1], partial(names.numbers, "vertex"), "vertices", "vertex")

    def match_groups() -> _Matches:
        return _by_name(given[2], partial(names.numbers, "group"), "groups", "group")

    by_edge = _merged(
        graph.unavailability, given[0], graph.edge_count, match_edges, "unavailability"
    )
    missing = np.flatnonzero(np.isnan(by_edge) & graph.live)
    if len(missing) and given[0] is not None:
        raise InputError(
            f"No probability is given for {len(missing):,} of the edges, such as "
            f"{brief(edges_at(graph, missing[:1]))}. Give every edge one; 0 if it cannot fail."
        )
    by_vertex = _merged(
        graph.vertex_unavailability, given[1], graph.vertex_count, match_vertices, "vertices"
    )
    by_group = _merged(groups, given[2], len(place_of), match_groups, "groups")
    return np.nan_to_num(np.concatenate((by_edge, by_vertex, by_group)))


def _merged(
    kept: Floats | None, given: Any, count: int, match: Callable[[], _Matches], option: str
) -> Floats:
    """NaN stands where there is no probability. `match` is called if `given` is a mapping."""
    if isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.ndim):
        raise InputError(
            f"{option} takes no {type(given).__name__}, because its order could be mistaken. Give "
            "one probability for all, or a dict or a Series by name."
        )
    if given is not None and not hasattr(given, "items"):
        return np.full(count, to_probability(given, option))
    chances = np.full(count, np.nan) if kept is None else kept.copy()
    entries, notes = ([], []) if given is None else match()
    for place, name, chance in entries:
        chances[place] = to_probability(chance, f"The unavailability of {quote(name)}")
    for note in notes:
        warnings.warn(note.text, CutstoreWarning, stacklevel=4)
    return chances


def _by_name(given: Any, find: Callable[[Label], Any], option: str, kind: str) -> _Matches:
    require_one_each(given, option)
    return matched(given, find, option, kind)
