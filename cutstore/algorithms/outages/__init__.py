"""Outages of edges, vertices and groups, which are together called *elements*.

`system` is the network as these kernels see it. `parts` tells what some failures leave of it, and
`search` lists the minimal outages. `one_way` follows directed links.
"""
