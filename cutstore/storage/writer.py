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
from cutstore.runtime.workers import Progress
from cutstore.storage import checksums, schema
from cutstore.storage.contents import Contents
from cutstore.storage.destination import Destination
from cutstore.storage.facts import Facts, format_for
from cutstore.storage.migrate import empty_store, engine_for
from cutstore.storage.reader import StoreFile
from cutstore.storage.table import Batch, CutTable

_COLUMNS = ("checksum", "value", "size", "tree", "edge1", "edge2")
_BATCH_ROWS = 2**13
_ROWS_A_STATEMENT = 512
_MOST_JOINED = 100  # SQLite limits the depth of an expression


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
        for batch in table.batches_of(_BATCH_ROWS):
            if report is not None:
                report("Writing", int(batch.ids[0]) - 1, count)
            self._add_rows(batch)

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

    def _add_rows(self, batch: Batch) -> None:
        """Inserts many rows a statement, which spreads the cost of each call."""
        fields, ids, records = batch.rows, batch.ids.view(np.uint64), batch.records
        checks = checksums.row_checksum(self._salt, ids, fields.view(np.uint64)).view(np.int64)
        values = (
            records.values if records.values.dtype.kind == "i" else records.values.astype(object)
        )
        columns = dict(zip(_COLUMNS, (checks, values, *fields), strict=False))
        marks = dict.fromkeys(columns, "?")
        for name in ("value", "tree"):  # mostly constant in a batch, and binding is the main cost
            if columns[name].dtype.kind == "i" and np.ptp(columns[name]) == 0:
                marks[name] = str(columns.pop(name)[0])
        bound = list(columns.values())
        more = records.edges[:, 2:]
        if (width := more.shape[1]) > _MOST_JOINED:
            bound.append(
                np.array(
                    [
                        json.dumps(row, separators=(",", ":")) if row[0] else None
                        for row in more.tolist()
                    ],
                    object,
                )
            )
            marks["more_edges"] = "?"
        elif more.any():
            bound.extend(more.T)
            # Joining text is far quicker than json_array, and a NULL makes all of it NULL.
            numbers = " || ',' || ".join(["nullif(?, 0)", *"?" * (width - 1)])
            marks["more_edges"] = f"'[' || {numbers} || ']'"
        head = f"INSERT OR FAIL INTO cuts ({', '.join(marks)}) VALUES "
        row = f"({','.join(marks.values())})"
        table = np.column_stack(bound)
        most = self._raw.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER) // len(bound)
        worthwhile = self._facts["cuts"] // 256 + 1  # a long statement takes long to compile
        together = 1 << min(most, worthwhile, _ROWS_A_STATEMENT).bit_length() - 1
        split = len(table) - len(table) % together
        for part, rows in ((table[:split], together), (table[split:], 1)):
            self._insert(
                head + ",".join([row] * rows), part.reshape(-1, rows * len(bound)).tolist()
            )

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
