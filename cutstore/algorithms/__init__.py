"""One algorithm in each file. They work on numbered nodes and edges, and trust their input."""
