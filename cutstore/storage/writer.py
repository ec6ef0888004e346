"""Writing a store into a draft file, which nobody reads until it is published."""

import json
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from sqlalchemy import exc

from cutstore.model.arrays import Array
from cutstore.runtime.stages import CutStage
from cutstore.runtime.workers import Progress
from cutstore.storage import checksums, schema
from cutstore.storage.contents import Contents
from cutstore.storage.cut_rows import insertions
from cutstore.storage.destination import Destination
from cutstore.storage.facts import format_for
from cutstore.storage.opening import sqlite_uri
from cutstore.storage.reader import StoreFile
from cutstore.storage.schema import empty_store, engine_for
from cutstore.storage.table import CutTable

_BATCH_ROWS = 2**13
_ROWS_A_STATEMENT = 512


def write(
    contents: Contents, destination: Destination, report: Progress | None = None
) -> StoreFile:
    """Writes a store whole or not at all, and opens it."""
    with destination.draft() as file:
        file.write(empty_store(format_for(contents.facts)))
        file.flush()
        try:
            uri = sqlite_uri(Path(file.name), "nolock=1")
            with closing(sqlite3.connect(uri, uri=True)) as raw:
                _fill(raw, contents, report)
        except (sqlite3.Error, exc.DBAPIError) as error:
            raise destination.failure(getattr(error, "orig", error)) from None
        # Opening the draft first means that a rival build cannot swap in its store.
        opened = StoreFile(file.name)
        if sys.platform == "win32":  # an open file cannot be renamed there
            opened.close()
            destination.publish(file)
            return StoreFile(destination.path, opened.identity)
        destination.publish(file)
        opened.path = destination.path
        return opened


def _fill(raw: sqlite3.Connection, contents: Contents, report: Progress | None) -> None:
    """Cuts and arrays go straight to the driver: SQLAlchemy's work for each row would dominate."""
    salt = int(checksums.digest(contents.facts)[:13], 16)
    with engine_for(raw).connect() as sql:
        # A failed draft is deleted, so it needs no journal. Publishing syncs it.
        raw.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        _add_cuts(raw, salt, contents, report)
        names = contents.array_names()
        fields = {
            **contents.facts,
            "salt": salt,
            "arrays": {name: _add_array(raw, salt, name, contents.array(name)) for name in names},
            "schema_digest": checksums.schema_digest(lambda query: raw.execute(query).fetchall()),
        }
        rows = {key: json.dumps(value) for key, value in fields.items()}
        rows["checksum"] = json.dumps(checksums.digest(rows))
        sql.execute(schema.meta.insert(), [{"key": k, "value": v} for k, v in rows.items()])
        sql.commit()


def _add_cuts(
    raw: sqlite3.Connection, salt: int, contents: Contents, report: Progress | None
) -> None:
    """Stores a row for each cut."""
    count = contents.facts["cuts"]
    rows = min(count // 256 + 1, _ROWS_A_STATEMENT)  # a long statement takes long to compile
    variables = raw.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER)
    for batch in CutTable(contents).batches_of(_BATCH_ROWS):
        if report is not None:
            report(CutStage.WRITING, int(batch.ids[0]) - 1, count)
        for statement, parameters in insertions(batch, salt, rows, variables):
            if parameters:
                raw.executemany(statement, parameters)


def _add_array(raw: sqlite3.Connection, salt: int, name: str, array: Array) -> tuple[str, int]:
    """Stores a flat array in the narrowest little-endian type, and returns its type and length."""
    flat = array.astype(_narrowest(array), copy=False)
    for chunk, start in enumerate(range(0, len(flat), checksums.CHUNK_ITEMS)):
        data = flat[start : start + checksums.CHUNK_ITEMS].tobytes()
        row = name, chunk, checksums.chunk_checksum(salt, name, chunk, data), data
        raw.execute("INSERT INTO arrays (name, chunk, checksum, data) VALUES (?, ?, ?, ?)", row)
    return flat.dtype.str, len(flat)


def _narrowest(array: Array) -> np.dtype[Any]:
    if array.dtype.kind == "f":
        return np.dtype("<f8")
    if array.min(initial=0) < 0:
        return np.dtype("<i8")
    return np.min_scalar_type(array.max(initial=0)).newbyteorder("<")
