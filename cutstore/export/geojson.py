"""GeoJSON: a map layer of the edges that lie in the chosen cuts."""

import json
import math
import warnings
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from cutstore.errors import CutstoreWarning, InputError
from cutstore.export import about
from cutstore.export.keys import edge_keys, label_keys
from cutstore.export.pieces import Request
from cutstore.model.labels import pick
from cutstore.model.phrases import plural
from cutstore.model.places import are_degrees
from cutstore.model.weights import Number

_PROPERTIES = "id", "source", "target", "value", "cut", "count", "lost", "worst"


class _Summary(NamedTuple):
    """What the chosen cuts say of one edge."""

    value: Number  # of its smallest cut
    cut: int  # the id of that cut
    cuts: int  # how many hold the edge
    lost: Number  # by its worst cut
    worst: int  # the id of that cut


def write_geojson(request: Request, file: BinaryIO) -> None:
    """Each edge is a straight line, with the properties that the command `critical` prints."""
    graph = request.stored.graph
    if graph.coordinates is None:
        raise InputError(
            "The store has no coordinates, so it cannot be put on a map. Build it from an input "
            "that has them, or add them with --vertices and the columns lon and lat."
        )
    summaries = _summaries(request)
    rows, vertices = np.array(sorted(summaries), np.int64), label_keys(graph.labels)
    ends = graph.sources[rows], graph.targets[rows]
    lines = np.stack([graph.coordinates[each] for each in ends], axis=1)
    placed = np.asarray(np.isfinite(lines).all(axis=(1, 2)))
    names = zip(pick(edge_keys(graph), rows), *(pick(vertices, each) for each in ends), strict=True)
    degrees = are_degrees(graph)
    features = [
        {
            "type": "Feature",
            "properties": dict(zip(_PROPERTIES, (*named, *summaries[row]), strict=True)),
            "geometry": _geometry(line, degrees) if known else None,
        }
        for row, named, line, known in zip(
            rows.tolist(), names, lines.tolist(), placed, strict=True
        )
    ]
    doubts = _doubts(degrees, int((~placed).sum()))
    facts = about.cuts(request.stored, request.cuts)[1:]
    remarks = [f"{topic}: {text}" for topic, text in facts if not topic.startswith("Column")]
    verb = "lies" if len(rows) == 1 else "lie"
    contents = f"The {plural(len(rows), 'edge')} that {verb} in {plural(request.cuts, 'cut')}."
    description = "\n".join([contents, *remarks, *doubts])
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


def _summaries(request: Request) -> dict[int, _Summary]:
    """By the row of each edge that lies in a chosen cut."""
    summaries: dict[int, _Summary] = {}
    for batch, lost, edges, _ in request.read("Exporting"):
        values, cuts = request.stored.table.as_numbers(batch.values), edges.owners
        ids, losses = batch.ids.tolist(), lost.tolist()
        by_id = np.lexsort((batch.ids[cuts], edges.items))
        by_loss = np.lexsort((batch.ids[cuts], -lost[cuts], edges.items))
        rows, firsts, counts = np.unique(edges.items[by_id], return_index=True, return_counts=True)
        columns = rows, counts, cuts[by_id[firsts]], cuts[by_loss[firsts]]
        for row, count, least, most in np.column_stack(columns).tolist():
            new = _Summary(values[least], ids[least], count, losses[most], ids[most])
            summaries[row] = _merged(summaries[row], new) if row in summaries else new
    return summaries


def _merged(one: _Summary, other: _Summary) -> _Summary:
    smaller = min(one, other, key=lambda each: each.cut)
    worse = max(one, other, key=lambda each: (each.lost, -each.worst))
    return _Summary(smaller.value, smaller.cut, one.cuts + other.cuts, worse.lost, worse.worst)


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
