"""Running the Alembic migrations, which define each format's tables."""

import sqlite3
import threading
from pathlib import Path

from alembic import command
from alembic.config import Config

from cutstore.storage.facts import FORMAT
from cutstore.storage.schema import engine_for

_ALEMBIC_LOCK = threading.Lock()  # Alembic keeps its context in module globals


def upgrade(connection: sqlite3.Connection, version: int = FORMAT) -> None:
    """Brings a database that nobody else can see up to a format."""
    scripts = Path(__file__).resolve().parent.parent / "migrations"
    config = Config()
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    with _ALEMBIC_LOCK, engine_for(connection).begin() as transaction:
        config.attributes["connection"] = transaction
        command.upgrade(config, f"{version:04}")
