"""Opening a store's file read-only, and telling what is wrong with one that is no good."""

import os
import sqlite3
import stat
import struct
from contextlib import suppress
from pathlib import Path, PurePath
from urllib.parse import quote_from_bytes

from cutstore.errors import (
    DamagedStoreError,
    NewerStoreError,
    NotAStoreError,
    StoreError,
    StoreNotFoundError,
)
from cutstore.storage.facts import APPLICATION_ID, FORMAT

_STRICT_TABLES = (3, 37)
_LONGEST_PATH = 500
_DISTRUST = "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON"
_MAGIC = b"SQLite format 3\0"
_HEADER = struct.Struct(">16x H 10x I 28x i 4x i 28x")  # page size, pages, user_version, our id


def damaged(path: Path | str, cause: object) -> DamagedStoreError:
    """The error for a store that is not as it was written."""
    return DamagedStoreError(
        f"{path} is damaged: {cause}. Restore it from a copy, or build it again."
    )


def sqlite_uri(path: PurePath, query: str) -> str:
    """An absolute path as SQLite takes it, with options.

    `Path.as_uri` would make a network share's server the URI's host, which SQLite refuses.
    """
    name = quote_from_bytes(os.fsencode(path.as_posix()), safe="/:")
    return f"file:///{name.removeprefix('/')}?{query}"


def connect(path: Path) -> sqlite3.Connection:
    """A connection that can neither create nor change a file. The caller must serialise its use."""
    _check_header(path)
    connection = open_read_only(path, path)
    try:
        connection.executescript(_DISTRUST)
    except sqlite3.Error as error:
        raise damaged(path, error) from None
    return connection


def copy_in_memory(connection: sqlite3.Connection) -> sqlite3.Connection:
    """A connection to the same contents that needs no file."""
    copy = sqlite3.connect(":memory:", check_same_thread=False)
    connection.backup(copy)
    copy.executescript(_DISTRUST)
    return copy


def open_read_only(path: Path, shown: Path) -> sqlite3.Connection:
    """Reads nothing yet, so whatever fails here is the machine's fault and not the file's."""
    if sqlite3.sqlite_version_info < _STRICT_TABLES:
        raise StoreError(
            f"Stores need SQLite 3.37 or later, and this Python has {sqlite3.sqlite_version}. Use "
            "a Python with a newer one, as from conda or uv. A build with no path needs none."
        )
    try:
        # Stores are never written in place, so SQLite may skip locks and journals.
        uri = sqlite_uri(path, "mode=ro&immutable=1")
        return sqlite3.connect(uri, uri=True, check_same_thread=False)
    except sqlite3.Error as error:
        if len(os.fsencode(path)) > _LONGEST_PATH:
            raise StoreError(
                f"The path {shown} is too long for SQLite, which takes about {_LONGEST_PATH} "
                "bytes once links are followed. Use a folder with a shorter path."
            ) from None
        raise StoreError(
            f"SQLite cannot open {shown}: {error}. Check its permissions, and close other files."
        ) from None


def _check_header(path: Path) -> None:
    """Reads the header by hand, since SQLite reports junk and damage alike."""
    remedy = "Make a store with `cutstore build-index`, and give its path."
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise NotAStoreError(f"{path} is not a cutstore: it is a folder or a device. {remedy}")
        with path.open("rb") as file:
            header, size = file.read(_HEADER.size), file.seek(0, 2)
    except (FileNotFoundError, NotADirectoryError):
        raise StoreNotFoundError(f"{path} does not exist. {remedy}") from None
    except OSError as error:
        raise StoreError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None
    if not header.startswith(_MAGIC):
        raise NotAStoreError(f"{path} is not a cutstore: it is no SQLite database. {remedy}")
    if len(header) < _HEADER.size:
        raise damaged(path, "it is truncated")
    page_bytes, pages, version, application = _HEADER.unpack(header)
    if application != APPLICATION_ID:
        raise NotAStoreError(f"{path} is an SQLite database, but not a cutstore. {remedy}")
    if version > FORMAT:
        raise NewerStoreError(
            f"{path} was written by a newer cutstore: it has format {version}, and this version "
            f"reads up to format {FORMAT}. Upgrade cutstore."
        )
    if version < 1:
        raise damaged(path, f"its format number is {version}")
    if size < pages * page_bytes:
        raise damaged(path, f"it is truncated to {size:,} of {pages * page_bytes:,} bytes")


def looks_like_a_store(path: str) -> bool:
    """Whether it is a regular file that starts as a store does."""
    with suppress(OSError, ValueError):
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                head = file.read(72)
            return head.startswith(b"SQLite format 3\0") and head[68:] == APPLICATION_ID.to_bytes(4)
    return False
