"""Enumeration by maximum flows, whose cost follows the cuts and not nᵏ.

The network is split into blocks, `chains` shrinks it, and `bonds` lists its minimal cuts with the
flows of `residual`. `unions` adds the other cuts, and `ownership` turns edge sets into records.
"""
