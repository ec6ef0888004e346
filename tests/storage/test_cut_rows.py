"""The text that the writer binds."""

import json

import numpy as np
import pytest

from cutstore.storage.cut_rows import json_arrays


@pytest.mark.parametrize("width", [1, 2, 5, 300])
@pytest.mark.parametrize("most", [0, 9, 10, 1000, 2**32 - 1])
def test_arrays_are_spelt_as_the_json_module_spells_them(width, most):
    rng = np.random.default_rng(0)
    table = rng.integers(0, most + 1, (50, width)) >> rng.integers(0, 32, (50, width))
    table[0, 0] = most
    assert json_arrays(table) == [json.dumps(row, separators=(",", ":")) for row in table.tolist()]
