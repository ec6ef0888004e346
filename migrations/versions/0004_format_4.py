"""Allow a store of families, in which one row stands for many cuts, and groups that hold vertices.

No table changes. The number makes earlier releases refuse such a store. They would take its rows
for all the cuts, or understate what its groups lose.
"""

from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 4")
