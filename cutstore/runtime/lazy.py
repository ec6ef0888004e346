"""Submodules that load on first use, so that a look-up starts sooner."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType


def on_first_use(package: str, names: list[str]) -> Callable[[str], ModuleType]:
    """A package's `__getattr__`, which imports these submodules when they are asked for."""

    def load(name: str) -> ModuleType:
        if name not in names:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return load
