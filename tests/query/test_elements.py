"""The numbering of edges, vertices and groups, and what fails with each."""

import math

import pandas as pd
import pytest

import cutstore
from cutstore.store import stored_graph


def test_each_element_knows_what_fails_with_it():
    frame = pd.DataFrame(
        {"source": list("abca"), "target": list("bcaa"), "duct": ["D", None, "D", "E"]}
    )
    options = {"demand": {"a": 5, "b": 0, "c": 7}, "group_unavailability": {"D": 0.2, "E": 0.3}}
    store = cutstore.build(frame, group="duct", unavailability=0.1, **options)
    elements = stored_graph(store).elements
    expected = [  # the kind and the name, the edges, the vertices, the demand, the probability
        *((("edge", row), {row}, set(), 0, 0.1) for row in range(4)),
        (("vertex", "a"), {0, 2, 3}, {0}, 5, math.nan),
        (("vertex", "b"), {0, 1}, {1}, 0, math.nan),
        (("vertex", "c"), {1, 2}, {2}, 7, math.nan),
        (("group", "D"), {0, 2}, set(), 0, 0.2),
        (("group", "E"), {3}, set(), 0, 0.3),
    ]
    assert elements.count == len(expected)
    for element, (name, edges, vertices, demand, chance) in enumerate(expected):
        assert elements.named(element) == name
        assert elements.edges.union([element]) == edges
        assert elements.vertices.union([element]) == vertices
        assert elements.demands[element] == demand
        assert elements.probabilities[element] == pytest.approx(chance, nan_ok=True)
