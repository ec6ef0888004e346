"""Each edge's chance of being down, from what `CutStore.risk` is given."""

from typing import Any

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.model.arrays import Floats
from cutstore.model.graph import Graph, edges_at
from cutstore.model.phrases import brief
from cutstore.model.weights import to_probability
from cutstore.query.edge_finder import EdgeFinder


def chances_of(graph: Graph, edges: EdgeFinder, given: Any) -> Floats:
    """One number serves all edges. A mapping overrides what the store was built with."""
    if given is not None and not hasattr(given, "items"):
        return np.full(graph.edge_count, to_probability(given, "unavailability"))
    if given is None and graph.unavailability is None:
        raise InputError(
            "The store has no probabilities. Give one for all edges, such as --unavailability "
            "0.001 or store.risk(0.001), or build it with --unavailability."
        )
    known = graph.unavailability
    chances = np.full(graph.edge_count, np.nan) if known is None else known.copy()
    for edge, chance in () if given is None else given.items():
        chances[edges.rows(edge)] = to_probability(chance, f"The unavailability of {quote(edge)}")
    missing = np.flatnonzero(
        np.isnan(chances) & (graph.weights > 0) & (graph.sources != graph.targets)
    )
    if len(missing):
        raise InputError(
            f"No probability is given for {len(missing):,} of the edges, such as "
            f"{brief(edges_at(graph, missing[:1]))}. Give every edge one; 0 if it cannot fail."
        )
    return np.nan_to_num(chances)
