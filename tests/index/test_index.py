"""Fingerprints, the perfect hash, and what happens when they collide."""

import itertools

import numpy as np
import pytest
import xxhash
from oracle import all_cuts, cycle, small_cuts

from cutstore.index import fingerprints
from cutstore.index.hash_builder import build_hash
from cutstore.index.perfect_hash import bucket_of, place_of, scramble


@pytest.mark.parametrize("count", [0, 1, 2, 3, 17, 1000, 20_000])
def test_hash_is_minimal_and_perfect(count):
    keys = np.random.default_rng(count).integers(0, 2**64, count, np.uint64)
    pilots, remap, slots = build_hash(keys)
    assert sorted(slots) == list(range(count))
    for row, key in enumerate(keys.tolist()):  # in Python's unbounded integers
        word = scramble(key)
        place = place_of(word, int(pilots[bucket_of(word, len(pilots))]), count + len(remap))
        assert slots[place if place < count else remap[place - count]] == row


def test_equal_keys_are_detected():
    assert build_hash(np.array([5, 2**63 + 9, 7, 2**63 + 9], np.uint64)) is None


def test_keys_are_xxh3_and_cancel_out():
    keys = fingerprints.node_keys(6, seed=3)
    high, low = keys[:, 5].tolist()
    assert high << 64 | low == xxhash.xxh3_128_intdigest((5).to_bytes(8, "little"), 3)
    assert not np.bitwise_xor.reduce(keys, axis=1).any()


def colliding_keys(monkeypatch, spoil, seeds):
    """Spoils the half of the keys that the index uses, under the given seeds."""
    real, used = fingerprints.node_keys, []

    def node_keys(count, seed):
        keys = real(count, seed)
        used.append(seed)
        if seed in seeds:
            spoil(keys[0])
            keys[0, 0] = np.bitwise_xor.reduce(keys[0, 1:])
        return keys

    monkeypatch.setattr(fingerprints, "node_keys", node_keys)
    return used


def assert_exact(store, edges):
    expected = small_cuts(edges)
    for side in all_cuts(edges):
        cut = store.lookup(side)
        assert (cut and cut.value) == expected.get(side)


def test_build_reseeds_when_stored_cuts_collide(build, monkeypatch):
    used = colliding_keys(monkeypatch, lambda keys: keys.fill(1), seeds={0, 1})
    assert_exact(build(cycle(9)), cycle(9))
    assert max(used) == 2


def test_strangers_with_a_stored_fingerprint_are_refused(build, monkeypatch):
    """Seven-bit keys on ten vertices: each stored cut shares its print with three strangers."""
    edges = [(u, v, 1) for u, v in itertools.combinations(range(10), 2)]

    def spoil(keys):
        keys[1:] = [1, 2, 4, 8, 16, 32, 64, 3, 12]

    used = colliding_keys(monkeypatch, spoil, seeds={0})
    assert_exact(build(edges), edges)
    assert set(used) == {0}


def test_keys_are_the_digests_of_the_numbers_throughout_a_large_kernel():
    high, low = fingerprints.node_keys(10_000, seed=3).tolist()
    digests = [xxhash.xxh3_128_intdigest(node.to_bytes(8, "little"), 3) for node in range(10_000)]
    assert list(zip(high, low, strict=True))[1:] == [divmod(each, 2**64) for each in digests[1:]]
