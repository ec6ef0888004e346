"""Sampling the states of a network whose edges fail independently.

`failures` draws the edges that are down, `damage` finds what that cuts off, and `sampling` runs
both beside the stored cuts. A sample costs its failures, and not the graph.
"""
