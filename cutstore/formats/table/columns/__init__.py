"""Step 3: from a described table to typed columns."""
