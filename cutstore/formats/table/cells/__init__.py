"""Step 1: from bytes to cells."""
