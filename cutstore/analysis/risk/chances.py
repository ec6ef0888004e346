"""Each element's probability of being down, from the store and from what `risk` is given."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from cutstore.analysis.outages.outage import OutageFinder
from cutstore.errors import CutstoreWarning, InputError, quote
from cutstore.model.arrays import Floats
from cutstore.model.graph import edges_at
from cutstore.model.phrases import brief, plural
from cutstore.model.weights import to_probability
from cutstore.query.edge_finder import EdgeFinder
from cutstore.query.stored_graph import StoredGraph


def chances_of(
    stored: StoredGraph, edges: EdgeFinder, outages: OutageFinder, given: tuple[Any, Any, Any]
) -> Floats:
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
        outages.require_groups()
    elif place_of and kept is None:
        warnings.warn(
            f"The store has {plural(len(place_of), 'group')} of edges that fail together, but no "
            "probability for them, so the risk ignores them. Give one with --group-unavailability "
            "(groups=), or 0 to confirm this.",
            CutstoreWarning,
            stacklevel=3,
        )
    groups = None if kept is None else np.array([kept.get(name, 0.0) for name in place_of])
    by_edge = _merged(
        graph.unavailability, given[0], graph.edge_count, edges.rows, "unavailability"
    )
    live = (graph.weights > 0) & (graph.sources != graph.targets)
    missing = np.flatnonzero(np.isnan(by_edge) & live)
    if len(missing) and given[0] is not None:
        raise InputError(
            f"No probability is given for {len(missing):,} of the edges, such as "
            f"{brief(edges_at(graph, missing[:1]))}. Give every edge one; 0 if it cannot fail."
        )
    by_vertex = _merged(
        graph.vertex_unavailability, given[1], graph.vertex_count, stored.vertex, "vertices"
    )
    by_group = _merged(
        groups, given[2], len(place_of), lambda name: place_of[outages.group(name)], "groups"
    )
    return np.nan_to_num(np.concatenate((by_edge, by_vertex, by_group)))


def _merged(
    kept: Floats | None, given: Any, count: int, find: Callable[[Any], Any], option: str
) -> Floats:
    """NaN stands where there is no probability."""
    if given is not None and not hasattr(given, "items"):
        return np.full(count, to_probability(given, option))
    chances = np.full(count, np.nan) if kept is None else kept.copy()
    for name, chance in () if given is None else given.items():
        chances[find(name)] = to_probability(chance, f"The unavailability of {quote(name)}")
    return chances
