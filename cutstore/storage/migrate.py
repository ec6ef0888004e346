"""Running the Alembic migrations, which are the only source of a store's tables."""

import sqlite3
import threading
from contextlib import closing
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import Engine, StaticPool, create_engine

from cutstore.storage.facts import FORMAT

_PAGE_BYTES = 4096
_ALEMBIC_LOCK = threading.Lock()  # Alembic keeps its context in module globals


def engine_for(connection: sqlite3.Connection) -> Engine:
    """An engine on this one connection. No path goes through a URL, where `?` and `%` bite."""
    return create_engine("sqlite://", creator=lambda: connection, poolclass=StaticPool)


def upgrade(connection: sqlite3.Connection, version: int = FORMAT) -> None:
    """Brings a database that nobody else can see up to a format."""
    package = Path(__file__).resolve().parent.parent
    in_wheel = package / "_migrations"
    scripts = in_wheel if in_wheel.is_dir() else package.parent / "migrations"
    config = Config()
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    with _ALEMBIC_LOCK, engine_for(connection).begin() as transaction:
        config.attributes["connection"] = transaction
        command.upgrade(config, f"{version:04}")


@cache
def empty_store(version: int) -> bytes:
    """The file that the migrations make from nothing, kept since they outlast a small build."""
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute(f"PRAGMA page_size = {_PAGE_BYTES}")
        upgrade(connection, version)
        return connection.serialize()
