"""Create format 1: metadata, chunked arrays and one row a cut."""

import sqlalchemy as sa
from alembic import op

from cutstore.storage.schema import AnyNumber

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "meta",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
        sqlite_strict=True,
    )
    op.create_table(
        "arrays",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("chunk", sa.Integer, primary_key=True),
        sa.Column("checksum", sa.Integer, nullable=False),
        sa.Column("data", sa.LargeBinary, nullable=False),
        sqlite_strict=True,
    )
    op.create_table(
        "cuts",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("value", AnyNumber, nullable=False),
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("tree", sa.Integer, nullable=False),
        sa.Column("edge1", sa.Integer, nullable=False),
        sa.Column("edge2", sa.Integer, nullable=False, server_default=sa.text("0")),
        sa.Column("more_edges", sa.Text),
        sa.Column("checksum", sa.Integer, nullable=False),
        sqlite_strict=True,
    )
    op.execute("PRAGMA application_id = 0x43555453")
    op.execute("PRAGMA user_version = 1")
