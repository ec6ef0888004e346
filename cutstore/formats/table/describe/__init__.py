"""Step 2: every decision on how a table is read. `description.describe` makes them in turn."""
