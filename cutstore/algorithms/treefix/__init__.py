"""Enumeration by treefix sums, after Karger (2000): the cuts that cross a tree at most k times.

The scans are `single` (k = 1), `sweep` (k = 2) and `table` (any k). `tasks` picks one for each
tree, and `search` runs them over a packing.
"""
