"""Rows of cells: CSV and its kin, spreadsheets and typed columns.

`dialect` splits rows and `layout` finds the header. `shapes` picks out a `matrix` or an `adjacency`
list, and `evidence` refuses what is no list of edges either. `columns` gives the roles.
"""

from cutstore.formats.table.reader import read_table

__all__ = ["read_table"]
