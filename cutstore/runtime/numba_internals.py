"""The private parts of Numba that are used. They affect only our own dispatchers.

`compiler` goes without this module, and logs why, if any of it fails.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache

# Kernels make no arrays, so they need no reference counts. Numba refuses an option that it does not
# know, and with this one it refuses code that would make an array. So it cannot go wrong in
# silence.
OPTIONS = {"_nrt": False}


def kernel_dispatcher(
    function: Callable[..., Any],
    options: dict[str, Any],
    compiling: Callable[[], None],
    unsaved: Callable[[], None],
) -> Any:
    """With a cache that survives damage. It calls `compiling` and `unsaved` to tell the user."""
    dispatcher = numba.njit(**options, **OPTIONS)(function)
    try:
        dispatcher._cache = _ForgivingCache(function, compiling, unsaved)  # as `cache=True` does
    except RuntimeError:  # no folder is writable
        unsaved()
        dispatcher._cache = NullCache()
    return dispatcher


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A damaged entry or a full disk costs time, and never the build."""

    def __init__(
        self, function: Any, compiling: Callable[[], None], unsaved: Callable[[], None]
    ) -> None:
        super().__init__(function)
        self._compiling, self._unsaved = compiling, unsaved

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            loaded = super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            loaded = None
            with suppress(OSError):
                self.flush()
        if loaded is None:
            self._compiling()
        return loaded

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception:
            self._unsaved()
            with suppress(OSError):
                self.flush()  # the index may now name a file that holds another entry
