"""pandas DataFrames, whose columns get their roles as a file's do."""

from typing import Any

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.draft import Draft, Pairs, from_integers, from_labels, place_ends
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.columns import assign_columns, declared_arcs
from cutstore.model.labels import compact


def read_frame(frame: Any, options: ReadOptions) -> Draft:
    """Reads one edge a row. Rows are numbered by position, whatever the index says."""
    labels = list(frame.columns)
    options = options.copy()
    for option in ("source", "target", "weight", "id"):  # a column may be *named* 0
        if isinstance(choice := options.get(option), int) and choice in labels:
            options[option] = labels.index(choice) + 1
    unnamed = labels == list(range(len(labels)))
    titles = ["" if unnamed else str(label) for label in labels]
    columns = assign_columns(titles, lambda at: frame.dtypes.iloc[at].kind in "iuf", options)
    for at in (columns.source, columns.target, columns.id):
        if at is not None and (missing := frame.iloc[:, at].isna().to_numpy()).any():
            raise InputError(f"Row {missing.argmax()} has no {labels[at]}. Fill it in or drop it.")
    sources, targets = (frame.iloc[:, at] for at in (columns.source, columns.target))
    if sources.dtype.kind == targets.dtype.kind == "i":
        draft = from_integers(np.column_stack((sources, targets)).astype(np.int64))
    else:
        draft = from_labels(sources.tolist(), targets.tolist())
    if columns.weight is not None:
        draft.weights = frame.iloc[:, columns.weight].to_numpy()
    if columns.id is not None:
        draft.ids = compact(frame.iloc[:, columns.id].tolist())
    if columns.direction is not None:
        draft.directed = declared_arcs(frame.iloc[:, columns.direction].tolist())
    if columns.coordinates and all(
        frame.dtypes.iloc[at].kind in "iuf" for at in columns.coordinates
    ):
        place_ends(draft, frame.iloc[:, columns.coordinates].to_numpy(float, na_value=np.nan))
    draft.weight_name, draft.where = columns.weight_name(titles), lambda row: f"Row {row}"
    draft.pairs = Pairs.UNSTATED
    draft.notes += columns.notes
    return draft
