"""Adjacency matrices, from files and from memory."""

from collections.abc import Iterator

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.options import ReadOptions, refuse
from cutstore.model.arrays import Array
from cutstore.model.labels import Labels, as_list, pick
from cutstore.model.notes import Note, warning

WIDEST_EDGE_LIST = 3  # a matrix of up to this many columns looks like a list of edges


def from_matrix(entries: Array, labels: Labels, options: ReadOptions) -> Draft:
    """A draft of the entries other than 0. The matrix must equal its transpose, or be folded."""
    refuse(options, "a matrix", "source", "target", "weight", "id")
    if entries.shape != (len(labels),) * 2 or entries.dtype.kind not in "biuf":
        raise InputError(
            f"The matrix has shape {entries.shape} and type {entries.dtype}. Give a square "
            "adjacency matrix of numbers."
        )
    if len(set(as_list(labels))) < len(labels):
        raise InputError("Two rows of the matrix have one label. Give each its own.")
    ends = np.argwhere(entries).astype(np.int32)
    draft = Draft(labels, ends[:, 0].copy(), ends[:, 1].copy(), pairs=Pairs.MIRRORED)
    draft.where = lambda at: f"Entry {quote(tuple(pick(labels, ends[at])))}"
    draft.weights, draft.weight_name = entries[draft.sources, draft.targets], "entries"
    if not np.isfinite(draft.weights).all():  # to some programs these mean "no edge"
        at = int(np.isfinite(draft.weights).argmin())
        if np.isnan(draft.weights[at]):
            raise InputError(f"{draft.where(at)} is NaN. Write 0 where there is no edge.")
        draft.warn("Entries of inf are edges that cannot fail. If they mean no edge, write 0.")
    return draft


def looks_like_adjacency(entries: Array) -> bool:
    """Whether a square block of numbers has the empty diagonal or the symmetry of a graph."""
    diagonal = entries.diagonal()
    symmetric = np.array_equal(entries, entries.T, equal_nan=entries.dtype.kind == "f")
    if len(entries) > WIDEST_EDGE_LIST:
        return symmetric or not diagonal.any()
    # Short lists are often symmetric by chance, as is 1 2, 2 3.
    plain = len(entries) > 2 and (not entries.all() or (diagonal == diagonal[0]).all())
    return len(entries) > 1 and (not diagonal.any() or (symmetric and bool(plain)))


def small_matrix_warning(entries: Array, options: ReadOptions) -> Iterator[Note]:
    """Warns if a square block that is read as a list of edges may well be a matrix."""
    square = entries.ndim == 2 and len(entries) == entries.shape[1] and entries.dtype.kind in "biuf"
    if square and "input_format" not in options and looks_like_adjacency(entries):
        yield warning(
            f"The {len(entries)} rows are read as edges. If they are an adjacency matrix, pass "
            f"{flag('input_format', 'matrix')}."
        )
