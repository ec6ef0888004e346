"""Work over a whole store."""
