"""Alembic's entry point. Whoever runs it, such as `tests/migrating.py`, hands it the connection."""

from alembic import context

from cutstore.storage.schema import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
with context.begin_transaction():
    context.run_migrations()
