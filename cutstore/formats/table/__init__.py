"""Tables: CSV and its kin, spreadsheets, Parquet files and DataFrames.

A table passes once through these steps, in this order:

1. `cells` splits text into rows, or opens a workbook or a Parquet file.
2. `describe` makes one frozen description, or refuses and names the option that would settle it.
3. `columns` reads typed columns by that description. Only text is parsed.
4. `interpret` makes edges of the columns, or of an adjacency list.
5. `doubts` warns of readings that are often unmeant. It never changes them.

`reader`, `sheets`, `frames`, `vertices` and `sets` lead each kind of input through the steps.
"""
