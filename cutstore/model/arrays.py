"""Array types, and small NumPy idioms that several layers share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Flags: TypeAlias = NDArray[np.bool_]
Int32s: TypeAlias = NDArray[np.int32]
Int64s: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Hashes: TypeAlias = NDArray[np.uint64]


def prefix_sums(values: Array) -> Int64s:
    """Running totals along the last axis, starting with 0."""
    sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1), np.int64)
    np.cumsum(values, axis=-1, out=sums[..., 1:])
    return sums


def concatenated_ranges(starts: Array, lengths: Array) -> Int64s:
    """The ranges `start : start + length`, one after another."""
    offsets = prefix_sums(lengths)
    indices: Int64s = np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1])
    return indices


def groups(keys: Array) -> list[tuple[int, Int64s]]:
    """Each distinct key, rising, with the indices that hold it."""
    if not len(keys):
        return []
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order])) + 1
    return [(int(keys[indices[0]]), indices) for indices in np.split(order, starts)]
