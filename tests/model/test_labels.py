import numpy as np
import pytest

import cutstore
from cutstore import preparation
from cutstore.model import idle
from cutstore.model.labels import as_list, places_among


@pytest.mark.parametrize("spread", [1, 10**15])
@pytest.mark.parametrize("count", [0, 1, 30])
def test_places_among_labels_agree_with_a_search_of_the_list(spread, count):
    rng = np.random.default_rng(count)
    known, asked = (rng.permutation(60)[:count] - 20) * spread, rng.integers(-25, 45, 80) * spread
    expected = [known.tolist().index(each) if each in known else -1 for each in asked]
    for labels in (asked, asked.tolist()):
        for others in (known, known.tolist()):
            assert places_among(labels, others).tolist() == expected


def test_keeping_a_dropped_part_lists_only_its_own_labels(monkeypatch):
    lengths = []

    def counted(labels):
        lengths.append(len(labels))
        return as_list(labels)

    for module in (preparation, idle):
        monkeypatch.setattr(module, "as_list", counted)
    path = [(vertex, vertex + 1, 1) for vertex in range(500)]
    store = cutstore.build(np.array([*path, (900, 901, 1)]), largest_component=True)
    assert max(lengths) == 2
    assert set(store.stranded) == {900, 901}
