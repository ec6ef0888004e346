"""Reading a store. Whatever comes out has passed its checksum.

The few statements are plain SQL on the driver: importing SQLAlchemy would slow
`cutstore query`, and its work for each call would slow every look-up.
"""

import json
import os
import sqlite3
import threading
import weakref
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import numpy as np

from cutstore.errors import StoreError
from cutstore.model.arrays import Array, Int64s, groups
from cutstore.runtime.memory import usable_bytes
from cutstore.storage import checksums
from cutstore.storage.checksums import CHUNK_ITEMS
from cutstore.storage.contents import Contents
from cutstore.storage.facts import facts_in
from cutstore.storage.opening import connect, copy_in_memory

# What the driver, or our decoding, may raise on bytes that have been altered.
SYMPTOMS = (sqlite3.Error, ValueError, TypeError, LookupError, OverflowError, MemoryError)
META_ROWS = "SELECT key, value FROM meta LIMIT 1000"
_ONE_ROW = "SELECT checksum, more_edges, size, tree, edge1, edge2 FROM cuts WHERE id = ?"
# The stores of this process that have a file open, by their `id`.
_HOLDERS: "weakref.WeakValueDictionary[int, StoreFile]" = weakref.WeakValueDictionary()


class StoreFile(Contents):
    """One open store. Threads may share it, and a forked child reconnects by itself."""

    path: Path
    _connection: sqlite3.Connection
    _lock: threading.Lock

    def __init__(self, path: str | os.PathLike[str], identity: str | None = None) -> None:
        """With `identity`, the file must still be the store that had it."""
        try:
            self.path = Path(os.path.realpath(path))
        except (TypeError, ValueError) as error:
            raise StoreError(f"Cannot open that path: {error}. Give a store's file name.") from None
        self._inherited: list[sqlite3.Connection] = []
        meta = self._connect(identity)
        self.identity = meta["checksum"]
        self.schema_digest: str = meta["schema_digest"]
        self.facts = facts_in(meta)
        self.manifest: dict[str, tuple[str, int]] = meta["arrays"]
        self._salt: int = meta["salt"]
        self._width = self.facts["record_width"]
        self._chunks: dict[tuple[str, int], Array] = {}
        _HOLDERS[id(self)] = self

    def __reduce__(self) -> tuple[Any, ...]:
        """It pickles as its path."""
        return StoreFile, (self.path, self.identity)

    def __del__(self) -> None:
        """A connection refers to itself, so it would hold the file until garbage is collected."""
        if hasattr(self, "_process"):
            self.close()

    def close(self) -> None:
        """Releases the file. Closing twice is harmless."""
        if not self.closed and self._process == os.getpid():
            with self._lock:
                self._connection.close()
        self.closed = True
        self._chunks = {}
        _HOLDERS.pop(id(self), None)

    def move_to_memory(self) -> None:
        """Releases the file and goes on with a copy of it. If that fails, it keeps the file."""
        with self._lock, suppress(sqlite3.Error, MemoryError):
            copy = copy_in_memory(self._connection)
            self._connection.close()
            self._connection = copy
            _HOLDERS.pop(id(self), None)

    def fetch(self, statement: str, parameters: tuple[Any, ...] = ()) -> list[Any]:
        """All the rows of a statement, unchecked."""
        self.check_open()
        if self._process != os.getpid():
            self._inherited.append(self._connection)  # a child must not even close it
            self._connect(self.identity)
        try:
            with self._lock:
                return self._connection.execute(statement, parameters).fetchall()
        except SYMPTOMS as error:
            self.check_open()
            raise self.damaged(error) from None

    def array_names(self) -> list[str]:
        return list(self.manifest)

    def has(self, name: str) -> bool:
        return name in self.manifest

    def length(self, name: str) -> int:
        return self.manifest[name][1]

    def array(self, name: str, start: int = 0, stop: int | None = None) -> Array:
        stop = self.length(name) if stop is None else stop
        first = start // CHUNK_ITEMS
        chunks = [self._chunk(name, chunk) for chunk in range(first, -(-stop // CHUNK_ITEMS))]
        dtype = np.dtype(self.manifest[name][0]).newbyteorder("=")
        joined = np.concatenate([np.zeros(0, dtype), *chunks], dtype=dtype)
        return joined[start - first * CHUNK_ITEMS : stop - first * CHUNK_ITEMS]

    def item(self, name: str, index: int) -> int:
        """Only its chunk is loaded, and that is kept."""
        item: int = self._kept_chunk(name, index // CHUNK_ITEMS).item(index % CHUNK_ITEMS)
        return item

    def items(self, name: str, indices: Array) -> Int64s:
        found = np.empty(len(indices), np.int64)
        for chunk, places in groups(indices // CHUNK_ITEMS):
            found[places] = self._kept_chunk(name, chunk)[indices[places] % CHUNK_ITEMS]
        return found

    def row(self, cut_id: int) -> list[int]:
        rows = self.fetch(_ONE_ROW, (cut_id,))
        try:
            checksum, more, *fields = rows[0]
            if self._width > 2:
                fields += json.loads(more) if more else [0] * (self._width - 2)
            del fields[2 + self._width :]
            if checksum == checksums.row_checksum(self._salt, cut_id, fields):
                return cast("list[int]", fields)
        except SYMPTOMS:
            pass
        raise self.damaged(f"cut {cut_id} fails its checksum")

    def rows(self, ids: Int64s) -> Int64s:
        """Columns travel as text, which NumPy parses faster than Python builds tuples."""
        columns = ["checksum", "size", "tree", "edge1", "edge2"][: 3 + self._width]
        if self._width > 2:
            columns.append(
                f"coalesce(trim(more_edges, '[]'), '{','.join('0' * (self._width - 2))}')"
            )
        selected = ", ".join(f"group_concat({column})" for column in columns)
        count, span = len(ids), (int(ids[0]), int(ids[-1]))
        if span[1] - span[0] == count - 1:
            texts = self.fetch(f"SELECT {selected} FROM cuts WHERE id BETWEEN ? AND ?", span)
        else:
            chosen = f"SELECT {selected} FROM cuts WHERE id IN (SELECT value FROM json_each(?))"
            texts = self.fetch(chosen, (json.dumps(ids.tolist()),))
        try:
            parsed = [
                np.fromstring(text, np.int64, sep=",").reshape(count, -1) for text in texts[0]
            ]
            table: Int64s = np.vstack([column.T for column in parsed])
            words = table.view(np.uint64)
            if (
                words[0] == checksums.row_checksum(self._salt, ids.view(np.uint64), words[1:])
            ).all():
                return table[1:]
        except SYMPTOMS:
            pass
        raise self.damaged(f"one of cuts {span[0]} to {span[1]} fails its checksum")

    def _kept_chunk(self, name: str, chunk: int) -> Array:
        kept = self._chunks.get((name, chunk))
        if kept is None:
            kept = self._chunks[name, chunk] = self._chunk(name, chunk)
        return kept

    def _chunk(self, name: str, chunk: int) -> Array:
        statement = "SELECT checksum, data FROM arrays WHERE name = ? AND chunk = ?"
        for checksum, data in self.fetch(statement, (name, chunk))[:1]:
            if isinstance(data, bytes) and checksum == checksums.chunk_checksum(
                self._salt, name, chunk, data
            ):
                return np.frombuffer(data, self.manifest[name][0])
        raise self.damaged(f"the array {name!r} fails its checksum")

    def _connect(self, identity: str | None) -> dict[str, Any]:
        connection = connect(self.path)
        try:
            meta = read_meta(connection.execute(META_ROWS).fetchall())
        except SYMPTOMS as error:
            connection.close()
            raise self.damaged(error) from None
        if identity not in (None, meta["checksum"]):
            connection.close()
            raise StoreError(f"{self.path} has been rebuilt since it was opened. Open it again.")
        self._connection, self._lock, self._process = connection, threading.Lock(), os.getpid()
        return meta


def movable_holders(path: Path) -> list[StoreFile]:
    """This process's stores that have a file open, or none if copies would crowd its memory."""
    alive = (reference() for reference in _HOLDERS.valuerefs())  # other threads may add to it
    holders = [store for store in alive if store is not None and store.path == path]
    return holders if len(holders) * path.stat().st_size <= usable_bytes() // 2 else []


def read_meta(rows: list[tuple[str, str]]) -> dict[str, Any]:
    """The decoded rows of `meta`. Raises ValueError unless they pass their checksum."""
    texts = dict(rows)
    others = {key: text for key, text in texts.items() if key != "checksum"}
    if texts.get("checksum") != json.dumps(checksums.digest(others)):
        raise ValueError("its metadata fails its checksum")
    return {key: json.loads(text) for key, text in texts.items()}
