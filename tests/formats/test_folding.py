"""Choosing the lighter or the heavier direction of each pair of vertices, exactly."""

import math

import pytest


@pytest.mark.parametrize(
    ("lighter", "heavier"),
    [
        ([2**53], [2**53 + 1]),
        ([2**53, 2], [2**53, 1, 1, 1]),
        ([1e30], [1e30, 0.5]),
        ([0.5, 0.25], [1.0]),
        ([0.5, 0.25], [math.inf]),
        ([], [1, 2]),
    ],
)
@pytest.mark.parametrize("ends", ["ab", "ba"])
def test_directions_that_rounding_would_make_equal(read, ends, lighter, heavier):
    one, other = ends
    arcs = [(one, other, weight) for weight in lighter] + [(other, one, w) for w in heavier]
    arcs += [("a", "c", 7), ("c", "a", 7)]
    text = "from,to,weight\n" + "".join(f"{u},{v},{weight}\n" for u, v, weight in arcs)
    for rule, kept in (("min", lighter), ("max", heavier)):
        assert read(text, symmetrize=rule).weights.tolist() == [*kept, 7]
