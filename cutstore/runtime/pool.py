"""Working memory that the tasks of one process share, one at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

Memory = TypeVar("Memory")


class Pool(Generic[Memory]):
    """Working memory that tasks reuse, since it costs O(n + m) to set up."""

    def __init__(self, make: Callable[[], Memory]) -> None:
        self._make = make
        self._idle: list[Memory] = []

    @contextmanager
    def borrowed(self) -> Iterator[Memory]:
        """Lends out memory. It returns to the pool only if the block raises no exception."""
        try:
            memory = self._idle.pop()
        except IndexError:
            memory = self._make()
        yield memory
        self._idle.append(memory)

    def clear(self) -> None:
        """Frees the memory that is not lent out."""
        self._idle.clear()

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_idle": []}
