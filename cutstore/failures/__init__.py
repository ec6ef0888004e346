"""The half of the package that is about failures. It works from a store's graph, not its cuts.

`outages` says what is cut off, `shortfall` what cannot be served, `risk` how likely that is,
`reinforce` what to build against it, and `changes` what a change does. Each has its kernels beside
its Python. Nothing in the half that finds, stores and looks up cuts imports this one.
"""
