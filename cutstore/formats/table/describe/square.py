"""Adjacency matrices as text, with labels above, on the left, on both or on neither."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.drafts.matrices import WIDEST_EDGE_LIST, from_matrix
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.dialect import Dialect, Row, sniff
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric, parse_weights, typed_labels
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


def read_matrix(text: Text, options: ReadOptions) -> Draft:
    """Reads a file that the user calls a matrix."""
    dialect = sniff(text, options.get("separator"), options.get("comments"))
    square = find_square(text, dialect, options)
    if square is None:
        raise InputError(
            "It is no square block of numbers. A matrix needs a row and a column for each vertex, "
            "and any labels above must match those on the left."
        )
    return from_matrix(square.entries, square.labels, options)


def find_square(text: Text, dialect: Dialect, options: ReadOptions) -> Square | None:
    """The matrix that the file could be. A long list is given up after its first rows."""
    stream = (row for row in dialect.rows(text.lines()) if not row.marked)
    rows = list(islice(stream, _TITLE_ROWS + 1))
    while len(rows) > 2 and len(rows[0].cells) == 1 and not looks_numeric(rows[0].cells[0]):
        del rows[0]
    widest = max((row.width for row in rows), default=0)
    rows += islice(stream, widest + 2)
    if not 2 <= len(rows) <= widest + 1 or len(rows) ** 2 > 2 * len(text.data) + 8:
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
        entries = _entries(block, skipped, options, dialect)
    except InputError:  # a doubtful decimal mark, which a list of edges must judge by its weights
        if labelled or filled > WIDEST_EDGE_LIST:
            raise
        return None
    if entries is None:
        return None
    labels = typed_labels(names) if names else np.arange(len(block))
    return Square(entries, labels, max(filled, len(block)), labelled, filled == count and not names)


def _entries(rows: list[Row], skipped: int, options: ReadOptions, dialect: Dialect) -> Array | None:
    """An empty cell is no edge, but a row that is too short is no row of a matrix."""
    size = len(rows)
    if any(row.width < skipped + size for row in rows):
        return None
    cells = ([*row.cells, *[""] * row.padding][skipped : skipped + size] for row in rows)
    batches = ["\0".join(cell or "0" for cell in row) for row in cells]
    if not all(map(looks_numeric, set("\0".join(batches).split("\0")))):
        return None
    numbers, _ = parse_weights(
        batches,
        options.get("decimal"),
        lambda at: f"Line {rows[at // size].line}",
        dialect.separator == ";",
    )
    entries = np.asarray(numbers).reshape(size, size)
    return entries if entries.dtype.kind in "if" else None
