"""The Python form of a kernel.

NumPy's scalars are slow, and their int32 wraps around where Numba widens it to 64 bits. So arrays
are passed as memoryviews, which give Python's own numbers, and refuse one that does not fit. A
kernel that means to wrap around says so with `np.int64` or `np.uint64`.
"""

import ctypes
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from cutstore.model.arrays import Array
from cutstore.runtime.kernel_source import KernelCode

_MASK, _SIGN = 2**64 - 1, 2**63
# All that a kernel may use of `np`.
_NUMPY = SimpleNamespace(
    int64=lambda number: (number + _SIGN & _MASK) - _SIGN, uint64=_MASK.__and__
)


@cache
def plain_function(code: KernelCode) -> Callable[..., Any]:
    """The function, bound to the Python form of all that it calls."""

    def convert(value: Any) -> Any:
        if isinstance(value, KernelCode):
            return plain_function(value)
        return _NUMPY if value is np else value

    return code.in_python or code.bound(convert)


def as_plain(names: Iterable[str], values: Iterable[Any], stop: Callable[[Any], Any]) -> list[Any]:
    """A kernel's arguments, sharing their memory. The stop flag is converted by `stop`."""
    plain = []
    for name, value in zip(names, values, strict=True):
        if isinstance(value, np.recarray):
            value = (_structure(value.dtype.names) * len(value)).from_buffer(value)
        elif isinstance(value, np.ndarray):
            # A memoryview needs alignment, which only an input from another process can lack.
            aligned = value if value.flags.aligned else value.copy()
            value = stop(value) if name == "stop" else aligned.data
        elif isinstance(value, np.void):  # the first of `records`
            value = _structure(value.dtype.names).from_buffer(value.base)
        elif isinstance(value, np.generic):
            value = value.item()
        elif isinstance(value, tuple):
            value = tuple.__new__(type(value), as_plain(_names_in(value), value, stop))
        plain.append(value)
    return plain


def count_items(names: Sequence[str], values: Sequence[Any]) -> int:
    """The size of a kernel's arrays.

    A kernel that polls may have large buffers for its results even in a small job. So it is judged
    by its first argument alone, which is the network that it works on.
    """
    arrays = list(_arrays(names, values))
    if any(name == "stop" for name, _ in arrays):
        arrays = list(_arrays(names[:1], values[:1]))
    return sum(array.size for _, array in arrays)


def _arrays(names: Iterable[str], values: Iterable[Any]) -> Iterator[tuple[str, Array]]:
    for name, value in zip(names, values, strict=True):
        if isinstance(value, np.ndarray):
            yield name, value
        elif isinstance(value, tuple):
            yield from _arrays(_names_in(value), value)


def _names_in(value: tuple[Any, ...]) -> Iterable[str]:
    return getattr(value, "_fields", [""] * len(value))


@cache
def _structure(names: tuple[str, ...]) -> Any:
    fields = [(name, ctypes.c_int64) for name in names]
    return type("Record", (ctypes.Structure,), {"_fields_": fields})
