"""What questions need of a store, wherever it is kept."""

from abc import ABC, abstractmethod
from pathlib import Path

from cutstore.errors import DamagedStoreError, StoreError
from cutstore.model.arrays import Array, Int64s
from cutstore.storage.facts import Facts
from cutstore.storage.opening import damaged


class Contents(ABC):
    """Facts, flat named arrays, and a row for each cut."""

    path: Path | None
    facts: Facts
    identity: str  # equal for equal stores
    closed = False

    @abstractmethod
    def array_names(self) -> list[str]:
        """The names of all the arrays."""

    @abstractmethod
    def has(self, name: str) -> bool:
        """Whether there is an array of this name, other than the index's."""

    @abstractmethod
    def length(self, name: str) -> int:
        """The number of items in an array."""

    @abstractmethod
    def array(self, name: str, start: int = 0, stop: int | None = None) -> Array:
        """An array or a slice of it, in any integer type that holds it. It must not be changed."""

    @abstractmethod
    def item(self, name: str, index: int) -> int:
        """One item of an integer array."""

    @abstractmethod
    def items(self, name: str, indices: Array) -> Int64s:
        """Many items of an integer array."""

    @abstractmethod
    def row(self, cut_id: int) -> list[int]:
        """One cut's size, tree and `record_width` tree edges."""

    @abstractmethod
    def rows(self, ids: Int64s) -> Int64s:
        """The cuts with these rising ids, as an array with a row for each field of `row`."""

    def close(self) -> None:
        """Ends its use. Closing twice is harmless."""
        self.closed = True

    def check_open(self) -> None:
        """Raises if `close` has been called."""
        if self.closed and self.path is None:
            raise StoreError("The store is closed, and was only in memory. Build it again.")
        if self.closed:
            raise StoreError(f"{self.path} is closed. Open it again with cutstore.open().")

    def damaged(self, cause: object) -> DamagedStoreError:
        """The error for this store not being as it was written."""
        return damaged(self.path or "The store", cause)
