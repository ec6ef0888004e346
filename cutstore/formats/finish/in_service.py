"""What the columns of any input say about edges being in service."""

import numpy as np

from cutstore.errors import quote, quote_all
from cutstore.formats.drafts.draft import Draft, inactive_note, keep_rows
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.column_names import plain
from cutstore.formats.text.flags import FLAG_NAMES, truth
from cutstore.model.arrays import Flags
from cutstore.model.columns import Columns
from cutstore.model.labels import subset
from cutstore.model.notes import Note, warning


def switched_off(columns: Columns, count: int, notes: list[Note]) -> Flags:
    """The rows whose `in_service` or `active` is false. A cell that is unclear earns a warning."""
    off = np.zeros(count, bool)
    for name in columns.names:
        if plain(name) in FLAG_NAMES:
            cells = columns[name]
            said = list(map(truth, cells))
            off |= np.array([each is False for each in said], bool)
            pairs = zip(cells, said, strict=True)
            if odd := [cell for cell, each in pairs if each is None and cell is not None]:
                notes.append(
                    warning(
                        f"{quote(name)} holds {quote(odd[0])}, which is neither true nor "
                        "false, so such rows were kept. Write false or 0 to leave them out."
                    )
                )
    return off


def leave_out_inactive(draft: Draft, options: ReadOptions) -> None:
    """Drops the edges that are flagged as off, and warns of a status that it cannot judge."""
    if "keep_inactive" in options:
        return
    off = switched_off(draft.edge_columns, len(draft.sources), draft.notes)
    if off.any():
        keep_rows(draft, np.flatnonzero(~off))
        lost = _drop_unused_vertices(draft) if draft.end_columns else 0
        draft.notes.append(inactive_note(int(off.sum()), lost))
    for name in draft.edge_columns.names:
        if plain(name) == "status":
            values = dict.fromkeys(str(cell).lower() for cell in draft.edge_columns[name])
            if len(values) > 1:
                draft.notes.append(
                    warning(
                        f"{quote(name)} has mixed values ({quote_all(values, 5)}), and every row "
                        "was kept: a closed breaker conducts, and a closed pipe does not. To "
                        "leave rows out, give them false in a column in_service."
                    )
                )


def _drop_unused_vertices(draft: Draft) -> int:
    used = np.zeros(len(draft.labels), bool)
    used[draft.sources] = used[draft.targets] = True
    renumbered = np.cumsum(used, dtype=np.int32) - np.int32(1)
    draft.labels = subset(draft.labels, np.flatnonzero(used))
    draft.sources, draft.targets = renumbered[draft.sources], renumbered[draft.targets]
    if draft.coordinates is not None:
        draft.coordinates = draft.coordinates[used]
    return int(np.count_nonzero(~used))
