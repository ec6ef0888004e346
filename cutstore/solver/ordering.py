"""The one order in which records are stored, whatever order they were found in."""

import numpy as np

from cutstore.model.arrays import Array, Int32s, Int64s
from cutstore.model.records import Forest, Records, smaller_sizes, subtree_sums

_BATCH = 2**14  # keeps the temporaries in cache


def in_store_order(forest: Forest, records: Records, node_of: Int32s) -> tuple[Records, Int32s]:
    """The records and the sizes of their smaller sides: by value, larger side, tree, then edges.

    Edge columns that no record uses are dropped.
    """
    width = records.edges.shape[1]
    while width > 1 and not records.edges[:, width - 1].any():
        width -= 1
    records = records._replace(edges=records.edges[:, :width])
    sizes = np.empty(len(records.values), np.int32)
    subtree_sizes = subtree_sums(forest, np.bincount(node_of))
    for start in range(0, len(sizes), _BATCH):
        batch = slice(start, start + _BATCH)
        sizes[batch] = smaller_sizes(forest, subtree_sizes, records.take(batch), len(node_of))
    values = records.values
    if values.dtype.kind == "f":
        values = np.unique(values, return_inverse=True)[1]
    words = _packed([values, sizes.max(initial=0) - sizes, records.trees, *records.edges.T])
    order = np.lexsort(words[::-1]) if len(words) > 1 else np.argsort(words[0])
    return records.take(order), sizes[order]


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
