"""A build's option for each edge's chance of being down, and the weights that follow from it."""

import re
from dataclasses import replace

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.text.column_names import plain
from cutstore.formats.text.numbers import looks_numeric
from cutstore.model.arrays import Floats
from cutstore.model.graph import Graph, edges_at, with_note
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import brief
from cutstore.model.weights import Quantity, to_probability
from cutstore.roles.cells import as_numbers, column

_LIKE_A_RATE = 0.2  # real links are down far less, but do fail about this often in a year


def with_unavailability(graph: Graph, given: Quantity) -> Graph:
    """`given` is one probability, or a column of them. 0.5 is a number, but "3" may be a column."""
    columns = graph.edge_columns
    numeric = not isinstance(given, str) or looks_numeric(given.partition("/")[0])
    if numeric and not (isinstance(given, str) and {given, f"column {given}"} & {*columns.names}):
        chances = np.full(graph.edge_count, to_probability(given, "unavailability"))
        return with_note(replace(graph, unavailability=chances), *_doubts(chances, None))

    def where(row: int) -> str:
        return f"Edge {brief(edges_at(graph, np.array([row])))}"

    chances = as_numbers(column(columns, given, "unavailability"), columns, "unavailability", where)
    for row in np.flatnonzero(~((chances >= 0) & (chances <= 1)))[:1].tolist():
        fault = "nothing" if np.isnan(chances[row]) else f"{chances[row]:g}"
        raise InputError(
            f"{where(row)} has {fault} in {quote(given)}. Give every edge a probability from 0 to "
            "1; 0 if it cannot fail."
        )
    return with_note(replace(graph, unavailability=chances), *_doubts(chances, str(given)))


def _doubts(chances: Floats, name: str | None) -> list[Note]:
    """Availabilities and yearly rates also lie between 0 and 1, and would give a wrong risk."""
    subject = "The unavailability" + f" {quote(name)}" * bool(name)
    words = plain(name or "")
    if re.search("(?<!un)(?<!non)avail|uptime|(?<!un)reliab", words) or np.median(chances) >= 0.9:
        return [
            warning(
                f"{subject} looks like an availability, but is read as the probability of being "
                "down. If it is one, give 1 minus it."
            )
        ]
    if re.search("(?<!forcedoutage)rate|freq|year|annual|peryr|lambda|λ", words):
        return [
            warning(
                f"{subject} looks like a number of failures a year, but is read as the probability "
                "of being down. If it is one, give it times the hours of repair, divided by 8,760."
            )
        ]
    if name and np.median(chances) >= _LIKE_A_RATE:
        return [
            warning(
                f"{subject} means that the median edge is down {np.median(chances):.0%} of the "
                "time. Check that it is no availability, and no number of failures a year."
            )
        ]
    return []


def weighted_by_chance(graph: Graph) -> Graph:
    """Under the weights −ln p, the likely cuts are the small ones."""
    if graph.unavailability is None:
        raise InputError(
            "--min-probability (min_probability=) needs each edge's chance of being down. Give it "
            "with --unavailability (unavailability=)."
        )
    with np.errstate(divide="ignore"):
        weights = np.where(graph.weights > 0, np.abs(np.log(graph.unavailability)), 0)
    if graph.weight_name:
        graph = with_note(graph, Note(f"The weights {quote(graph.weight_name)} are not used."))
    if always := np.count_nonzero(graph.unavailability == 1):
        graph = with_note(
            graph, Note(f"Edges that are always down, and so have weight 0: {always:,}.")
        )
    return replace(graph, weights=weights, whole=False, weight_name="−ln(unavailability)")
