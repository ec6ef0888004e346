"""The tables of a store. The migrations create them, and a test holds the two to each other."""

from typing import Any

from sqlalchemy import Column, Integer, LargeBinary, MetaData, Table, Text, text
from sqlalchemy.types import UserDefinedType


class AnyNumber(UserDefinedType[Any]):
    """SQLite's ANY, which keeps an integer exact and a real a real."""

    cache_ok = True

    def get_col_spec(self, **_: Any) -> str:
        return "ANY"


metadata = MetaData()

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
