"""SciPy sparse matrices."""

from typing import Any

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import (
    Draft,
    Pairs,
    from_counted,
)
from cutstore.formats.options import ReadOptions, refuse


def read_sparse(matrix: Any, options: ReadOptions) -> Draft:
    """Reads an adjacency matrix, which must equal its transpose."""
    refuse(options, "a matrix", "source", "target", "weight", "id")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"The matrix has shape {matrix.shape}. Give a square adjacency matrix.")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    ends = np.column_stack((entries.row, entries.col))
    draft = from_counted(matrix.shape[0], ends, 0, lambda at: f"Entry {tuple(ends[at].tolist())}")
    draft.weights, draft.weight_name, draft.pairs = entries.data, "entries", Pairs.MIRRORED
    return draft
