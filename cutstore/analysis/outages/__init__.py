"""What fails together, and what that cuts off. It all works from the stored graph, not its cuts.

`outage` and `islands` answer for one given outage, without kernels. `listing` finds the minimal
outages, with `single_failures` and with kernels that work on what `systems` makes. `capacity`
and `shortfalls` do the same for supply limits and ratings.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["listing", "shortfalls"]

if TYPE_CHECKING:
    from cutstore.analysis.outages import listing, shortfalls
else:
    __getattr__ = on_first_use(__name__, __all__)
