"""The demand that no flow within the supply limits and ratings can serve.

`balances` keeps the flow and repairs it after failures, and `pairs` finds the failures that add to
the shortfall. `capacity` answers for one given outage, and `listing` ranks them all.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["listing"]

if TYPE_CHECKING:
    from cutstore.failures.shortfall import listing
else:
    __getattr__ = on_first_use(__name__, __all__)
