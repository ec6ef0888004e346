"""From bytes to text, and what a word means: a number, a flag or the name of a column."""
