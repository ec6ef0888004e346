"""Parquet files, through pyarrow."""

import re
from typing import Any

import numpy as np

from cutstore.errors import InputError, optional
from cutstore.formats.table.cells.frame import Frame
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import without_whole_decimals
from cutstore.model.arrays import Array

START = re.compile(rb"PAR1\x15")
PANDAS_INDEX = re.compile(r"__index_level_[0-9]+__")  # the column for an index with no name


def parquet_frame(file: Text) -> Frame:
    """All the columns, and an index that pandas saved as a range."""
    pyarrow, parquet = (optional(each, "Parquet") for each in ("pyarrow", "pyarrow.parquet"))
    try:
        table = parquet.ParquetFile(pyarrow.BufferReader(file.data)).read()
        return Frame(table.column_names, list(map(_cells, table.columns)), None, _ranges(table))
    except (pyarrow.ArrowException, OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"It is no sound Parquet file: {error}. Export it again.") from None


def _cells(column: Any) -> Array:
    if re.match("u?int|float|double|bool", str(column.type)) and not column.null_count:
        return np.asarray(column)
    return without_whole_decimals(np.fromiter(column.to_pylist(), object, len(column)))


def _ranges(table: Any) -> tuple[tuple[str, Array], ...]:
    """pandas keeps an index of evenly spaced integers in the metadata, and not as a column."""
    levels = (table.schema.pandas_metadata or {}).get("index_columns", [])
    ranges = {
        str(level["name"]): range(level["start"], level["stop"], level["step"])
        for level in levels
        if isinstance(level, dict) and level["name"] is not None
    }
    return tuple((name, np.array(each)) for name, each in ranges.items() if len(each) == len(table))
