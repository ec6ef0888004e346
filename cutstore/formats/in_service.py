"""What the columns of any input say about edges being in service."""

from typing import Any

import numpy as np

from cutstore.errors import quote, quote_all
from cutstore.formats.column_names import plain
from cutstore.formats.draft import Draft, keep_rows
from cutstore.formats.options import ReadOptions
from cutstore.model.arrays import Flags
from cutstore.model.columns import Columns
from cutstore.model.labels import subset
from cutstore.model.notes import Note, warning

FLAG_NAMES = ("inservice", "active")
_WORDS = {
    **dict.fromkeys(("false", "f", "no", "n", "off", "falsch", "faux", "falso"), False),
    **dict.fromkeys(("true", "t", "yes", "y", "on", "wahr", "vrai", "verdadero", "x"), True),
}


def truth(cell: Any) -> bool | None:
    """What a yes-or-no cell says, or None if it says neither."""
    try:
        return float(cell.replace(",", ".") if isinstance(cell, str) else cell) != 0
    except (TypeError, ValueError, OverflowError):
        return _WORDS.get(str(cell).strip().lower())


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


def inactive_note(edges: int, vertices: int = 0) -> Note:
    """The count of what was left out."""
    return Note(
        f"Out of service, and left out: {edges:,} of the edges"
        + f" and {vertices:,} of the vertices" * bool(vertices)
        + ". --keep-inactive (keep_inactive=True) keeps them."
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
