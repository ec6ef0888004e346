"""Importing Numba and compiling, so that neither Ctrl-C nor a fork can leave them half done."""

import logging  # noqa: F401 (its hooks must be older than ours, so that a fork runs ours first)
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import Any

from cutstore.runtime.kernel_source import KernelCode
from cutstore.runtime.routes import result_of

_LOCK = threading.RLock()  # Numba compiles one function at a time anyway
_held_for_fork: list[Any] = []


def is_switched_off() -> bool:
    """Whether Numba has been imported, and its DISABLE_JIT is set."""
    return bool(getattr(sys.modules.get("numba.core.config"), "DISABLE_JIT", False))


def compiled_safely(kernel: KernelCode, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
    """The compiled kernel, or None if Numba turns out to be switched off.

    Only the main thread receives Ctrl-C. So another one does the work, and finishes it even then.
    """

    def compiled() -> Any:
        with _LOCK:
            compiler = import_module("cutstore.runtime.compiler")
            return None if is_switched_off() else compiler.compiled(kernel, arguments)

    if threading.current_thread() is not threading.main_thread():
        return compiled()  # type: ignore[no-any-return]
    pool = ThreadPoolExecutor(1, thread_name_prefix="cutstore")
    future = pool.submit(compiled)
    pool.shutdown(wait=False)
    return result_of(future)  # type: ignore[no-any-return]


def _before_fork() -> None:
    """A child would inherit a lock that no thread of its own can release, so the fork waits.

    Numba's own lock is held without ours when a kernel meets arguments of a new type.
    """
    _LOCK.acquire()
    theirs = getattr(sys.modules.get("numba.core.compiler_lock"), "global_compiler_lock", None)
    _held_for_fork.append(theirs)
    if theirs is not None:
        theirs.acquire()


def _after_fork() -> None:
    if _held_for_fork:  # Ctrl-C may have ended the wait
        if (theirs := _held_for_fork.pop()) is not None:
            theirs.release()
        _LOCK.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=_after_fork, after_in_child=_after_fork
    )
