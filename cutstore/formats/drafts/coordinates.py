"""The vertices' coordinates. Invalid ones are ignored, and are no reason to refuse a graph."""

from typing import Any

import numpy as np

from cutstore.formats.drafts.draft import Draft
from cutstore.formats.text.column_names import AXES, plain
from cutstore.model.arrays import Floats
from cutstore.model.columns import Columns, each_row


def coordinates_in(vertices: Columns) -> Floats | None:
    """The coordinates in the column `pos`, or in a pair of columns such as `lon` and `lat`."""
    named = {plain(name): name for name in vertices.names}

    def cells(name: str) -> list[Any]:
        return [each_row(cell)[0] for cell in vertices[named[name]]]

    choices = [
        list(zip(cells(x), cells(y), strict=True)) for x, y in AXES if x in named and y in named
    ]
    for pairs in ([cells("pos")] if "pos" in named else []) + choices:
        points = _usable(np.array(list(map(_point, pairs))).reshape(-1, 2))
        if points is not None:
            return points
    return None


def as_coordinate(cell: Any) -> float:
    """The number, or NaN."""
    try:
        return float(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def is_default_position(*coordinates: float) -> bool:
    """Whether this is (0, 0), where PyPSA and WNTR put a vertex that was never placed."""
    return not any(coordinates)


def _point(pair: Any) -> tuple[float, float]:
    try:
        x, y = pair
    except (TypeError, ValueError):
        return np.nan, np.nan
    return as_coordinate(x), as_coordinate(y)


def place_ends(draft: Draft, points: Floats) -> None:
    """Gives the vertices the coordinates that each edge's row has for its two ends."""
    placed = np.full((len(draft.labels), 2), np.nan)
    for ends, columns in ((draft.sources, points[:, :2]), (draft.targets, points[:, 2:])):
        known = np.isfinite(columns).all(axis=1)
        placed[ends[known]] = columns[known]
    draft.coordinates = _usable(placed)


def _usable(points: Floats) -> Floats | None:
    """The vertices' coordinates if most have them, with NaN for the others.

    If several are at (0, 0), they count as missing, since PyPSA and WNTR use that as a default.
    """
    known = np.isfinite(points).all(axis=1)
    at_origin = (points == 0).all(axis=1)
    if np.count_nonzero(at_origin) > 1:
        known &= ~at_origin
    points[~known] = np.nan
    return points if known.any() and known.mean() >= 0.5 else None
