"""The plain data that every layer shares: graphs, labels, weights and records."""
