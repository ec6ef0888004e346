"""The kernels that sample a network whose elements fail independently. `analysis.risk` uses them.

`failures` draws the elements that are down, `damage` finds what that cuts off, and `sampling` runs
both beside a listing of outages. `by_node` does so for each node's own downtime. A sample costs its
failures, and not the whole network.
"""
