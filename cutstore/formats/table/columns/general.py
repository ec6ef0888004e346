"""Reading the columns of any table, a batch of rows at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice, zip_longest

from cutstore.errors import InputError, flag, quote
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import refuse_unreadable
from cutstore.formats.table.describe.description import EdgeList
from cutstore.formats.text.numbers import parse_batches, parse_cells
from cutstore.formats.text.sheet_cells import NumberCell
from cutstore.model.columns import Cells

_BATCH_ROWS = 512  # small batches are freed early, which keeps the garbage collector's work linear


def edge_columns(edges: EdgeList) -> list[Cells]:
    """Every column. The weights are numbers, with None for a blank, and labels stay text."""
    roles, width = edges.roles, len(edges.top.names)
    batches = (_with_both_ends(batch, edges) for batch in _batches(edges.rows(), width))
    columns: list[Cells]
    if edges.grid.sheet is None:
        texts: list[list[str]] = [[] for _ in range(width)]
        for cells in batches:
            for joined, column in zip(texts, cells, strict=True):
                joined.append("\0".join(column))
        columns = ["\0".join(each) if each else [] for each in texts]
        if roles.weight is not None:
            columns[roles.weight] = parse_batches(texts[roles.weight], edges.decimal, edges.where)
        return columns
    rows = list(edges.rows())
    for row in rows:
        for at in (*roles.ends, roles.weight, roles.id):
            if at is not None and at < len(row.cells):
                refuse_unreadable(row.cells[at], row.line)
    sheet = _gathered(batches, width)
    columns = list(map(_typed, sheet))
    for at in (*roles.ends, roles.id):
        if at is not None and rows:
            columns[at] = "\0".join(sheet[at])
    if roles.weight is not None:
        columns[roles.weight] = parse_cells(sheet[roles.weight], edges.decimal, edges.where)
    return columns


def plain_columns(rows: Iterable[Row], width: int) -> list[Cells]:
    """The columns of a table that has no roles. Text stays text, and numbers stay numbers."""
    return list(map(_typed, _gathered((cells for _, cells in _batches(rows, width)), width)))


def _batches(rows: Iterable[Row], width: int) -> Iterator[tuple[list[Row], list[tuple[str, ...]]]]:
    """Some rows at a time, and the same cells by column."""
    rows = iter(rows)
    while batch := list(islice(rows, _BATCH_ROWS)):
        cells = list(zip_longest(*(row.cells for row in batch), fillvalue=""))
        if len(cells) > width:
            row = next(row for row in batch if len(row.cells) > width)
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells, but the table has {width} columns. "
                f"Quote any cell that holds the separator, or set {flag('separator')}."
            )
        yield batch, cells + [("",) * len(batch)] * (width - len(cells))


def _with_both_ends(
    batch: tuple[list[Row], list[tuple[str, ...]]], edges: EdgeList
) -> list[tuple[str, ...]]:
    rows, cells = batch
    if blanks := [cells[at].index("") for at in edges.roles.ends if "" in cells[at]]:
        row = rows[min(blanks)]
        raise InputError(
            f"Line {row.line}, {quote(edges.grid.dialect.separator.join(row.cells))}, lacks one "
            "end of its edge. Complete or remove it. In an adjacency list, which "
            f"{flag('input_format', 'adjacency')} reads, a vertex may stand alone."
        )
    return cells


def _gathered(batches: Iterable[list[tuple[str, ...]]], width: int) -> list[list[str]]:
    columns: list[list[str]] = [[] for _ in range(width)]
    for cells in batches:
        for column, part in zip(columns, cells, strict=True):
            column += part
    return columns


def _typed(cells: list[str]) -> Cells:
    return [cell.value if isinstance(cell, NumberCell) else cell for cell in cells]
