"""Step 4: from typed columns, or rows of neighbours, to a Draft."""
