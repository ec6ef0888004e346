"""Tables whose columns already have types, as DataFrames and Parquet files do."""

from typing import NamedTuple

from cutstore.formats.text.column_names import plain
from cutstore.model.arrays import Array
from cutstore.model.labels import Label


class Frame(NamedTuple):
    """Each column is of numbers, or else of objects with None for a missing one."""

    names: list[Label]
    columns: list[Array]
    row_labels: list[Label] | None = None  # which a matrix may have
    levels: tuple[tuple[str, Array], ...] = ()  # those of the index that have names

    @property
    def titles(self) -> list[str]:
        """The names as text; all empty if they merely count the columns."""
        titles = list(map(str, self.names))
        return [""] * len(titles) if titles == list(map(str, range(len(titles)))) else titles

    @property
    def index_columns(self) -> dict[str, Array]:
        """The levels of the index, without those that are named like a column."""
        taken = set(map(plain, self.titles))
        return {name: cells for name, cells in self.levels if plain(name) not in taken}
