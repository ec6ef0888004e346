"""The Draft that every reader returns, and the ways of making one that readers share."""
