"""Work over all the cuts of a store. The modules that a look-up does not need load on first use."""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["cactus", "connectivity", "recheck", "verify"]

if TYPE_CHECKING:
    from cutstore.analysis import cactus, connectivity, recheck, verify
else:
    __getattr__ = on_first_use(__name__, __all__)
