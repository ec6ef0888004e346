"""What if the network were different, and how two networks differ.

`editing` makes the changed graph, with the new edges that `additions` reads. `matching` pairs the
vertices and edges of two stores, `cuts` and `singles` compare what can fail in them, `comparison`
puts that together, and `words` states it.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["cuts", "words"]

if TYPE_CHECKING:
    from cutstore.failures.changes import cuts, words
else:
    __getattr__ = on_first_use(__name__, __all__)
