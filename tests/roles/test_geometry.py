"""An edge's `geometry` gives its bends."""

import json
from types import SimpleNamespace

import networkx as nx
import pytest

LINE = [[0, 0], [2, -3], [8, -3], [10, 0]]
SHAPE = {"type": "LineString", "coordinates": LINE}


@pytest.mark.parametrize(
    ("geometry", "follows"),
    [
        ("LINESTRING (0 0, 2 -3, 8 -3, 10 0)", True),
        ("LineString Z (10 0 1, 8 -3 1, 2 -3 1, 0 0 1)", True),
        (SHAPE, True),
        (SimpleNamespace(__geo_interface__=SHAPE), True),
        ("LINESTRING (5000 0, 5002 -3, 5010 0)", False),  # in other coordinates
        ("LINESTRING (0 0, two -3, 10 0)", False),
        ("LINESTRING (0 0, nan -3, 10 0)", False),
        ("round", False),
        (None, False),
    ],
)
def test_a_map_follows_it_from_the_source(build, tmp_path, geometry, follows):
    graph = nx.cycle_graph(3)
    nx.set_node_attributes(graph, {0: (0, 0), 1: (10, 0), 2: (5, 5)}, "pos")
    graph.edges[0, 1]["geometry"] = geometry
    build(graph).export(tmp_path / "map.geojson")
    first = json.loads((tmp_path / "map.geojson").read_text())["features"][0]
    assert first["geometry"]["coordinates"] == (LINE if follows else [LINE[0], LINE[-1]])
