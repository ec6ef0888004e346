"""Writing a store into a draft file, which nobody reads until it is published."""

import json
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from sqlalchemy import Connection, exc

from cutstore.model.arrays import Array
from cutstore.runtime.stages import CutStage
from cutstore.runtime.workers import Progress
from cutstore.storage import checksums, schema
from cutstore.storage.contents import Contents
from cutstore.storage.cut_rows import insertions
from cutstore.storage.destination import Destination
from cutstore.storage.facts import Facts, format_for
from cutstore.storage.migrate import empty_store, engine_for
from cutstore.storage.reader import StoreFile
from cutstore.storage.table import CutTable

_BATCH_ROWS = 2**13
_ROWS_A_STATEMENT = 512


class StoreWriter:
    """Fills one draft."""

    def __init__(
        self,
        destination: Destination,
        file: BinaryIO,
        raw: sqlite3.Connection,
        sql: Connection,
        facts: Facts,
    ) -> None:
        self._destination, self._file, self._raw, self._sql = destination, file, raw, sql
        self._facts = facts
        self._salt = int(checksums.digest(facts)[:13], 16)
        self._manifest: dict[str, tuple[str, int]] = {}

    def add_array(self, name: str, array: Array) -> None:
        """Stores a flat array in the narrowest little-endian type that holds it."""
        flat = array.astype(_narrowest(array), copy=False)
        self._manifest[name] = flat.dtype.str, len(flat)
        rows = []
        for chunk, start in enumerate(range(0, len(flat), checksums.CHUNK_ITEMS)):
            data = flat[start : start + checksums.CHUNK_ITEMS].tobytes()
            rows.append(
                (name, chunk, checksums.chunk_checksum(self._salt, name, chunk, data), data)
            )
        self._insert("INSERT INTO arrays (name, chunk, checksum, data) VALUES (?, ?, ?, ?)", rows)

    def add_cuts(self, table: CutTable, report: Progress | None) -> None:
        """Stores a row for each cut."""
        count = self._facts["cuts"]
        rows = min(count // 256 + 1, _ROWS_A_STATEMENT)  # a long statement takes long to compile
        variables = self._raw.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER)
        for batch in table.batches_of(_BATCH_ROWS):
            if report is not None:
                report(CutStage.WRITING, int(batch.ids[0]) - 1, count)
            for statement, parameters in insertions(batch, self._salt, rows, variables):
                self._insert(statement, parameters)

    def publish(self) -> StoreFile:
        """Finishes the store, moves it into place and opens it."""
        fields = {
            **self._facts,
            "salt": self._salt,
            "arrays": self._manifest,
            "schema_digest": checksums.schema_digest(lambda sql: self._raw.execute(sql).fetchall()),
        }
        rows = {key: json.dumps(value) for key, value in fields.items()}
        rows["checksum"] = json.dumps(checksums.digest(rows))
        self._sql.execute(schema.meta.insert(), [{"key": k, "value": v} for k, v in rows.items()])
        self._sql.commit()
        self._sql.close()
        self._sql.engine.dispose()
        # Opening the draft first means that a rival build cannot swap in its store. Windows
        # cannot rename an open file, but for the same reason cannot replace it later either.
        early = None if sys.platform == "win32" else StoreFile(self._file.name)
        self._destination.publish(self._file)
        opened = early or StoreFile(self._destination.path)
        opened.path = self._destination.path
        return opened

    def _insert(self, statement: str, parameters: list[Any]) -> None:
        if parameters:  # straight to the driver: SQLAlchemy's work for each row would dominate
            self._raw.executemany(statement, parameters)


def write(
    contents: Contents, destination: Destination, report: Progress | None = None
) -> StoreFile:
    """Writes a store whole or not at all, and opens it."""
    with _writing(destination, contents.facts) as writer:
        writer.add_cuts(CutTable(contents), report)
        for name in contents.array_names():
            writer.add_array(name, contents.array(name))
        return writer.publish()


@contextmanager
def _writing(destination: Destination, facts: Facts) -> Iterator[StoreWriter]:
    """A writer on a new draft. Unless its `publish` succeeds, the destination is untouched."""
    with destination.draft() as file:
        file.write(empty_store(format_for(facts)))
        file.flush()
        try:
            uri = f"{Path(file.name).as_uri()}?nolock=1"
            with closing(sqlite3.connect(uri, uri=True)) as raw, engine_for(raw).connect() as sql:
                # A failed draft is deleted, so it needs no journal. Publishing syncs it.
                raw.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
                yield StoreWriter(destination, file, raw, sql, facts)
        except (sqlite3.Error, exc.DBAPIError) as error:
            raise destination.failure(getattr(error, "orig", error)) from None


def _narrowest(array: Array) -> np.dtype[Any]:
    if array.dtype.kind == "f":
        return np.dtype("<f8")
    if array.min(initial=0) < 0:
        return np.dtype("<i8")
    return np.min_scalar_type(array.max(initial=0)).newbyteorder("<")
