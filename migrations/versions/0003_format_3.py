"""Allow a store of only the cuts between two vertices. A cut's side then holds the second.

No table changes. The number makes earlier releases refuse such a store, which they would take for
one of all cuts.
"""

from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 3")
