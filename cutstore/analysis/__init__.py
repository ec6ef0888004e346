"""Work over a whole store. Much of it needs Numba, which a look-up must not load.

So the modules that do are imported on first use, as attributes: `analysis.verify.verify(file)`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cutstore.analysis import edge_totals, recheck, single_failures, verify

__all__ = ["edge_totals", "recheck", "single_failures", "verify"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(f"{__name__}.{name}")
