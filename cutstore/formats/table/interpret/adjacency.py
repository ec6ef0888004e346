"""Adjacency lists, which have each edge at one of its ends or at both."""

import re
from collections.abc import Sequence

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.draft import Draft, Pairs, from_labels
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import refuse_unreadable
from cutstore.formats.text.numbers import looks_numeric, typed_labels


def from_neighbours(rows: Sequence[Row], options: ReadOptions) -> Draft:
    """A draft from a row for each vertex. A neighbour needs no row of its own."""
    refuse(options, "an adjacency list", "source", "target", "weight", "id")
    for row in rows:
        if not row.cells[0]:
            raise InputError(f"Line {row.line} has no vertex in its first cell. Fill it in.")
        for cell in row.cells:
            refuse_unreadable(cell, row.line)
    _refuse_weights(rows)
    entries = [(row, other) for row in rows for other in row.cells[1:] if other]
    draft = from_labels(
        [row.cells[0] for row, _ in entries],
        [other for _, other in entries],
        [row.cells[0] for row in rows],
    )
    draft.labels, draft.pairs = typed_labels(list(draft.labels)), Pairs.ONCE_OR_TWICE
    draft.where = lambda at: f"Line {entries[at][0].line}"
    return draft


def _refuse_weights(rows: Sequence[Row]) -> None:
    """Raises for a weight beside a neighbour, as in `b,3`, which would be read as a vertex."""
    heads = {row.cells[0] for row in rows}
    worded = not any(map(looks_numeric, heads))
    for row in rows:
        for cell in row.cells[1:]:
            if cell and cell not in heads:
                parts = re.split(r"[\s,:=()\[\]{}]+", cell)
                compound = len(parts) > 1 and not heads.isdisjoint(parts)
                if compound or (worded and looks_numeric(cell)) or cell[0] in "#{":
                    raise InputError(
                        f"Line {row.line} has {quote(cell)}, which has no row and does not look "
                        "like a vertex. An adjacency list holds only neighbours: for weights, "
                        "write one edge a row under the header source,target,weight."
                    )
