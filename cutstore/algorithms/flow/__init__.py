"""Enumeration by maximum flows, whose cost follows the cuts and not nᵏ.

`blocks` and `chains` shrink the network, `bonds` lists its minimal cuts with the flows of
`residual`, `unions` adds the other cuts, and `ownership` turns edge sets into tree records.
"""
