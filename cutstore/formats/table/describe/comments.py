"""Whether lines such as `#tag,other` are comments or edges."""

import re

from cutstore.errors import InputError, flag, quote
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.describe.header import Top
from cutstore.formats.table.describe.roles import Roles
from cutstore.formats.text.numbers import is_plain_integer, looks_numeric

_MARKS = "#%/"
_MARKED_WORD = re.compile(rb"(?m)^[ \t]*[#%/]+[^\s#%/].*")


def could_be_edge(row: Row, width: int, roles: Roles) -> bool:
    """Whether a row that starts like a comment has the form of an edge."""
    cells = row.cells
    if len(cells) != width or (roles.weight is not None and not looks_numeric(cells[roles.weight])):
        return False
    return bool(cells[0] and cells[0].split()[0].strip(_MARKS))


def marked_rows_are_edges(grid: Grid, top: Top, roles: Roles) -> bool:
    """Whether rows that start like comments are edges, judging by the other rows."""
    if not _needs_a_scan(grid, top, roles):
        return False
    width, header = len(top.names), top.header and top.header.cells
    doubtful: list[Row] = []
    labels: set[str] = set()
    for row in (row for row in grid.rows() if row.line > top.start and row.cells != header):
        if not row.marked:
            labels.update(row.cells[at] for at in roles.ends if at < len(row.cells))
        elif could_be_edge(row, width, roles):
            doubtful.append(row)
    if labels and all(map(is_plain_integer, labels)):
        # Among numbers, "#3 4" is an edge that was switched off, and "#nodes 5" on top a remark.
        late = (row for row in doubtful if top.header or row.line > top.sample[0].line)
        doubtful = [row for row in late if not looks_numeric(row.cells[0].lstrip(_MARKS))]
    if any(row.cells[0] in labels for row in doubtful):
        return True
    for row in doubtful:
        if not labels or not labels.isdisjoint(row.cells[1:]):
            raise InputError(
                f"Line {row.line} is either a comment or an edge from {quote(row.cells[0])}. "
                f"Settle it with {flag('comments', row.cells[0][0])} or {flag('comments', 'none')}."
            )
    return False


def _needs_a_scan(grid: Grid, top: Top, roles: Roles) -> bool:
    """Whether any row is in doubt. Most files have comment marks only in obvious comments."""
    data = grid.text.data
    last_mark = max(data.rfind(mark.encode()) for mark in _MARKS)
    ends = [cell for row in top.sample for at in roles.ends for cell in row.cells[at : at + 1]]
    numbered = bool(ends) and all(map(is_plain_integer, ends))
    if last_mark < 0 or (numbered and grid.text.line_at(last_mark) < top.sample[0].line):
        return False
    end_of_line = data.find(b"\n", last_mark)
    return bool(_MARKED_WORD.search(data, 0, len(data) if end_of_line < 0 else end_of_line))
