"""Where the edges run: their bends, and their lengths, which can show a wrong unit."""

import math
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.text.column_names import columns_named, plain
from cutstore.model.graph import Graph
from cutstore.model.places import METRES
from cutstore.roles.cells import as_numbers

_LENGTH = re.compile(f"(?:length|len|distance|dist)({'|'.join(METRES)})?")
_LINE_STRING = re.compile(r"LINESTRING\s*(?:ZM?|M)?\s*\((.*)\)", re.IGNORECASE | re.DOTALL)
_GREATEST_MISS = 0.5  # of a line's length, between its ends and its edge's vertices


def with_bends(graph: Graph) -> Graph:
    """The graph with the bends that its input declares, or else those of its edges' `geometry`."""
    columns = graph.edge_columns
    if graph.coordinates is None:
        return graph
    if graph.declared.bends in columns.names:
        lines = columns[graph.declared.bends]
    elif found := columns_named(columns.names, ["geometry"]):
        lines = list(map(_inner_points, columns[found[0]], graph.coordinates[graph.ends].tolist()))
    else:
        return graph
    bends = [
        tuple((float(x), float(y)) for x, y in points or () if math.isfinite(x + y))
        for points in lines
    ]
    return replace(graph, bends=bends) if any(bends) else graph


def _inner_points(line: object, ends: list[list[float]]) -> list[tuple[float, float]]:
    """The points of a line between its ends, in order from the edge's source.

    A line that does not end near the edge's vertices is in other coordinates, and has none.
    """
    if len(points := _points_of(line)) < 3:
        return []

    def miss(path: list[tuple[float, float]]) -> float:
        return math.dist(path[0], ends[0]) + math.dist(path[-1], ends[1])

    points = min(points, points[::-1], key=miss)
    length = sum(map(math.dist, points, points[1:]))
    return points[1:-1] if miss(points) <= _GREATEST_MISS * length else []


def _points_of(line: object) -> list[tuple[float, float]]:
    """Those of a line string, as an object such as Shapely's or as well-known text."""
    shape = getattr(line, "__geo_interface__", line)
    points = []
    if isinstance(shape, dict) and shape.get("type") == "LineString":
        points = shape.get("coordinates", [])
    elif isinstance(shape, str) and (found := _LINE_STRING.fullmatch(shape.strip())):
        points = [point.split() for point in found[1].split(",")]
    try:
        return [(float(x), float(y)) for x, y, *_ in points]
    except (TypeError, ValueError):  # nobody asked for this column, so it may hold anything
        return []


def with_lengths(graph: Graph) -> Graph:
    """The graph with its lengths, if it has coordinates and a column of lengths in a known unit."""
    columns = graph.edge_columns
    for name in columns.names if graph.coordinates is not None else ():
        found = _LENGTH.fullmatch(plain(name))
        if found and (unit := found[1] or graph.declared.length_unit):
            with suppress(InputError):  # nobody asked for this column, so it may hold anything
                lengths = as_numbers(columns[name], columns, "length", str) * METRES[unit]
                return replace(graph, lengths=lengths) if np.any(lengths > 0) else graph
    return graph
