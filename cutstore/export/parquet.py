"""Parquet: a row a cut, with its edges and side as lists."""

from typing import Any, BinaryIO

import numpy as np

from cutstore.errors import optional
from cutstore.export import about
from cutstore.export.keys import edge_keys, label_keys
from cutstore.export.pieces import Request


def write_parquet(request: Request, file: BinaryIO) -> None:
    """Each piece is a row group."""
    arrow, parquet = (optional(each, "Parquet") for each in ("pyarrow", "pyarrow.parquet"))
    stored = request.stored
    keys = {"edges": arrow.array(edge_keys(stored.graph))}
    if request.sides:
        keys = {"side": arrow.array(label_keys(stored.labels)), **keys}
    numbers = {
        "id": np.dtype(np.int64),
        "value": stored.table.values.dtype,
        "size": np.dtype(np.int64),
        "lost": stored.scale.amounts(np.zeros(0, np.int64)).dtype,
    }
    schema = arrow.schema(
        [(name, arrow.from_numpy_dtype(kind)) for name, kind in numbers.items()]
        + [(name, arrow.list_(each.type)) for name, each in keys.items()],
        about.as_metadata(about.cuts(stored, request.cuts)),
    )
    with parquet.ParquetWriter(file, schema) as writer:
        for batch, lost, edges, sides in request.read("Exporting"):
            columns: list[Any] = [batch.ids, batch.values, batch.sizes, lost]
            for name, lists in (("side", sides), ("edges", edges)):
                if lists is not None:
                    offsets = arrow.array(lists.offsets.astype(np.int32))
                    columns.append(
                        arrow.ListArray.from_arrays(offsets, keys[name].take(lists.items))
                    )
            writer.write_table(arrow.table(columns, schema=schema))
