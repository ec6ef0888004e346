"""NumPy arrays, and nested lists that stand for them."""

import numbers
from typing import Any

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import (
    Draft,
    from_integers,
    item_number,
)
from cutstore.formats.drafts.matrices import (
    WIDEST_EDGE_LIST,
    from_matrix,
    looks_like_adjacency,
    small_matrix_warning,
)
from cutstore.formats.objects.rows import read_rows
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text.numbers import parse_number
from cutstore.model.arrays import Array


def read_array(given: Array, options: ReadOptions) -> Draft:
    """Reads one edge a row, or an adjacency matrix if it is square and too wide for that."""
    array, mask = np.asarray(given), np.ma.getmask(given)
    square = array.ndim == 2 and len(array) == array.shape[1] > WIDEST_EDGE_LIST
    if square or options.get("input_format") == "matrix":  # a masked entry is no edge
        entries = np.asarray(np.ma.filled(given, 0))
        return from_matrix(entries, np.arange(len(entries) if entries.ndim else 0), options)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InputError(
            f"The array has shape {array.shape}. Give one row an edge, as (m, 2) or (m, 3), or a "
            "square adjacency matrix."
        )
    if np.any(mask):
        return _without_masked_rows(array, np.asarray(mask), options)
    draft = _read_edges(array, options)
    draft.notes += small_matrix_warning(array, options)
    return draft


def read_sequence(rows: list[Any], options: ReadOptions) -> Draft:
    """Reads rows in Python's own collections, which may also be those of a matrix."""
    asked = options.get("input_format") == "matrix"
    if not _is_square(rows):
        if asked:
            raise InputError("The rows are no matrix. Give each as many numbers as there are rows.")
        return read_rows(rows, options)
    entries = np.array(rows)
    if asked or (len(rows) > WIDEST_EDGE_LIST and looks_like_adjacency(entries)):
        return read_array(entries, options)
    draft = read_rows(rows, options)
    draft.notes += small_matrix_warning(entries, options)
    return draft


def _is_square(rows: list[Any]) -> bool:
    even = all(type(row) in (list, tuple, np.ndarray) and len(row) == len(rows) for row in rows)
    return (
        bool(rows) and even and all(isinstance(cell, numbers.Real) for row in rows for cell in row)
    )


def _without_masked_rows(array: Array, mask: Array, options: ReadOptions) -> Draft:
    partly = mask.any(axis=1) & ~mask.all(axis=1)
    if partly.any():
        raise InputError(
            f"{item_number(int(partly.argmax()))} is partly masked. Fill it in, or mask whole rows "
            "with numpy.ma.mask_rows to leave them out."
        )
    rows = np.flatnonzero(~mask[:, 0])
    draft = _read_edges(array[rows], options)
    draft.ids, draft.where = rows, lambda at: item_number(rows[at])
    draft.note(f"Masked rows, which were left out: {len(array) - len(rows):,}.")
    return draft


def _read_edges(array: Array, options: ReadOptions) -> Draft:
    refuse(options, "an array", "source", "target", "weight", "id")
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
    return draft


def _typed_rows(array: Array) -> list[Any]:
    """The rows, with weights turned back into numbers where NumPy made the whole array text."""
    rows: list[Any] = array.tolist()
    if array.dtype.kind == "U" and array.shape[1] == 3:
        return [(u, v, text if (w := parse_number(text)) is None else w) for u, v, text in rows]
    return rows
