"""The SQLite file: its schema, and writing, reading and verifying it."""
