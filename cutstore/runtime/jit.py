"""The compile options of every Numba function in the project."""

import gc
from collections.abc import Callable, Iterator, MutableSequence
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
import numpy as np

from cutstore.runtime.kernel_cache import cache_for

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record")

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


def records(fields: type[Record], count: int) -> MutableSequence[Record]:
    """Zeroed records with an int64 for each annotated field of a class, for kernels to change.

    Numba cannot cache a kernel that takes a class, and a NamedTuple cannot be changed. A NumPy
    record has neither fault, so the class only declares the fields' names.
    """
    dtype = np.dtype([(name, np.int64) for name in fields.__annotations__], align=True)
    return cast(MutableSequence[Record], np.zeros(count, dtype).view(np.recarray))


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
