"""The one order in which records are stored, whatever order they were found in."""

import numpy as np

from cutstore.model.arrays import Array, Int64s
from cutstore.model.records import Records
from cutstore.model.sides import SideSums


def in_store_order(records: Records, sums: SideSums) -> tuple[Records, Array, Int64s | None]:
    """The records, their sides' sizes and demands: by value, larger side, tree, then edges.

    Edge columns that no record uses are dropped.
    """
    width = records.edges.shape[1]
    while width > 1 and not records.edges[:, width - 1].any():
        width -= 1
    records = records._replace(edges=records.edges[:, :width])
    sizes, lost = sums.of(records)
    values = records.values
    if values.dtype.kind == "f":
        values = np.unique(values, return_inverse=True)[1]
    words = _packed([values, sizes.max(initial=0) - sizes, records.trees, *records.edges.T])
    order = np.lexsort(words[::-1]) if len(words) > 1 else np.argsort(words[0])
    return records.take(order), sizes[order], None if lost is None else lost[order]


def _packed(columns: list[Array]) -> list[Int64s]:
    """Packs non-negative sort keys into as few int64s as possible, since each costs a sort."""
    words: list[Int64s] = []
    free = 0
    for column in columns:
        bits = int(column.max(initial=0)).bit_length()
        if words and bits <= free:
            words[-1] <<= bits
            words[-1] |= column
            free -= bits
        else:
            words.append(column.astype(np.int64))
            free = 63 - bits
    return words
