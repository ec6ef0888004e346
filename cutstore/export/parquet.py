"""Parquet, with lists as lists."""

from typing import Any, BinaryIO

import numpy as np

from cutstore.errors import optional
from cutstore.export.about import about_file, as_text
from cutstore.export.keys import Keys
from cutstore.export.table import Column, Form, Table


def write_parquet(table: Table, file: BinaryIO) -> None:
    """Each batch is a row group."""
    arrow, parquet = (optional(each, "Parquet") for each in ("pyarrow", "pyarrow.parquet"))
    columns, keys = table.columns_for(Form.PARQUET), Keys(table.graph)
    names = {
        kind: arrow.array(keys[kind], None if len(keys[kind]) else arrow.string())
        for kind in {column.kind for column in columns if column.kind}
    }

    def type_of(column: Column) -> Any:
        if column.is_number:
            return arrow.from_numpy_dtype(column.stored_as)
        item = names[column.kind].type if column.kind else arrow.string()
        return arrow.list_(item) if column.is_list else item

    def array_of(column: Column, cells: Any) -> Any:
        if column.is_list:
            items = names[column.kind].take(cells.items)
            return arrow.ListArray.from_arrays(cells.offsets.astype(np.int32), items)
        return column.typed(cells) if column.is_number else keys.values_of(column, cells)

    about = as_text(about_file(table, Form.PARQUET)).encode(errors="backslashreplace")
    schema = arrow.schema([(each.name, type_of(each)) for each in columns], {"cutstore": about})
    with parquet.ParquetWriter(file, schema) as writer:
        for batch in table.read(Form.PARQUET):
            writer.write_table(arrow.table(list(map(array_of, columns, batch)), schema=schema))
