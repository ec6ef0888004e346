"""What a new user meets: advice, names, help, and files to send to a colleague."""

from pathlib import Path

import pytest
from oracle import cycle

import cutstore

EXAMPLES = Path(__file__).parent.parent / "examples"


def test_a_cutting_plane_loop_gets_the_right_advice_and_no_noise():
    for edges in ([(0, 1, 1), (2, 3, 1)], [(0, 1, 1), (2, 3, 1), (1, 2, -1e-17)]):
        with pytest.raises(cutstore.InputError, match="cutting-plane loop, drop nothing"):
            cutstore.build(edges)
    assert cutstore.build([*cycle(4, 0.5), (0, 2, -1e-17)]).counts() == {1: 6}
    for weights in ((1e15, -1.0), (1e-20, -1e-17)):
        with pytest.raises(cutstore.InputError, match="negative"):
            cutstore.read_graph([(0, 1, weights[0]), (1, 2, weights[1])])
