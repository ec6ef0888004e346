"""The compile options of every Numba function in the project."""

import logging
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import xxhash
from numba.core import event
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])

_COMMON = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls. It is cached on disk and releases the GIL.

    A kernel returns at most one array: Numba turns Ctrl-C into SystemError while it boxes several.
    """
    # Numba's cache notices changes to this one file only, and names entries by `__qualname__`.
    function.__qualname__ += "_" + _dependency_digest(function)
    try:
        return cast(Function, numba.njit(cache=True, **_COMMON)(function))
    except RuntimeError:  # no cache folder is writable
        return cast(Function, numba.njit(**_COMMON)(function))


def helper(function: Function) -> Function:
    """Compiles a function that only kernels call. It must not allocate or return an array.

    That lets it go without reference counts, which would dominate calls that pass tuples of arrays.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options, **_COMMON)(function))


def inlined(function: Function) -> Function:
    """A large helper with one caller. Pasting it in saves compiling all that it calls once more."""
    return cast(Function, numba.njit(inline="always", **_COMMON)(function))


def _dependency_digest(function: Callable[..., Any]) -> str:
    """A digest of the compile options and of the files whose helpers the function can call."""
    helpers = (value for value in function.__globals__.values() if is_jitted(value))
    files = {__file__, *(each.py_func.__code__.co_filename for each in helpers)}
    digest = xxhash.xxh32(os.environ.get("NUMBA_BOUNDSCHECK", "").encode())
    for file in sorted(files - {function.__code__.co_filename}):
        digest.update(Path(file).read_bytes())
    return digest.hexdigest()


@cache
def _announce_compiling() -> None:
    logging.getLogger("cutstore").warning(
        "cutstore is compiling its kernels. Each is compiled once, and later runs reuse it."
    )


class _CompileListener(event.Listener):  # type: ignore[misc]
    """Explains the wait of a first run. Numba sends no event when it finds a kernel cached."""

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("cutstore."):
            _announce_compiling()

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileListener())
