"""The source of a kernel: what it calls, and the name under which its compiled form is kept."""

import os
import sys
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, get_args

import xxhash

from cutstore.version import __version__


class KernelCode:
    """A kernel or a helper, from which either form is made.

    Attributes:
        in_python: What the Python form uses in its place, if it cannot run as it is.
    """

    def __init__(self, function: Any, in_python: Callable[..., Any] | None = None) -> None:
        self.function, self.in_python = function, in_python
        self.names: tuple[str, ...] = function.__code__.co_varnames[: function.__code__.co_argcount]

    def globals_used(self) -> dict[str, Any]:
        """The helpers, constants and modules that it names."""
        known = self.function.__globals__
        return {name: known[name] for name in self.function.__code__.co_names if name in known}

    def bound(self, convert: Callable[[Any], Any]) -> Any:
        """A copy of the function that sees each of its globals converted."""
        seen = {name: convert(value) for name, value in self.globals_used().items()}
        return FunctionType(self.function.__code__, self.function.__globals__ | seen)

    @cached_property
    def digest(self) -> str:
        """It covers all that ends up in the compiled form, and no comment or docstring.

        Numba itself notices changes to the function's own file only.
        """
        function = self.function
        code: CodeType = function.__code__
        parts = [__version__, os.environ.get("NUMBA_BOUNDSCHECK"), code.co_code, code.co_names]
        parts += [each for each in code.co_consts if not isinstance(each, str)]
        parts += _field_names(list(function.__annotations__.values()))
        for value in self.globals_used().values():
            parts.append(value.digest if isinstance(value, KernelCode) else _constant(value))
        return xxhash.xxh64_hexdigest(repr(parts).encode())


def _constant(value: Any) -> Any:
    return value if isinstance(value, int | float | tuple) else None


def _field_names(types: list[Any]) -> Iterator[Any]:
    """A compiled kernel finds a tuple's field by its place, so the order of the names counts."""
    for each in types:
        if isinstance(each, type) and hasattr(each, "_fields"):
            yield each._fields
            yield from _field_names(list(each.__annotations__.values()))
        else:
            yield from _field_names(list(get_args(each)))


def is_cached(code: KernelCode) -> bool:
    """Whether Numba seems to have it on disk, found without importing Numba. It is only a hint."""
    source = Path(code.function.__code__.co_filename)
    entry = f"*{code.digest}-*.py{sys.version_info.major}{sys.version_info.minor}*.nbi"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        places = [(Path(chosen), f"*/{entry}")]
    else:
        own = Path(os.path.expanduser(_user_caches()), "numba")  # noqa: PTH111 (it must not raise)
        places = [(source.parent / "__pycache__", entry), (own, f"**/{entry}")]
    try:
        return any(any(folder.glob(pattern)) for folder, pattern in places)
    except OSError:
        return False


def _user_caches() -> str:
    """The folder in which Numba makes its own, if it cannot write beside the package."""
    usual = {
        "win32": os.environ.get("LOCALAPPDATA", "~/AppData/Local"),
        "darwin": "~/Library/Caches",
    }
    return usual.get(sys.platform, os.environ.get("XDG_CACHE_HOME", "~/.cache"))
