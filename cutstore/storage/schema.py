"""The tables of a store. A test holds them to what the migrations create."""

import sqlite3
from contextlib import closing
from functools import cache
from typing import Any

from sqlalchemy import (
    Column,
    Engine,
    MetaData,
    PrimaryKeyConstraint,
    StaticPool,
    Table,
    create_engine,
    text,
)
from sqlalchemy.types import Integer, LargeBinary, String, Text, UserDefinedType

from cutstore.storage.facts import APPLICATION_ID

_PAGE_BYTES = 4096


class AnyNumber(UserDefinedType[Any]):
    """SQLite's ANY, which keeps an integer exact and a real a real."""

    cache_ok = True

    def get_col_spec(self, **_: Any) -> str:
        return "ANY"


metadata = MetaData()

revision = Table(
    "alembic_version",
    metadata,
    Column("version_num", String(32), nullable=False),
    PrimaryKeyConstraint("version_num", name="alembic_version_pkc"),
)

meta = Table(
    "meta",
    metadata,
    Column("key", Text, primary_key=True),
    Column("value", Text, nullable=False),
    sqlite_strict=True,
)

arrays = Table(
    "arrays",
    metadata,
    Column("name", Text, primary_key=True),
    Column("chunk", Integer, primary_key=True),
    Column("checksum", Integer, nullable=False),
    Column("data", LargeBinary, nullable=False),
    sqlite_strict=True,
)

cuts = Table(
    "cuts",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("value", AnyNumber, nullable=False),
    Column("size", Integer, nullable=False),
    Column("tree", Integer, nullable=False),
    Column("edge1", Integer, nullable=False),
    Column("edge2", Integer, nullable=False, server_default=text("0")),
    Column("more_edges", Text),
    Column("checksum", Integer, nullable=False),
    sqlite_strict=True,
)


def engine_for(connection: sqlite3.Connection) -> Engine:
    """An engine on this one connection. No path goes through a URL, where `?` and `%` bite."""
    return create_engine("sqlite://", creator=lambda: connection, poolclass=StaticPool)


@cache
def empty_store(version: int) -> bytes:
    """The file that the migrations make from nothing, as a test confirms.

    It is made from these declarations, since loading Alembic takes longer than a small build.
    """
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript(
            f"PRAGMA page_size = {_PAGE_BYTES}; PRAGMA application_id = {APPLICATION_ID}; "
            f"PRAGMA user_version = {version}"
        )
        with engine_for(connection).begin() as sql:
            for table in (revision, meta, arrays, cuts):
                table.create(sql)
            sql.execute(revision.insert(), {"version_num": f"{version:04}"})
        return connection.serialize()
