"""Choosing new links. docs/reinforce.md has the method.

`candidates` reads the links on offer, and `nearby` makes some up. `weaknesses` lists the islands
that links should restore, and `reach` says which link leaves which. `cheapest` restores them all,
and `budgeted` as much as a budget allows. Both start with `greedy`, and improve with `highs`.
`planning` puts it all together, and `results` holds it.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["candidates", "planning"]

if TYPE_CHECKING:
    from cutstore.failures.reinforce import candidates, planning
else:
    __getattr__ = on_first_use(__name__, __all__)
