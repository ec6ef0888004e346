"""Listing every cut of a network whose value is within a bound, by maximum flows.

The cost follows the number of cuts. The other method, `treefix`, tries every k edges of a tree, and
so takes about nᵏ steps. Both give *records*: each cut as the edges of one tree that cross it.

Read the modules in this order:

1. `search` runs it all. It splits the network into *blocks* (biconnected components), and
   `chains` shortens the paths through nodes of degree 2.
2. `ranking` orders each block's nodes, which gives every cut one *root* to be found from.
   `stars` settles the roots of high degree that need no search.
3. `bonds` lists the minimal cuts of one root by branch and bound. Read `state` first, for
   its terms and variables. It keeps its flows in `residual`, and `turns` picks the next node.
4. `tasks` shares the roots among the workers, and says when a ranking is given up for another.
5. `unions` adds the cuts that are not minimal, and `ownership` turns edge sets into records.

`minimum` uses the same ranking and flows to find just one minimum cut, and `pair` lists the cuts
between two given nodes.
"""
