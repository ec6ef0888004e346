"""Keeping compiled kernels on disk, and saying when the user has to wait for the compiler."""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import xxhash
from numba.core.caching import FunctionCache, NullCache

VISIBLE_FOLDERS = ("algorithms", "index", "model", "runtime")  # all that kernels may import
COMPILING = (
    "cutstore is compiling the code that this run is the first to need. Later runs reuse it. "
    "To compile all of it at once, run: cutstore compile"
)
_UNCACHED = (
    "cutstore cannot save its compiled code, so every run will be compiling it. Set "
    "NUMBA_CACHE_DIR to a folder that is writable and has room."
)


def cache_for(function: Callable[..., Any]) -> Any:
    """A Numba cache whose entries are valid only for the present source."""
    # Numba notices changes to the function's own file only, and names entries by `__qualname__`.
    function.__qualname__ += "_" + source_digest(Path(__file__).parents[1])
    try:
        return _ForgivingCache(function)
    except RuntimeError:  # no folder is writable
        return _NoCache()


@cache
def source_digest(package: Path) -> str:
    """A digest of every helper, constant, tuple and option that can end up in a kernel."""
    digest = xxhash.xxh64(os.environ.get("NUMBA_BOUNDSCHECK", "").encode())
    for folder in VISIBLE_FOLDERS:
        for file in sorted((package / folder).rglob("*.py")):
            digest.update(file.read_bytes())
    return digest.hexdigest()


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A cache in which a damaged entry or a full disk causes a recompile, and not an error."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            compiled = super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            compiled = None
            with suppress(OSError):
                self.flush()
        if compiled is None:
            _say_once(COMPILING)
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception:
            _say_once(_UNCACHED)
            with suppress(OSError):
                self.flush()  # the index may now name a file that holds another entry


class _NoCache(NullCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> None:
        _say_once(_UNCACHED)


@cache
def _say_once(message: str) -> None:
    logging.getLogger("cutstore").warning(message)
