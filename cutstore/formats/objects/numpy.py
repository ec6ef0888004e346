"""NumPy arrays."""

from typing import Any

import numpy as np

from cutstore.errors import WARNING, InputError
from cutstore.formats.draft import (
    Draft,
    from_integers,
    item_number,
)
from cutstore.formats.numbers import parse_number
from cutstore.formats.objects.rows import read_rows
from cutstore.formats.options import ReadOptions, refuse
from cutstore.model.arrays import Array


def read_array(array: Array, options: ReadOptions) -> Draft:
    """Reads one edge a row."""
    refuse(options, "an array", "source", "target", "weight", "id")
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InputError(
            f"The array has shape {array.shape}. Give one row an edge, as (m, 2) or (m, 3), or "
            "wrap an adjacency matrix in scipy.sparse.csr_array."
        )
    ends = array[:, :2]
    if array.dtype.kind not in "iuf" or (array.dtype == np.uint64 and (ends >= 2**63).any()):
        return read_rows(_typed_rows(array), options)
    if array.dtype.kind == "f":
        whole = ((ends == np.rint(ends)) & (np.abs(ends) <= 2**53)).all(axis=1)
        if not whole.all():
            row = int(whole.argmin())
            raise InputError(
                f"{item_number(row)} joins {ends[row].tolist()}. In a float array the first two "
                "columns must be whole vertex numbers: check the order of the columns."
            )
    draft = from_integers(ends.astype(np.int64, copy=False))
    if array.shape[1] == 3:
        draft.weights, draft.weight_name = array[:, 2], "column 3"
    if array.shape == (3, 3) and (array == array.T).all() and not array.diagonal().any():
        draft.notes.append(
            f"{WARNING}The array is read as three edges. If it is an adjacency matrix, wrap it in "
            "scipy.sparse.csr_array."
        )
    return draft


def _typed_rows(array: Array) -> list[Any]:
    """The rows, with weights turned back into numbers where NumPy made the whole array text."""
    rows: list[Any] = array.tolist()
    if array.dtype.kind == "U" and array.shape[1] == 3:
        return [(u, v, text if (w := parse_number(text)) is None else w) for u, v, text in rows]
    return rows
