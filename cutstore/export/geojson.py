"""GeoJSON: a map layer of a table whose rows are vertices, edges, links or outages."""

import json
import math
import warnings
from collections.abc import Iterable
from typing import Any, BinaryIO

import numpy as np

from cutstore.errors import CutstoreWarning, InputError, flag
from cutstore.export.about import about_rows, as_text
from cutstore.export.keys import Keys
from cutstore.export.table import Form, Table
from cutstore.model.arrays import Array
from cutstore.model.graph import Graph
from cutstore.model.phrases import plural
from cutstore.model.places import are_degrees

Geometry = dict[str, Any]


def write_geojson(table: Table, file: BinaryIO) -> None:
    """A line runs from its source to its target, through any bends that the input gave it."""
    graph, columns = table.graph, table.columns_for(Form.GEOJSON)
    if graph.coordinates is None:
        raise InputError(
            "The store has no coordinates, so it cannot be put on a map. Build it from an input "
            f"that has them, or add them with {flag('vertices')} and the columns lon and lat."
        )
    features, keys, pen = [], Keys(graph), _Pen(graph)
    for batch in table.batches(False):
        values = (keys.values_of(column, column.cells(batch)) for column in columns)
        for geometry, *row in zip(_geometries(table, batch, pen), *values, strict=True):
            properties = {
                column.name: "inf" if value == math.inf else value
                for column, value in zip(columns, row, strict=True)
            }
            features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    doubts = _doubts(
        pen.degrees, pen.unplaced, "source" not in table.columns and table.shapes is None
    )
    description = "\n".join([table.contents(), as_text(about_rows(table)), *doubts])
    layer = {"type": "FeatureCollection", "description": description, "features": features}
    file.write(json.dumps(layer, allow_nan=False).encode())
    for doubt in doubts:
        warnings.warn(doubt, CutstoreWarning, stacklevel=4)


class _Pen:
    """Makes geometries, and counts the edges and vertices that have no place."""

    def __init__(self, graph: Graph) -> None:
        assert graph.coordinates is not None
        self._graph, self._points = graph, graph.coordinates
        self.degrees, self.unplaced = are_degrees(graph), 0

    def line(self, source: int, target: int, row: int = -1) -> Geometry | None:
        ends = self._points[[source, target]].tolist()
        if not all(map(math.isfinite, ends[0] + ends[1])):
            self.unplaced += 1
            return None
        if row >= 0 and self._graph.bends is not None and (bends := self._graph.bends[row]):
            return {"type": "LineString", "coordinates": [ends[0], *bends, ends[1]]}
        return _straight(ends, self.degrees)

    def point(self, vertex: int) -> Geometry | None:
        if not all(map(math.isfinite, place := self._points[vertex].tolist())):
            self.unplaced += 1
            return None
        return {"type": "Point", "coordinates": place}

    def several(self, rows: Array, vertices: Array) -> Geometry | None:
        lines: list[Any] = []
        for row in rows.tolist():
            if line := self.line(self._graph.sources[row], self._graph.targets[row], row):
                whole = line["type"] == "LineString"
                lines += [line["coordinates"]] if whole else line["coordinates"]
        points = [each for each in self._points[vertices].tolist() if math.isfinite(sum(each))]
        self.unplaced += len(vertices) - len(points)
        kinds = {"MultiLineString": lines, "MultiPoint": points}
        parts = [{"type": kind, "coordinates": own} for kind, own in kinds.items() if own]
        if len(parts) > 1:
            return {"type": "GeometryCollection", "geometries": parts}
        return next(iter(parts), None)


def _geometries(table: Table, batch: Any, pen: _Pen) -> Iterable[Geometry | None]:
    if table.shapes is not None:
        edges, vertices = (np.split(own.items, own.offsets[1:-1]) for own in table.shapes(batch))
        return map(pen.several, edges, vertices)
    if "source" not in table.columns:
        return map(pen.point, table.columns["vertex"].cells(batch).tolist())
    keys = ["source", "target"] + [key for key, own in table.columns.items() if own.kind == "edge"]
    return map(pen.line, *(table.columns[key].cells(batch).tolist() for key in keys[:3]))


def _straight(line: list[list[float]], degrees: bool) -> dict[str, Any]:
    """A line that is shorter across the date line is split there, as RFC 7946 (3.1.9) advises."""
    (start_x, start_y), (end_x, end_y) = line
    if not degrees or abs(end_x - start_x) <= 180:
        return {"type": "LineString", "coordinates": line}
    border = math.copysign(180, start_x)
    before, after = abs(border - start_x), abs(border + end_x)
    if not before:  # an end on the date line is drawn on the side of the other end
        return {"type": "LineString", "coordinates": [[-border, start_y], line[1]]}
    if not after:
        return {"type": "LineString", "coordinates": [line[0], [border, end_y]]}
    crossing = start_y + (end_y - start_y) * before / (before + after)
    halves = [[line[0], [border, crossing]], [[-border, crossing], line[1]]]
    return {"type": "MultiLineString", "coordinates": halves}


def _doubts(degrees: bool, unplaced: int, are_points: bool) -> list[str]:
    doubts = []
    if not degrees:
        doubts.append(
            "The coordinates are not longitude and latitude, which GeoJSON expects. They are "
            "written as they are, so set the layer's coordinate system in your GIS."
        )
    if unplaced:
        doubts.append(
            f"No point is drawn for {plural(unplaced, 'vertex')} with no place."
            if are_points
            else f"No line is drawn for {plural(unplaced, 'edge')} with an end that has no place."
        )
    return doubts
