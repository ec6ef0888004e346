"""Kernels, which run as plain Python until compiling them pays.

Compiling a job's kernels takes several seconds, and loading them from the cache half a second. So a
process runs them as Python until that has cost a part of the same, or until their arrays are large.
Both forms give the same results, so the clock that decides between them affects only the time.
"""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator, MutableSequence
from contextlib import contextmanager
from functools import cache, cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.model.arrays import Array, Flags
from cutstore.runtime.compiling_thread import compiled_safely, is_switched_off
from cutstore.runtime.kernel_source import KernelCode, is_cached
from cutstore.runtime.plain import as_plain, count_items, plain_function

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record")
Result = TypeVar("Result")

FORMS = ("auto", "python", "compiled")
# The seconds that a process spends in Python before it loads a kernel, or else compiles one.
_BEFORE_LOADING, _BEFORE_COMPILING = 0.25, 4.0
_OWN_SECONDS = 1.0  # unless the job is large, a kernel is compiled only once it has taken this long
_LARGE_ITEMS = 2**18  # in a kernel's arrays. Such a job would pass both
_SECONDS_PER_LOOK = 0.01  # at the thread's own clock, which is slower to read than the wall's


class _Usage:
    """What this process has done with kernels."""

    seconds = 0.0  # in Python. A lost update between threads only delays the change
    form: str | None = None  # it overrides the environment


class _ChangeOverError(Exception):
    """A kernel has run long enough as Python. Its task is to be run again."""


class _Watch:
    """Stands for the stop flag in Python. A kernel that polls it thereby looks at the clock."""

    def __init__(self, kernel: "Kernel", allowance: Callable[[], float]) -> None:
        self._kernel = kernel
        self._allowance, self._next_look, self._since = allowance, 0.0, time.thread_time()

    def of(self, stop: Flags) -> "_Watch":
        self._stop = stop.data
        return self

    def __getitem__(self, index: int) -> Any:
        if (now := time.monotonic()) > self._next_look:
            self._next_look = now + _SECONDS_PER_LOOK
            if self.charge() > self._allowance():
                raise _ChangeOverError
        return self._stop[index]

    def charge(self) -> float:
        now = time.thread_time()
        self._kernel.seconds += now - self._since
        _Usage.seconds, self._since = _Usage.seconds + now - self._since, now
        return _Usage.seconds


class Kernel(KernelCode):
    """A function that Python calls, in either form."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        update_wrapper(self, function)
        self.compiled: Callable[..., Any] | None = None
        self.seconds = 0.0  # in Python

    def __call__(self, *arguments: Any) -> Any:
        form = _Usage.form or _chosen_form()
        if form == "python" or (form == "auto" and self._stays_plain(arguments)):
            return self._run_plain(arguments, may_change=form == "auto")
        if self.compiled is None and not is_switched_off():
            self.compiled = compiled_safely(self, arguments)
        if self.compiled is None:
            return self._run_plain(arguments, may_change=False)
        return self.compiled(*arguments)

    def _stays_plain(self, arguments: tuple[Any, ...]) -> bool:
        if self.compiled is not None or _Usage.seconds > self._allowance():
            return False
        if count_items(self.names, arguments) > _LARGE_ITEMS:
            _Usage.seconds = float("inf")
            return False
        return "numba" not in sys.modules or not self._is_cached

    def _allowance(self) -> float:
        if _Usage.seconds <= _BEFORE_LOADING or self._is_cached:
            return _BEFORE_LOADING
        is_cheap = self.seconds < _OWN_SECONDS and _Usage.seconds < math.inf
        return math.inf if is_cheap else _BEFORE_COMPILING

    @cached_property
    def _is_cached(self) -> bool:
        return is_cached(self)

    @cached_property
    def _plain(self) -> Callable[..., Any]:
        return plain_function(self)

    def _run_plain(self, arguments: tuple[Any, ...], may_change: bool) -> Any:
        watch = _Watch(self, self._allowance if may_change else lambda: float("inf"))
        try:
            return self._plain(*as_plain(self.names, arguments, watch.of))
        finally:
            watch.charge()


def kernel(function: Function) -> Function:
    """Marks a function that Python calls. Compiled, it is cached on disk and releases the GIL.

    A kernel neither makes nor returns an array. So it needs no reference counts, which would take
    long to compile and would dominate calls that pass tuples of arrays.

    One that can run long on small arrays must poll a flag named `stop`, within a task.
    """
    return cast(Function, Kernel(function))


def helper(function: Function) -> Function:
    """Marks a function that only kernels call. The same rules hold for it."""
    return cast(Function, KernelCode(function))


def _row_of(table: Array, index: int) -> Array:
    """`table[index]`, for which the Python form needs this function."""
    row: Array = table[index]
    return row


row_of = cast(
    Callable[[Array, int], Array], KernelCode(_row_of, lambda view, index: view.obj[index].data)
)


def records(fields: type[Record], count: int) -> MutableSequence[Record]:
    """Zeroed records with an int64 for each annotated field of a class, for kernels to change.

    Numba cannot cache a kernel that takes a class, and a NamedTuple cannot be changed. A NumPy
    record has neither fault, so the class only declares the fields' names.
    """
    dtype = np.dtype([(name, np.int64) for name in fields.__annotations__], align=True)
    return cast(MutableSequence[Record], np.zeros(count, dtype).view(np.recarray))


def run_task(task: Callable[..., Result], *arguments: Any) -> Result:
    """Runs a task, and starts it again if one of its kernels changes over halfway."""
    while True:
        try:
            return task(*arguments)
        except _ChangeOverError:
            continue


@contextmanager
def forced_form(form: str) -> Iterator[None]:
    """Uses one of FORMS in this process for a while, whatever the environment says."""
    before, _Usage.form = _Usage.form, form
    try:
        yield
    finally:
        _Usage.form = before


@cache
def _chosen_form() -> str:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return "python"
    if (form := os.environ.get("CUTSTORE_KERNELS") or "auto") not in FORMS:
        raise InputError(f"CUTSTORE_KERNELS is {quote(form)}. Give one of: {', '.join(FORMS)}.")
    return form
