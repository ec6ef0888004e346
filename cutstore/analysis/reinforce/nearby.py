"""The candidates if none are given: open ties, and links between vertices that lie close."""

from typing import NamedTuple

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.options import flag
from cutstore.model.arrays import Array, Floats, Int64s, groups
from cutstore.model.graph import Graph, pair_keys
from cutstore.model.labels import as_list
from cutstore.model.notes import Note, counted, warning
from cutstore.model.places import UNITS, are_degrees, distances, has_place, look_drawn, nearest
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.graph_arrays import load_left_out

_NEIGHBOURS = 6
_WITHOUT_ZONES = ("0.1.0", "0.2.0", "0.3.0")
_GIVE_A_TABLE = "Give a table of links with the columns from, to and cost."


class Candidates(NamedTuple):
    """Links by their ends' numbers."""

    sources: Int64s
    targets: Int64s
    costs: Floats
    notes: list[Note]
    ties: dict[int, str]  # by row: the id of the open edge that the candidate is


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
        notes = [*_notes_on_offers(graph, len(new), unit), *notes]
    elif ties:
        text = f"The store has no coordinates, so only its open edges were offered. {_GIVE_A_TABLE}"
        notes = [warning(text)]
    else:
        raise InputError(
            "There are no candidates, and the store has no coordinates to make them from. "
            + _GIVE_A_TABLE
        )
    if stored.file.facts["version"] in _WITHOUT_ZONES:
        text = (
            "This store was built before voltage levels, pressure zones and open edges were "
            "recorded, so the offers ignore them. If the network has any, build it again."
        )
        notes.append(warning(text))
    notes += counted({"Open edges, which were offered at no cost": len(ties)})
    return Candidates(*np.divmod(keys, count), costs, notes, dict(enumerate(ties.values())))


def _unit_of(graph: Graph, stated: str | None) -> tuple[str, list[Note]]:
    assert graph.coordinates is not None
    if stated == "degrees" and (np.abs(graph.coordinates) > (360, 90)).any():
        raise InputError("The coordinates are too large for degrees. State another unit.")
    if stated is not None or not are_degrees(graph):
        return stated or "drawing", []
    remedy = f"If they are not, state their unit with {flag('coordinate_unit')}."
    if look_drawn(graph):
        text = "The coordinates look like those of a diagram, but were taken for degrees."
        return "degrees", [warning(f"{text} {remedy}")]
    return "degrees", [Note(f"The coordinates were taken for longitude and latitude. {remedy}")]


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
    where = "" if graph.zones is None else " in its voltage level or pressure zone"
    text = (
        f"No candidates were given, so each vertex was offered a link to each of its {_NEIGHBOURS} "
        f"nearest vertices{where} that it has none to: {count:,} in all. A link's cost is its "
        f"straight length in {UNITS[unit]}."
    )
    none = (
        f"No new link was offered: each vertex has one to all its nearest{where}. {_GIVE_A_TABLE}"
    )
    unplaced = int(np.count_nonzero(~has_place(graph)))
    missing = counted({"Vertices with no coordinates, which got no offer": unplaced})
    return [Note(text) if count else warning(none), *missing]
