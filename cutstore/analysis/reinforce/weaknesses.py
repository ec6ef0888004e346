"""What it is worth to cross each stored cut with a link that never fails."""

import numpy as np

from cutstore.algorithms.crossings import crossing_sums
from cutstore.model.arrays import Floats
from cutstore.model.notes import Note, warning
from cutstore.query.scope import SEPARATE_PLACES, limits_of
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch


def worths(stored: StoredGraph, cuts: Batch) -> Floats:
    """The demand on its side, times its probability if the edges have probabilities."""
    graph = stored.graph
    lost: Floats = stored.scale.amounts(stored.table.lost_units(cuts)).astype(float)
    if graph.unavailability is None:
        return lost
    with np.errstate(divide="ignore"):
        logarithms = np.where(graph.live, np.log(graph.unavailability), 0)
    ends = stored.node_of[graph.sources], stored.node_of[graph.targets]
    expected: Floats = lost * np.exp(
        crossing_sums(stored.forest, cuts.records, *ends, logarithms)[0]
    )
    return expected


def notes_on_worth(stored: StoredGraph) -> list[Note]:
    """What the gains mean, and what they leave out."""
    graph, bound = stored.graph, stored.file.facts["max_value"]
    worth = "the demand that it loses" if graph.unavailability is None else "its expected loss"
    notes = [
        Note(
            f"A cut is worth {worth}. Cuts overlap, so a gain can count the same demand several "
            f"times. Only the stored cuts count, which go up to the value {bound}. New links are "
            "taken never to fail."
        )
    ]
    if graph.vertex_unavailability is not None or graph.group_unavailability is not None:
        text = (
            "The choice and the gains do not count the outages of vertices and groups. Where those "
            "cause much of the risk, other links can help more. To weigh a link against them, "
            "offer it alone and compare the expected loss before and after."
        )
        notes.append(warning(text))
    return notes + [Note(limit) for limit in limits_of(stored) if limit != SEPARATE_PLACES]
