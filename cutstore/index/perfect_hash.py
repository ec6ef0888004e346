"""Evaluating the minimal perfect hash, after PTHash (Pibiri and Trani, 2021).

A fingerprint picks a bucket, and the bucket's pilot sends it to a place in a table slightly larger
than the number of keys. Places past that number are remapped to the unused ones below it.
These functions and constants are part of the store format.
"""

from typing import Any, NamedTuple, TypeAlias

from cutstore.model.arrays import Array

Word: TypeAlias = Any  # a Python int or a uint64 array: the arithmetic serves both

MASK = 2**64 - 1
GOLDEN = 0x9E3779B97F4A7C15
SCRAMBLE = 0xD6E8FEB86659FD93


class PerfectHash(NamedTuple):
    """A bijection from the stored fingerprints to slots, and the record in each slot."""

    pilots: Array  # by bucket
    remap: Array  # by place past the last slot
    slots: Array  # the row of the record


def scramble(fingerprint: Word) -> Word:
    """A bijection on 64 bits that hides the XOR relations among fingerprints."""
    word = fingerprint * SCRAMBLE & MASK
    return (word ^ word >> 32) * SCRAMBLE & MASK


def bucket_of(word: Word, buckets: int) -> Word:
    """The bucket of a scrambled fingerprint."""
    return (word >> 32) * buckets >> 32


def place_of(word: Word, pilot: Word, places: int) -> Word:
    """Where a pilot sends a scrambled fingerprint."""
    word = (word ^ pilot * GOLDEN) * SCRAMBLE & MASK
    return bucket_of(word, places)
