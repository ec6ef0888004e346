"""Fingerprints: the XOR of a set's keys, which is the same for both sides of a cut."""

from collections.abc import Iterable
from itertools import repeat

import numpy as np
import xxhash

from cutstore.model.arrays import Array, Hashes
from cutstore.model.ragged import Ragged
from cutstore.model.records import Forest, Records, by_position, gather
from cutstore.model.series import within_one_class

_BATCH = 2**12  # each key takes two Python objects on its way


def node_keys(count: int, seed: int) -> Hashes:
    """Two rows of 64-bit keys: the halves of XXH3-128 of each node's number.

    Node 0 takes the XOR of all the others, so a set and its complement have one fingerprint.
    """
    keys = np.empty((2, count), np.uint64)
    for start in range(0, count, _BATCH):
        numbers = np.arange(start, min(start + _BATCH, count), dtype="<u8").view("V8").tolist()
        digests = b"".join(map(xxhash.xxh3_128_digest, numbers, repeat(seed % 2**64)))
        keys[:, start : start + _BATCH] = np.frombuffer(digests, ">u8").reshape(-1, 2).T
    keys[:, 0] = np.bitwise_xor.reduce(keys[:, 1:], axis=1)
    return keys


def subtree_fingerprints(forest: Forest, keys: Hashes) -> Hashes:
    """The treefix XOR of one row of keys, by tree and position; 0 for the padding."""
    trees, nodes = forest.ends.shape
    running = np.zeros((trees, nodes + 1), np.uint64)
    np.bitwise_xor.accumulate(by_position(forest, keys), axis=1, out=running[:, 1:])
    subtrees: Hashes = np.take_along_axis(running, forest.ends, axis=1) ^ running[:, :-1]
    return subtrees


def crossing_fingerprints(forest: Forest, tails: Array, heads: Array, keys: Hashes) -> Hashes:
    """As `subtree_fingerprints`, so that a record gets the XOR of the keys of its graph edges."""
    by_node = np.zeros(forest.ends.shape[1], np.uint64)
    for ends in (tails, heads):
        np.bitwise_xor.at(by_node, ends, keys)
    return subtree_fingerprints(forest, by_node)


def wide_fingerprints(forest: Forest, keys: Hashes, batches: Iterable[Records]) -> Hashes:
    """The records' 128-bit fingerprints, as one row for each of the two rows of keys."""
    subtrees = [subtree_fingerprints(forest, half) for half in keys]
    parts = [[record_fingerprints(half, batch) for half in subtrees] for batch in batches]
    return np.hstack([np.zeros((2, 0), np.uint64), *map(np.array, parts)])


def record_fingerprints(subtrees: Hashes, records: Records) -> Hashes:
    """Each record's fingerprint, given `subtree_fingerprints`. O(k) a record."""
    fingerprints = np.zeros(len(records.trees), np.uint64)
    for edge in records.edges.T:
        fingerprints ^= gather(subtrees, records.trees, edge)
    return fingerprints


def family_fingerprints(keys: Hashes, classes: Ragged) -> Hashes:
    """For each cut, the XOR of the keys of its edges' classes, which its whole family shares.

    Two edges of one class would cancel, so they get the complement of that class's key.
    """
    own = keys[classes.items]
    fingerprints: Hashes = np.bitwise_xor.reduceat(own, classes.offsets[:-1])
    pairs = within_one_class(classes)
    fingerprints[pairs] = ~own[classes.offsets[:-1][pairs]]
    return fingerprints
