"""Listing cuts by maximum flows, whose cost follows the number of cuts and not nᵏ.

Read the modules in this order:

1. `search` runs it all. It splits the network into blocks, and `chains` shortens it.
2. `ranking` orders each block's nodes, which gives every cut one *root* to be found from.
   `stars` settles the roots of high degree that need no search.
3. `bonds` lists the minimal cuts of one root by branch and bound. Its variables are in `state`,
   its flows in `residual`, and its choice of the next node in `turns`.
4. `tasks` shares the roots among the workers, and says when a ranking is given up for another.
5. `unions` adds the cuts that are not minimal, and `ownership` turns edge sets into records.

`minimum` uses the same ranking and flows to find just one minimum cut, and `pair` lists the cuts
between two given nodes.
"""
