"""Cuts as tables, in memory and in files. They need Numba, so they load on first use."""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["files", "in_memory"]

if TYPE_CHECKING:
    from cutstore.export import files, in_memory
else:
    __getattr__ = on_first_use(__name__, __all__)
