"""Each element's probability of being down, from the store and from what `risk` is given."""

import warnings
from functools import partial
from typing import Any

import numpy as np

from cutstore.build_options import ProbabilityOptions
from cutstore.errors import CutstoreWarning, InputError, flag
from cutstore.failures.risk.frame_column import by_frame_row
from cutstore.model.arrays import Floats
from cutstore.model.graph import edges_at
from cutstore.model.notes import raise_warnings
from cutstore.model.phrases import brief, plural
from cutstore.query.element_finder import ElementFinder
from cutstore.query.elements import KINDS, Elements
from cutstore.query.stored_graph import StoredGraph
from cutstore.roles.mappings import probabilities
from cutstore.roles.unavailability import as_unavailability


def chances_of(
    stored: StoredGraph,
    names: ElementFinder,
    options: ProbabilityOptions | None = None,
    **aliases: str,
) -> Floats:
    """The probability of each element, from the store and from the options of `risk`.

    One number serves all of a kind. A mapping overrides the store's own probabilities. A vertex or
    group that has none never fails, but if any edge has one then all need one. `aliases` has the
    other name of any option that the user gave by that name, for messages.
    """
    graph, given, called = stored.graph, {}, {}
    for kind in KINDS:
        option, given[kind], notes = as_unavailability(graph, kind, options or ProbabilityOptions())
        called[kind] = aliases.get(option, option)
        raise_warnings(notes, depth=1)
    edges, groups = given["edge"], given["group"]
    if all(each is None for each in given.values()) and not stored.has_probabilities:
        raise InputError(
            "The store has no probabilities. Give one for all edges, such as "
            f"{flag('unavailability', 0.001)}, or build it with {flag('unavailability')}."
        )
    if groups is not None:
        names.require_groups()
        if not (hasattr(groups, "items") or graph.group_rows):
            text = (
                f"The store has no groups, so {flag(called['group'])} is not used. A segment is "
                "down whenever one of its links is, so give the links their probabilities."
            )
            warnings.warn(text, CutstoreWarning, stacklevel=3)
    elif graph.group_unavailability is None and (count := len(graph.group_rows)):
        warnings.warn(
            f"The store has {plural(count, 'group')} of edges that fail together, but no "
            "probability for them, so the risk ignores them. Give one with "
            f"{flag('group_unavailability')}, or 0 to confirm this.",
            CutstoreWarning,
            stacklevel=3,
        )

    def merged(kind: str) -> Floats:
        """The store's probabilities of one kind, overridden by those given. NaN stands for none.

        A mapping goes by names. But a Series with the index of the DataFrame that the store was
        built from is a column of that frame, so its labels name rows and not edge ids.
        """
        chances = stored.elements.probabilities[stored.elements.spans[kind]]
        if (value := given[kind]) is None:
            return chances
        by_row = by_frame_row(stored, value) if kind == "edge" else None
        value, find = by_row or (value, partial(names.numbers, kind))
        chances, notes = probabilities(value, called[kind], kind, chances, find)
        for note in notes:
            warnings.warn(note.text, CutstoreWarning, stacklevel=4)
        return chances

    by_edge = merged("edge")
    missing = np.flatnonzero(np.isnan(by_edge) & graph.live)
    if len(missing) and edges is not None:
        raise InputError(
            f"No probability is given for {len(missing):,} of the edges, such as "
            f"{brief(edges_at(graph, missing[:1]))}. Give every edge one; 0 if it cannot fail."
        )
    by_vertex, by_group = merged("vertex"), merged("group")
    if stored.has_valves and not hasattr(groups, "items"):
        # A segment fails when one of its links does. Only by its name does it get a figure too.
        by_group = np.where(stored.elements.is_segment[stored.elements.spans["group"]], 0, by_group)
    chances = np.nan_to_num(np.concatenate((by_edge, by_vertex, by_group)))
    return _with_breaks(stored.elements, chances) if stored.has_valves else chances


def stored_chances(elements: Elements) -> Floats:
    """The probability of each element if nothing overrides the graph's own."""
    chances = np.nan_to_num(elements.probabilities)
    return chances if elements.graph.valves is None else _with_breaks(elements, chances)


def _with_breaks(elements: Elements, chances: Floats) -> Floats:
    """A segment is down whenever one of its links is, and then stands for them."""
    edges, groups = elements.spans["edge"], elements.spans["group"]
    with np.errstate(divide="ignore"):
        logs = np.log1p(-chances)
    np.add.at(logs, elements.segments[edges], logs[edges].copy())
    chances[edges], chances[groups] = 0, np.abs(np.expm1(logs[groups]))
    return chances


def either_name(**names: Any) -> tuple[str, Any]:
    """The name and the value of an option that has two names, of which only one may be given."""
    (first, value), (second, other) = names.items()
    if value is not None and other is not None:
        raise InputError(f"Both {first} and {second} are given. They mean the same, so give one.")
    return (first, value) if other is None else (second, other)
