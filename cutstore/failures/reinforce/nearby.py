"""The candidates if none are given: open ties, and links between vertices that lie close."""

from typing import NamedTuple

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.model.arrays import Array, Floats, Int64s, groups
from cutstore.model.graph import Graph, pair_keys
from cutstore.model.labels import as_list
from cutstore.model.notes import Note, counted, warning
from cutstore.model.places import (
    METRES,
    UNITS,
    are_degrees,
    distances,
    has_place,
    look_drawn,
    nearest,
)
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.graph_arrays import load_left_out

_NEIGHBOURS = 6
_FARTHEST = 1e150  # the square of a distance must fit a float
_LEAST_DETOUR, _MOST_DETOUR = 0.8, 2.5  # of a real edge; a metre is 3.3 feet
_WITHOUT_ZONES = ("0.1.0", "0.2.0", "0.3.0")
_GIVE_A_TABLE = "Give a table of links with the columns from, to and cost."


class Candidates(NamedTuple):
    """Links by their ends' numbers."""

    sources: Int64s
    targets: Int64s
    costs: Floats
    notes: list[Note]
    ties: dict[int, str]  # by row: the id of the open edge that the candidate is
    cost_unit: str = ""  # if the costs are straight lengths


def open_ties(stored: StoredGraph) -> dict[tuple[int, int], str]:
    """The id of each edge that the build left out, by its two ends with the lower number first.

    An edge is skipped if one of its ends was left out too, or if another edge joins the same ends.
    """
    graph, count, ties = stored.graph, stored.vertex_count, {}
    if not (edges := load_left_out(stored.file).edges):
        return {}
    number = {str(label): at for at, label in enumerate(as_list(graph.labels))}
    joined = set(pair_keys(graph).tolist())
    for *ends, name in reversed(edges):
        low, high = sorted(number.get(str(end), -1) for end in ends)
        if 0 <= low < high and low * count + high not in joined:
            ties[low, high] = str(name)
    return ties


def nearby(stored: StoredGraph, unit: str | None) -> Candidates:
    """The ties come first, and cost nothing. No candidate leaves its zone."""
    graph, count = stored.graph, stored.vertex_count
    if unit is not None and unit not in UNITS:
        choices = ", ".join(UNITS)
        raise InputError(f"{flag('coordinate_unit')} is {quote(unit)}. Give one of: {choices}.")
    zones = np.zeros(count, np.int64) if graph.zones is None else graph.zones
    ties = {u * count + v: tie for (u, v), tie in open_ties(stored).items() if zones[u] == zones[v]}
    keys, costs = np.array(list(ties), np.int64), np.zeros(len(ties))
    if graph.coordinates is not None:
        unit, notes = _unit_of(graph, unit)
        new = np.setdiff1d(_near_pairs(graph, zones, unit), np.append(pair_keys(graph), keys))
        ones, others = (graph.coordinates[each] for each in np.divmod(new, count))
        keys = np.append(keys, new)
        costs = np.append(costs, distances(ones, others, unit == "degrees"))
        notes = [*_notes_on_offers(graph, len(new), unit), *notes, *_doubts_of_unit(graph, unit)]
    elif ties:
        text = f"The store has no coordinates, so only its open edges were offered. {_GIVE_A_TABLE}"
        notes = [warning(text)]
    else:
        raise InputError(
            "There are no candidates, and the store has no coordinates to make them from. "
            f"{_GIVE_A_TABLE} Or build again with {flag('vertices')}, a table with the columns lon "
            "and lat."
        )
    if stored.file.facts["version"] in _WITHOUT_ZONES:
        text = (
            "This store was built before voltage levels, pressure zones and open edges were "
            "recorded, so the offers ignore them. If the network has any, build it again."
        )
        notes.append(warning(text))
    notes += counted({"Open edges, which were offered at no cost": len(ties)})
    cost_unit = "" if graph.coordinates is None else UNITS[str(unit)]
    return Candidates(
        *np.divmod(keys, count), costs, notes, dict(enumerate(ties.values())), cost_unit
    )


def _unit_of(graph: Graph, stated: str | None) -> tuple[str, list[Note]]:
    """The stated unit of the coordinates, or else a guess, with a note if that is degrees."""
    assert graph.coordinates is not None
    if stated == "degrees" and (np.abs(graph.coordinates) > (360, 90)).any():
        raise InputError("The coordinates are too large for degrees. State another unit.")
    if (np.abs(graph.coordinates[has_place(graph)]) > _FARTHEST).any():
        raise InputError("The coordinates are too large to measure distances. Scale them down.")
    if stated is not None or not are_degrees(graph):
        return stated or "drawing", []
    remedy = f"If they are not, state their unit with {flag('coordinate_unit')}."
    if look_drawn(graph):
        text = "The coordinates look like those of a diagram, but were taken for degrees."
        return "degrees", [warning(f"{text} {remedy}")]
    return "degrees", [
        Note(
            "The coordinates were taken for longitude and latitude, which "
            f"{flag('coordinate_unit')} overrules."
        )
    ]


def _doubts_of_unit(graph: Graph, unit: str) -> list[Note]:
    """Warns if, in this unit, the edges' ends lie too far or too near for the edges' lengths."""
    if graph.lengths is None or graph.coordinates is None or unit == "drawing":
        return []
    ends = graph.coordinates[graph.sources], graph.coordinates[graph.targets]
    straight = distances(*ends, unit == "degrees") * METRES["km" if unit == "degrees" else unit]
    known = (straight > 0) & (graph.lengths > 0)
    detour = float(np.median(graph.lengths[known] / straight[known])) if known.any() else 1
    if _LEAST_DETOUR <= detour <= _MOST_DETOUR:
        return []
    text = (
        f"With coordinates in {unit}, the input's lengths are typically {detour:.3g} times the "
        f"straight distance between an edge's ends, so the costs may be wrong by about that much. "
        f"Check {flag('coordinate_unit')}."
    )
    return [warning(text)]


def _near_pairs(graph: Graph, zones: Array, unit: str) -> Int64s:
    """As `pair_keys`: each vertex that has a place, with the nearest ones in its zone."""
    assert graph.coordinates is not None
    placed = np.flatnonzero(has_place(graph))
    keys = [np.zeros(0, np.int64)]
    for _, rows in groups(zones[placed]):
        own, most = placed[rows, np.newaxis], min(_NEIGHBOURS + 1, len(rows))
        others = placed[rows][nearest(graph.coordinates[placed[rows]], most, unit == "degrees")]
        pairs = np.minimum(own, others) * graph.vertex_count + np.maximum(own, others)
        keys.append(pairs[own != others])
    return np.concatenate(keys)


def _notes_on_offers(graph: Graph, count: int, unit: str) -> list[Note]:
    """Says which candidates were made up because none were given, and which vertices got none."""
    where = "" if graph.zones is None else " in its voltage level or pressure zone"
    text = (
        f"No candidates were given, so each vertex was offered a link to each of its {_NEIGHBOURS} "
        f"nearest vertices{where} that it has none to: {count:,} in all, each at the cost of "
        f"its straight length in {UNITS[unit]}."
    )
    none = (
        f"No new link was offered: each vertex has one to all its nearest{where}. {_GIVE_A_TABLE}"
    )
    unplaced = int(np.count_nonzero(~has_place(graph)))
    missing = counted({"Vertices with no coordinates, which got no offer": unplaced})
    return [Note(text) if count else warning(none), *missing]
