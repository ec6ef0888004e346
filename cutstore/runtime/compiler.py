"""The compiled form of a kernel. This is the only way by which Numba is imported.

Private parts of Numba make compiling quicker, and let a build survive a damaged cache. If they
fail, as they may in a later Numba, a kernel is made from the documented options alone.
"""

import logging
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any

import numba
from numba.extending import register_jitable

from cutstore.runtime.kernel_source import KernelCode, is_cached

_PUBLIC = {"nogil": True, "error_model": "numpy"}
COMPILING = (
    "cutstore is compiling the code that this run is the first to need. Later runs reuse it. "
    "To compile all of it at once, run: cutstore compile"
)
_UNCACHED = (
    "cutstore cannot save its compiled code, so every run will be compiling it. Set "
    "NUMBA_CACHE_DIR to a folder that is writable and has room."
)


_FALLBACK = (
    "cutstore cannot use its quicker way of compiling with Numba {} ({}). It goes on with Numba's "
    "documented options, which give the same results more slowly."
)


def compiled(kernel: KernelCode, arguments: tuple[Any, ...]) -> Callable[..., Any]:
    """The kernel, ready for arguments like these. Only one thread may call this at a time."""
    signature = tuple(map(numba.typeof, arguments))
    try:
        dispatcher = _with_private_parts(kernel)
        dispatcher.compile(signature)
    except Exception as error:
        cause = f"{type(error).__name__}: {str(error).partition(chr(10))[0]}"
        _say_once(_FALLBACK.format(numba.__version__, cause))
        dispatcher = _with_public_parts(kernel)
        dispatcher.compile(signature)
    ready: Callable[..., Any] = dispatcher
    return ready


@cache
def _with_private_parts(kernel: KernelCode) -> Any:
    messages = partial(_say_once, COMPILING), partial(_say_once, _UNCACHED)
    function = _named(kernel, private=True)
    return _internals().kernel_dispatcher(function, _PUBLIC, *messages)


def _internals() -> Any:
    return import_module("cutstore.runtime.numba_internals")


@cache
def _with_public_parts(kernel: KernelCode) -> Any:
    function = _named(kernel, private=False)
    try:
        dispatcher = numba.njit(**_PUBLIC, cache=True)(function)
    except RuntimeError:  # no folder is writable
        _say_once(_UNCACHED)
        return numba.njit(**_PUBLIC)(function)
    if not is_cached(kernel):
        _say_once(COMPILING)
    return dispatcher


def _named(kernel: KernelCode, private: bool) -> Any:
    """Numba names a cache entry by `__qualname__`, so the digest there keeps out stale ones."""
    function = kernel.bound(partial(_global, private))
    function.__qualname__ += f"{'' if private else '_public'}_{kernel.digest}"
    return function


def _global(private: bool, value: Any) -> Any:
    return _helper(value, private) if isinstance(value, KernelCode) else value


@cache
def _helper(code: KernelCode, private: bool) -> Any:
    function = code.bound(partial(_global, private))
    if code.in_python is not None:  # it returns a view, which only inlined code may do
        return numba.njit(inline="always")(function)
    # Unlike a dispatcher, this compiles no wrapper for Python, and no version for each literal.
    options = _PUBLIC | (_internals().OPTIONS if private else {})
    return register_jitable(**options, forceinline=True)(function)


@cache
def _say_once(message: str) -> None:
    logging.getLogger("cutstore").warning(message)
