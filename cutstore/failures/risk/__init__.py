"""How likely a network is to split, and what that costs. docs/method-failures.md has the method.

`likely_outages` lists the likely outages and sums over them exactly. `streams` samples what those
sums miss, and `states` lists the states with few failures. A `plan` combines those, `interval` says
how far its result can be off, and `estimator` decides how much of each to do. `downtimes` does the
same for each vertex. What they estimate is a `measure`: the `splits`, or the `shortfall`.

`chances` reads the probabilities, `assessment` puts it all together, and `results` holds it.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["assessment"]

if TYPE_CHECKING:
    from cutstore.failures.risk import assessment
else:
    __getattr__ = on_first_use(__name__, __all__)
