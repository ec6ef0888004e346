"""Allow a store of families, in which one row stands for many cuts.

No table changes. The number makes earlier releases refuse such a store, whose hash they would
misread and whose rows they would take for all the cuts.
"""

from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 4")
