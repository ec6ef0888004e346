"""The compile options of every Numba function in the project."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba

from cutstore.runtime.kernel_cache import cache_for

Function = TypeVar("Function", bound=Callable[..., Any])

_COMMON = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls. It is cached on disk and releases the GIL.

    A kernel returns at most one array: Numba turns Ctrl-C into SystemError while it boxes several.
    """
    dispatcher = numba.njit(**_COMMON)(function)
    dispatcher._cache = cache_for(function)  # what `cache=True` does, with our own class
    dispatcher.compile = _collector_paused()(dispatcher.compile)
    return cast(Function, dispatcher)


def helper(function: Function) -> Function:
    """Compiles a function that only kernels call. It must not allocate or return an array.

    That lets it go without reference counts, which would dominate calls that pass tuples of arrays.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options, **_COMMON)(function))


def inlined(function: Function) -> Function:
    """A large helper with one caller. Pasting it in saves compiling all that it calls once more."""
    return cast(Function, numba.njit(inline="always", **_COMMON)(function))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Collecting garbage while Numba compiles would take a tenth of the first build."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
