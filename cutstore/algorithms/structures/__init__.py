"""Structures that hold many cuts in linear space. docs/method.md has the arguments.

Both come from one maximum flow for each node, to all the nodes that rank before it. `flows` keeps
those flows local.
"""
