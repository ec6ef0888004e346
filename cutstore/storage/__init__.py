"""A store in a file or in memory. The writer needs SQLAlchemy, so it loads on first use."""

from typing import TYPE_CHECKING

from cutstore.runtime.lazy import on_first_use

__all__ = ["writer"]

if TYPE_CHECKING:
    from cutstore.storage import writer
else:
    __getattr__ = on_first_use(__name__, __all__)
