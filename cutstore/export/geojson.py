"""GeoJSON: a map layer of a table whose rows are edges or links."""

import json
import math
import warnings
from typing import Any, BinaryIO

import numpy as np

from cutstore.errors import CutstoreWarning, InputError
from cutstore.export.about import about_rows, as_text
from cutstore.export.keys import Keys
from cutstore.export.table import Form, Table
from cutstore.model.phrases import plural
from cutstore.model.places import are_degrees


def write_geojson(table: Table, file: BinaryIO) -> None:
    """Each row is a straight line from its source to its target."""
    graph, columns = table.graph, table.columns_for(Form.GEOJSON)
    if graph.coordinates is None:
        raise InputError(
            "The store has no coordinates, so it cannot be put on a map. Build it from an input "
            "that has them, or add them with --vertices and the columns lon and lat."
        )
    features, keys, degrees = [], Keys(graph), are_degrees(graph)
    for batch in table.batches(False):
        ends = (graph.coordinates[table.columns[end].cells(batch)] for end in ("source", "target"))
        lines = np.stack(list(ends), axis=1).tolist()
        values = (keys.values_of(column, column.cells(batch)) for column in columns)
        for line, *row in zip(lines, *values, strict=True):
            properties = {
                column.name: "inf" if value == math.inf else value
                for column, value in zip(columns, row, strict=True)
            }
            geometry = (
                _geometry(line, degrees) if all(map(math.isfinite, line[0] + line[1])) else None
            )
            features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    doubts = _doubts(degrees, sum(each["geometry"] is None for each in features))
    description = "\n".join([table.contents(), as_text(about_rows(table)), *doubts])
    layer = {"type": "FeatureCollection", "description": description, "features": features}
    file.write(json.dumps(layer, allow_nan=False).encode())
    for doubt in doubts:
        warnings.warn(doubt, CutstoreWarning, stacklevel=4)


def _geometry(line: list[list[float]], degrees: bool) -> dict[str, Any]:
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


def _doubts(degrees: bool, unplaced: int) -> list[str]:
    doubts = []
    if not degrees:
        doubts.append(
            "The coordinates are not longitude and latitude, which GeoJSON expects. They are "
            "written as they are, so set the layer's coordinate system in your GIS."
        )
    if unplaced:
        doubts.append(
            f"No line is drawn for {plural(unplaced, 'edge')} with an end that has no place."
        )
    return doubts
