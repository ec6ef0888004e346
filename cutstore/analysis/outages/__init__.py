"""What fails together, and what that cuts off. It all works from the stored graph, not its cuts.

`outage` and `islands` answer for one given outage, without kernels. `listing` finds the minimal
outages, with `single_failures` and with kernels that work on what `systems` makes.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["listing"]

if TYPE_CHECKING:
    from cutstore.analysis.outages import listing
else:
    __getattr__ = on_first_use(__name__, __all__)
