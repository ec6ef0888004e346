"""What fails together, and what that cuts off.

`outage` and `islands` answer for one given outage. `listing` finds the minimal outages, with
`single_failures` and with the `kernels`, which work on what `systems` makes. `one_way` serves both
where some links carry supply one way only. `worst` finds the edges that together cut off most.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["listing", "worst_table"]

if TYPE_CHECKING:
    from cutstore.failures.outages import listing, worst_table
else:
    __getattr__ = on_first_use(__name__, __all__)
