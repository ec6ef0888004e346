"""A cut by its id, and the smallest cuts up to a value."""

import random

import pytest
from oracle import cycle

import cutstore


def test_every_listed_id_gives_its_cut(build):
    store = build(cycle(7), max_value=4)
    for cut in store.cuts(order="balance"):
        same = store.cut(cut.id)
        assert (same, same.side, same.value, same.edges) == (cut, cut.side, cut.value, cut.edges)
    for wrong in (0, len(store) + 1, 1.5, "first"):
        with pytest.raises(cutstore.InputError, match="id"):
            store.cut(wrong)


@pytest.mark.parametrize("seed", range(12))
def test_smallest_with_max_value_agrees_with_brute_force(seed):
    draw, n = random.Random(seed), 7
    pairs = [(v, (v + 1) % n) for v in range(n)] + [draw.sample(range(n), 2) for _ in range(4)]
    edges = [(u, v, draw.randint(1, 9) / (4 if seed % 2 else 1)) for u, v in pairs]
    values = sorted(
        sum(weight for u, v, weight in edges if (side >> u ^ side >> v) & 1)
        for side in range(1, 2 ** (n - 1))
    )
    for most in (values[0] / 2, values[0], values[5], values[20] + 0.1, 1000):
        for count in (1, 8, 100):
            last = min(most, values[:count][-1])
            with cutstore.build(edges, smallest=count, max_value=most) as store:
                assert [cut.value for cut in store] == [each for each in values if each <= last]


def test_a_changed_store_keeps_both_bounds(build):
    store = build([*cycle(5), (0, 9, 1)], smallest=3, max_value=1)
    assert len(store) == 1 and len(store.changed(add=[(2, 9)])) == 0
