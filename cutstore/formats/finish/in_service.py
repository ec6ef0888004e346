"""What the columns of any input say about its rows being in service."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from cutstore.errors import flag, quote, quote_all
from cutstore.formats.drafts.draft import Draft, inactive_note, leave_out_rows
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.column_names import chosen_column, for_edge_columns, plain
from cutstore.formats.text.flags import FLAG_NAMES, is_flag, truth
from cutstore.formats.text.sheet_cells import is_unreadable
from cutstore.model.arrays import Flags
from cutstore.model.columns import Columns
from cutstore.model.labels import pick, subset
from cutstore.model.left_out import LeftOut
from cutstore.model.notes import Note, warning
from cutstore.model.stranded import Unconnected

# Names under which 0 may mean out of service, or the opposite, or something else.
_LIKE_A_STATUS = re.compile(
    "(br|branch|line|link|edge|bus|node|site|gen|generator|unit|plant|load|is)?"
    "(status|stat|state|st|u|on|online|enabled|disabled|active|"
    "inactive|inuse|inserv|inservice|service|outofservice|operational|open|closed|connected|"
    "energi[sz]ed|available)"
)
_HOW_TO_NAME = f"If 0 or false there means out of service, name it with {flag('in_service')}."


def switched_off(
    columns: Columns,
    count: int,
    notes: list[Note],
    chosen: str | None = None,
    among: Sequence[bool] | None = None,
) -> Flags:
    """The rows that are false in the `chosen` column, or else in `in_service` or `active`.

    It warns of a blank or unclear flag, if its row is `among` those that should have one.
    """
    off = np.zeros(count, bool)
    for name in [chosen] if chosen else [n for n in columns.names if plain(n) in FLAG_NAMES]:
        cells = columns[name]
        said = list(map(truth, cells))
        off |= np.array([each is False for each in said], bool)
        rows = zip(cells, said, among or [True] * count, strict=True)
        if odd := [cell for cell, each, wanted in rows if each is None and wanted]:
            cell = next((cell for cell in odd if cell is not None), None)
            verb = "has an error," if is_unreadable(cell) else "holds"
            fault = "is blank" if cell is None else f"{verb} {quote(cell)}"
            notes.append(
                warning(
                    f"{quote(name)} {fault}, which is neither true nor false, so such rows were "
                    f"kept: {len(odd):,}. Write false or 0 to leave them out."
                )
            )
    return off


def leave_out_inactive(draft: Draft, options: ReadOptions) -> None:
    """Drops the edges that are flagged as off, and warns of a status that it cannot judge."""
    if "keep_inactive" in options:
        return
    chosen, names = draft.flag_column, draft.edge_columns.names
    if chosen is None and "in_service" in for_edge_columns(options, names):
        chosen = names[chosen_column(options["in_service"], names, "in_service", numbered=False)]
    # An attribute that only some edges have is usual. In a table a blank is missing data.
    among = None if draft.end_columns else _has_a_flag(draft, chosen)
    off = switched_off(draft.edge_columns, len(draft.sources), draft.notes, chosen, among)
    if off.any():
        leave_out_rows(draft, off)
        lost = _drop_unused_vertices(draft) if draft.end_columns else 0
        draft.notes.append(inactive_note(int(off.sum()), lost))
    if chosen is None:
        for name in filter(_may_be_a_status, names):
            _warn_of_status(draft, name)


def _has_a_flag(draft: Draft, chosen: str | None) -> list[bool]:
    columns = draft.edge_columns
    flags = [columns[name] for name in columns.names if name == chosen or plain(name) in FLAG_NAMES]
    return [any(cell is not None for cell in row) for row in zip(*flags, strict=True)]


def _may_be_a_status(name: str) -> bool:
    return plain(name) not in FLAG_NAMES and bool(_LIKE_A_STATUS.fullmatch(plain(name)))


def _warn_of_status(draft: Draft, name: str) -> None:
    values = list(dict.fromkeys(str(cell).lower() for cell in draft.edge_columns[name]))
    filled = [value for value in values if value != "none"]
    if plain(name) == "status" and len(values) > 1:
        draft.warn(
            f"{quote(name)} has mixed values ({quote_all(values, 5)}), and every row was kept: a "
            f"closed breaker conducts, and a closed pipe does not. {_HOW_TO_NAME}"
        )
    elif draft.end_columns and all(map(is_flag, filled)) and len(set(map(truth, filled))) > 1:
        draft.warn(
            f"The column {quote(name)} looks like a status, but every row was kept. {_HOW_TO_NAME}"
        )


def vertex_status_warnings(table: Columns) -> Iterator[Note]:
    """Warns of the columns of a vertex table that look like a status, but are not used."""
    for name in filter(_may_be_a_status, table.names):
        values = {str(cell).lower() for cell in table[name] if cell is not None}
        says_no = all(map(is_flag, values)) and False in map(truth, values)
        if says_no or (plain(name).endswith("status") and len(values) > 1):
            yield warning(
                f"The column {quote(name)} of the vertex table looks like a status "
                f"({quote_all(sorted(values), 5)}), but every row was kept. {_HOW_TO_NAME}"
            )


def _drop_unused_vertices(draft: Draft) -> int:
    used = np.zeros(len(draft.labels), bool)
    used[draft.sources] = used[draft.targets] = True
    renumbered = np.cumsum(used, dtype=np.int32) - np.int32(1)
    unused = tuple(pick(draft.labels, np.flatnonzero(~used)))
    draft.left_out = draft.left_out.plus(LeftOut(vertices=unused))
    draft.unconnected = Unconnected(unused, with_edges=len(unused))
    draft.labels = subset(draft.labels, np.flatnonzero(used))
    draft.sources, draft.targets = renumbered[draft.sources], renumbered[draft.targets]
    if draft.coordinates is not None:
        draft.coordinates = draft.coordinates[used]
    return int(np.count_nonzero(~used))
