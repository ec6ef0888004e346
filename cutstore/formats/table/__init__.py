"""Edge lists and CSV: `dialect` splits rows, `layout` finds the header, `columns` gives roles."""

from cutstore.formats.table.reader import read_table

__all__ = ["read_table"]
