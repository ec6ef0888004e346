"""The checksums that guard every read. They are part of the store format."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import xxhash

from cutstore.index.perfect_hash import MASK, SCRAMBLE, Word

CHUNK_ITEMS = 2**15
_ROW_BITS = 30


def digest(rows: Mapping[str, object]) -> str:
    """A digest of JSON values under names, in whatever order they come."""
    return xxhash.xxh3_128_hexdigest(json.dumps(rows, sort_keys=True).encode())


def schema_digest(fetch: Callable[[str], list[Any]]) -> str:
    """A digest of how our own tables are declared, and of the migration that made them."""
    tables = "SELECT name, sql FROM sqlite_master WHERE name IN ('meta', 'arrays', 'cuts')"
    revision = fetch("SELECT version_num FROM alembic_version")
    return digest({**dict(fetch(tables)), "revision": revision})


def chunk_checksum(salt: int, name: str, chunk: int, data: bytes) -> int:
    """63 bits that also tie a chunk to its place and its store."""
    seed = xxhash.xxh3_64_intdigest(f"{name}/{chunk}".encode(), salt)
    return xxhash.xxh3_64_intdigest(data, seed) >> 1


def row_checksum(salt: int, cut_id: Word, fields: Iterable[Word]) -> Word:
    """A checksum of one row of `cuts`, or of many at once as arrays."""
    word = (cut_id ^ salt) * SCRAMBLE & MASK
    for field in fields:
        word = (word ^ word >> 32 ^ field) * SCRAMBLE & MASK
    return word >> 64 - _ROW_BITS
