"""Choosing new links. A link helps exactly the stored cuts that it crosses.

`candidates` reads the links on offer, and `worth` says what each cut is worth. `planning` lists
which link crosses which cut, and has `greedy` and `highs` choose among them. `results` holds that.
"""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["candidates", "planning"]

if TYPE_CHECKING:
    from cutstore.analysis.reinforce import candidates, planning
else:
    __getattr__ = on_first_use(__name__, __all__)
