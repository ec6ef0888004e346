"""The one order in which records are stored, whatever order they were found in."""

import numpy as np

from cutstore.arrays import Array, Int64s
from cutstore.records import Records


def in_store_order(records: Records) -> Records:
    """The records by value, then tree, then edges, without edge columns that none of them uses."""
    width = records.edges.shape[1]
    while width > 1 and not records.edges[:, width - 1].any():
        width -= 1
    records = records._replace(edges=records.edges[:, :width])
    values = records.values
    if values.dtype.kind == "f":
        values = np.unique(values, return_inverse=True)[1]
    words = _packed([values, records.trees, *records.edges.T])
    if len(words) > 1:
        return records.take(np.lexsort(words[::-1]))
    return records if (words[0][1:] > words[0][:-1]).all() else records.take(np.argsort(words[0]))


def _packed(columns: list[Array]) -> list[Int64s]:
    """Non-negative columns in as few words as keep their order, since each word costs a sort."""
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
