"""Distances between vertices that have coordinates."""

from importlib.util import find_spec

import numpy as np

from cutstore.errors import optional
from cutstore.model.arrays import Array, Flags, Floats
from cutstore.model.graph import Graph

UNITS = {  # of coordinates, with the unit of the distances between them
    "degrees": "kilometres",
    "m": "metres",
    "km": "kilometres",
    "ft": "feet",
    "mi": "miles",
    "drawing": "the units of the coordinates",
}
METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "mi": 1609.344}  # in each unit of length
_EARTH_KILOMETRES = 6371.0  # its mean radius
_REGION_DEGREES = 3  # about 300 km
_OPEN_SEA_DEGREES = 5  # there is hardly any land this near to (0, 0)
_PAIRS_AT_ONCE = 2**22


def has_place(graph: Graph) -> Flags:
    """By vertex: whether it has coordinates. The graph must have some."""
    assert graph.coordinates is not None
    return np.asarray(np.isfinite(graph.coordinates).all(axis=1))


def are_degrees(graph: Graph) -> bool:
    """Whether its coordinates could be longitudes and latitudes. No format says so reliably.

    Water networks are often drawn freely on a sheet about 100 wide, so their size decides too.
    """
    assert graph.coordinates is not None
    points = graph.coordinates[has_place(graph)]
    too_wide = graph.declared.local and np.ptp(points, axis=0).max() > _REGION_DEGREES
    return not (too_wide or (np.abs(points) > (180, 90)).any())


def look_drawn(graph: Graph) -> bool:
    """Whether its coordinates lie on a coarse grid, or as degrees would put a vertex far at sea."""
    assert graph.coordinates is not None
    points = graph.coordinates[has_place(graph)]
    at_sea = (np.abs(points) < _OPEN_SEA_DEGREES).all(axis=1)
    return bool(at_sea.any() or not (points % 0.25).any())


def distances(ones: Floats, others: Floats, degrees: bool) -> Floats:
    """Row by row: kilometres along the globe, or else straight in the points' own units."""
    if degrees:
        ones, others = _on_the_globe(ones), _on_the_globe(others)
    straight: Floats = np.linalg.norm(ones - others, axis=1)
    return 2 * _EARTH_KILOMETRES * np.arcsin(np.minimum(straight / 2, 1)) if degrees else straight


def nearest(points: Floats, count: int, degrees: bool) -> Array:
    """For each point the `count` nearest, itself included. Without SciPy it compares all pairs."""
    points = _on_the_globe(points) if degrees else points
    if find_spec("scipy") is not None:
        found: Array = optional("scipy.spatial", "This").KDTree(points).query(points, count)[1]
        return found.reshape(len(points), count)
    blocks = np.array_split(points, len(points) ** 2 // _PAIRS_AT_ONCE + 1)
    squares = (((block[:, np.newaxis] - points) ** 2).sum(axis=2) for block in blocks)
    return np.vstack([np.argpartition(each, count - 1, axis=1)[:, :count] for each in squares])


def _on_the_globe(points: Floats) -> Floats:
    east, north = np.radians(points).T
    return np.column_stack(
        (np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north))
    )
