"""Allow supply: a cut's `size` is then that of its side without supply, however large.

No table changes. The number makes releases that know only smaller sides refuse such a store.
"""

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 2")
