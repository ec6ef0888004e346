"""Many outages, which stay in arrays until one is asked for."""

from collections.abc import Sequence
from typing import overload

from cutstore.analysis.outages.outage import Outage, OutageFinder
from cutstore.analysis.outages.table import outage_table
from cutstore.export.ranking import Tabular
from cutstore.export.table import Table
from cutstore.model.notes import as_lines
from cutstore.model.phrases import plural
from cutstore.query.outage_table import OutageTable


class Outages(Sequence[Outage], Tabular):
    """The result of `CutStore.outages`: a sequence of `Outage`, worst loss first.

    Attributes:
        total: How many there are without the `limit`.
        scope: A sentence that says which outages these are.
        notes: Sentences on what the list leaves out.
    """

    def __init__(self, finder: OutageFinder, table: OutageTable) -> None:
        self._finder, self._table = finder, table
        self.total, self.scope, self.notes = table.total, table.scope, as_lines(table.notes)

    def _as_table(self) -> Table:
        return outage_table(self._table, self)

    @overload
    def __getitem__(self, index: int) -> Outage: ...

    @overload
    def __getitem__(self, index: slice) -> list[Outage]: ...

    def __getitem__(self, index: int | slice) -> Outage | list[Outage]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        table, row = self._table, range(len(self))[index]
        return self._finder.known(sorted(table.causes.union([row])), int(table.lost[row]))

    def __len__(self) -> int:
        return len(self._table.lost)

    def __repr__(self) -> str:
        worst = f", the worst being {self[0]!r}" if len(self) else ""
        return f"<{len(self):,} of {plural(self.total, 'minimal outage')}{worst}>"


def table_of_kind(outages: Outages, only: str | None) -> Table:
    """The table for printing, where `only` may name the one kind that fails. It is not public."""
    return outage_table(outages._table, outages, only)
