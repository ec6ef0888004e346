"""Outages of edges, vertices and groups, which are together called *elements*.

`system` is the network as these kernels see it. `parts` finds the connected components that remain
after some failures. `search` lists the minimal outages, `minimality` tests its candidates, and
`listing` shares that search among the workers. `effects` gives the losses of given outages.
"""
