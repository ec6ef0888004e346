"""Finding an adjacency matrix, with labels above, on the left, on both or on neither."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.matrices import WIDEST_EDGE_LIST
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.text.numbers import (
    decimal_mark,
    looks_numeric,
    parse_cells,
    texts_among,
    typed_labels,
)
from cutstore.model.arrays import Array
from cutstore.model.labels import Labels

_TITLE_ROWS = 5


class Square(NamedTuple):
    """A square block of numbers, and what stands around it."""

    entries: Array
    labels: Labels
    width: int  # in columns, with any labels
    labelled: bool  # the same names stand above and on the left
    bare: bool  # it has no labels, and numbers in every column


def find_square(grid: Grid, options: ReadOptions) -> Square | None:
    """The matrix that the table could be. A long list is given up after its first rows."""
    stream = grid.unmarked_rows()
    rows = list(islice(stream, _TITLE_ROWS + 1))
    while len(rows) > 2 and len(rows[0].cells) == 1 and not looks_numeric(rows[0].cells[0]):
        del rows[0]
    widest = max((row.width for row in rows), default=0)
    rows += islice(stream, widest + 2)
    if not 2 <= len(rows) <= widest + 1 or len(rows) ** 2 > 2 * len(grid.text.data) + 8:
        return None
    filled = max(len(row.cells) for row in rows)
    above, firsts, count = rows[0].cells, [row.cells[0] for row in rows], len(rows)
    names = above[-(count - 1) :]
    corner = len(above) == count - 1 or (len(above) == count and not looks_numeric(above[0]))
    if corner and filled <= count and sorted(names) == sorted(firsts[1:]):
        by_name = dict(zip(firsts[1:], rows[1:], strict=True))
        block, skipped = [by_name[name] for name in names], 1
    elif (
        count in (filled, widest)
        and filled <= count
        and all(looks_numeric(cell or "0") for cell in above)
    ):
        block, skipped, names = rows, 0, []
    elif filled == len(above) == count - 1:
        block, skipped = rows[1:], 0
    elif filled == count + 1:
        block, skipped, names = rows, 1, firsts
    else:
        return None
    if len(set(names)) < len(names) or "" in names:
        return None
    labelled = bool(skipped) and len(block) < count
    try:
        entries = _entries(block, skipped, options, grid)
    except InputError:  # a doubtful decimal mark, which a list of edges must judge by its weights
        if labelled or filled > WIDEST_EDGE_LIST:
            raise
        return None
    if entries is None:
        return None
    labels = typed_labels(names) if names else np.arange(len(block))
    return Square(entries, labels, max(filled, len(block)), labelled, filled == count and not names)


def _entries(rows: list[Row], skipped: int, options: ReadOptions, grid: Grid) -> Array | None:
    """The numbers of the matrix, with 0 for an empty cell. None if a row is short or has text."""
    size = len(rows)
    if any(row.width < skipped + size for row in rows):
        return None
    block = [[*row.cells, *[""] * row.padding][skipped : skipped + size] for row in rows]
    cells = [cell or "0" for row in block for cell in row]
    if not all(map(looks_numeric, set(cells))):
        return None

    def where(at: int) -> str:
        return f"Line {rows[at // size].line}"

    decimal = options.get("decimal") or decimal_mark(texts_among(cells), where, grid.european)
    entries = np.asarray(parse_cells(cells, decimal, where)).reshape(size, size)
    return entries if entries.dtype.kind in "if" else None
