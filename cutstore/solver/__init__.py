"""From a graph and a bound to records in memory."""
