"""Results as tables, and one writer for each form of output.

`table` has the type, and `cuts` declares the table of cuts. The terminal's writer is in `cli/`.
The modules that printing does not need load on first use.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["files", "graphml", "searched"]

if TYPE_CHECKING:
    from cutstore.export import files, graphml, searched
else:
    __getattr__ = on_first_use(__name__, __all__)
