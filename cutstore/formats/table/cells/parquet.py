"""Parquet files, through pyarrow."""

import re
from typing import Any

import numpy as np

from cutstore.errors import InputError, optional
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.typed import TypedTable, read_typed
from cutstore.formats.text.loading import Text
from cutstore.model.arrays import Array

START = re.compile(rb"PAR1\x15")
_PANDAS_INDEX = re.compile(r"__index_level_[0-9]+__")


def read_parquet(text: Text, options: ReadOptions) -> Draft:
    """Reads the file by the rules for tables."""
    table = parquet_table(text)
    levels = [at for at, name in enumerate(table.names) if _PANDAS_INDEX.fullmatch(name)]
    if len(levels) == 1:  # row labels that have no name are no end
        del table.names[levels[0]]
        table = table._replace(row_labels=table.columns.pop(levels[0]).tolist())
    return read_typed(table, options, first_row=1)


def parquet_table(text: Text) -> TypedTable:
    """All the columns."""
    pyarrow, parquet = (optional(each, "Parquet") for each in ("pyarrow", "pyarrow.parquet"))
    try:
        table = parquet.ParquetFile(pyarrow.BufferReader(text.data)).read()
        return TypedTable(table.column_names, list(map(_cells, table.columns)))
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"It is no sound Parquet file: {error}. Export it again.") from None


def _cells(column: Any) -> Array:
    if re.match("u?int|float|double|bool", str(column.type)) and not column.null_count:
        return np.asarray(column)
    return np.fromiter(column.to_pylist(), object, len(column))
