"""From a graph and a bound to records in memory. Only `options` is free of Numba."""
