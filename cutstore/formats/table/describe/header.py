"""Whether a table of edges has a header, and what else stands above its edges."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import islice

from cutstore.errors import InputError, flag, quote
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.dialect import SPACES, Row
from cutstore.formats.table.cells.grid import SAMPLE_ROWS, Grid
from cutstore.formats.text import column_names
from cutstore.formats.text.numbers import is_plain_integer, looks_numeric

HOW_TO_SETTLE = f"Settle it with {flag('header', True)} or {flag('header', False)}."
_TITLE_ROWS = 30


@dataclass(frozen=True)
class Top:
    """The first rows of a table: any titles, the header, and a sample of the edges."""

    sample: list[Row]  # the first edges
    header: Row | None = None
    titles: tuple[Row, ...] = ()
    known: bool = False  # the header was recognised by its names
    subheader: Row | None = None  # such as units, beside names that are merged downwards

    @property
    def start(self) -> int:
        """The line on which the last row above the edges begins."""
        above = (*self.titles, self.header, self.subheader)
        return max((row.line for row in above if row), default=0)

    @property
    def names(self) -> list[str]:
        """A name for each column; empty where there is none."""
        width = max((len(row.cells) for row in self.sample), default=2)
        if self.header is None:
            return [""] * width
        padded = all(row.width == self.header.width for row in self.sample)
        names = list(map(str, self.header.cells))
        return names + [""] * (width - len(names)) if padded else names


def find_top(grid: Grid, options: ReadOptions) -> Top:
    """Finds the header by its names, or else as words that stand above numbers.

    A row is neither header nor title if it names a vertex of the rows below.
    """
    rows, stated = _first_rows(grid), options.get("header")
    if stated is False or not rows:
        return Top(rows)
    named = _by_names(rows, grid, options)
    top = named or _by_kinds(rows, grid, options)
    sure = not named.titles if named else stated
    if sure or not _names_a_vertex(top, grid):
        return top
    if top.header and column_names.end_columns(top.header.cells):
        raise InputError(
            f"Line {top.header.line} looks like the header, but edges seem to stand above it. "
            f"Move it to the top. Or {HOW_TO_SETTLE[0].lower()}{HOW_TO_SETTLE[1:]}"
        )
    return Top(rows)


def known_names(grid: Grid, options: ReadOptions) -> list[str]:
    """The names in the header if it has usual names for edges, or the chosen ones. Else none."""
    rows = _first_rows(grid)
    if options.get("header") is False or not rows:
        return []
    top = _by_names(rows, grid, options) or _by_kinds(rows, grid, options)
    return top.names if top.known else []


def refuse_doubtful_first_row(top: Top, ends: tuple[int, int], grid: Grid) -> None:
    """Raises if the first edge of a table with no header could as well be something else."""
    if len(top.sample) < 2:
        return
    first = top.sample[0]
    if _gives_counts(first, ends, grid):
        raise InputError(
            f"Line {first.line} is either an edge or the vertex and edge counts. {HOW_TO_SETTLE}"
        )
    worded = not any(map(looks_numeric, first.cells)) and max(map(len, first.cells)) > 1
    if worded and not _is_an_end_below(_cells_at(first, ends), ends, top, grid, first):
        raise InputError(
            f"Line {first.line}, {quote(' '.join(first.cells))}, is either a header or an edge "
            f"that is disconnected from all the others. {HOW_TO_SETTLE}"
        )


def _first_rows(grid: Grid) -> list[Row]:
    return list(islice(grid.unmarked_rows(), SAMPLE_ROWS))


def _by_names(rows: list[Row], grid: Grid, options: ReadOptions) -> Top | None:
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        # Names such as u and node1 count only at the top of a table that has other rows.
        first = all(len(above.cells) < len(row.cells) for above in rows[:at])
        first = first and any(below.cells != row.cells for below in rows[at:])
        named = _has_known_names(row.cells, options, letters=first)
        if named and _is_header(row, grid, options) and not _is_prose(row, rows[at + 1 :], options):
            below = rows[at + 1 :]
            merged = grid.sheet and below and _continues(row, below[0])
            subheader = below.pop(0) if merged else None
            return Top(below, row, tuple(rows[:at]), True, subheader)
        if len(row.cells) > 1 and all(map(looks_numeric, row.cells)):
            break
    return None


def _continues(header: Row, row: Row) -> bool:
    """Whether the row repeats two of the header's names in their own columns."""
    pairs = zip(header.cells, row.cells, strict=False)
    return sum(name == cell != "" for name, cell in pairs) > 1


def _by_kinds(rows: list[Row], grid: Grid, options: ReadOptions) -> Top:
    above = _rows_above_edges(rows)
    top = Top(rows[above:], titles=tuple(rows[:above]))
    if top.titles and _spans(top.titles[-1], len(top.names), grid):
        return replace(top, header=top.titles[-1], titles=top.titles[:-1])
    if options.get("header"):
        return replace(top, header=top.sample[0], sample=top.sample[1:])
    comment = _commented_header(grid, top, options)
    return replace(top, header=comment, known=comment is not None)


def _is_header(row: Row, grid: Grid, options: ReadOptions) -> bool:
    """Whether a row with known column names is a header, and not an edge between such vertices."""
    cells = row.cells
    if _has_chosen_names(cells, options):
        return True
    ends = column_names.end_columns(cells, letters=True)
    if ends is None:
        return False
    if column_names.end_columns(cells) and not any(map(looks_numeric, cells)):
        return True
    roles = list(filter(column_names.is_role_name, cells))
    if roles and not _is_named_below(roles, row, grid):
        return True
    names = [cells[at] for at in ends]
    bare = list(map(column_names.plain, names))
    if max(map(len, bare)) == 1 and (bare == ["a", "b"] or any(map(looks_numeric, cells))):
        return False
    if not column_names.end_columns(cells) and len(cells) == 3 and looks_numeric(cells[2]):
        return False
    return not _is_named_below(names, row, grid)


def _has_chosen_names(cells: list[str], options: ReadOptions) -> bool:
    options = column_names.for_edge_columns(options, cells)
    choices = (options.get(name) for name in ("source", "target", "weight", "id", "in_service"))
    chosen = {
        column_names.plain(each) for each in choices if isinstance(each, str) and not each.isdigit()
    }
    return bool(chosen) and chosen <= set(map(column_names.plain, cells))


def _has_known_names(cells: list[str], options: ReadOptions, letters: bool) -> bool:
    return _has_chosen_names(cells, options) or bool(column_names.end_columns(cells, letters))


def _spans(row: Row, width: int, grid: Grid) -> bool:
    """Whether a row of words could name every column. Its last columns may be empty throughout."""
    return len(row.cells) == width or (len(row.cells) > width and grid.dialect.separator != SPACES)


def _is_prose(row: Row, below: list[Row], options: ReadOptions) -> bool:
    """Whether it is a title such as "Links from east to west", with the real header below."""
    widest = max((len(each.cells) for each in below), default=0)
    return len(row.cells) != widest and any(
        _has_known_names(each.cells, options, letters=False) for each in below[:5]
    )


def _rows_above_edges(rows: list[Row]) -> int:
    """The number of leading rows that have one cell, or words where later rows have numbers."""
    body = [row.cells for row in rows[len(rows) // 2 :]]
    width = min(map(len, body))
    numeric = [at for at in range(width) if all(looks_numeric(cells[at]) for cells in body)]
    for count, (_, cells, *_) in enumerate(rows[: min(_TITLE_ROWS, len(rows) - 1)]):
        worded = any(
            at < len(cells) and cells[at] and not looks_numeric(cells[at]) for at in numeric
        )
        lone = sum(map(bool, cells)) == 1 and width > 1 and not looks_numeric(cells[-1])
        if not lone and not (worded and not any(map(looks_numeric, cells[:1]))):
            return count
    return min(_TITLE_ROWS, len(rows) - 1)


def _commented_header(grid: Grid, top: Top, options: ReadOptions) -> Row | None:
    """A header inside a comment, as SNAP and numpy.savetxt write it."""
    lines = list(islice(grid.text.lines(), min(top.sample[0].line - 1, 1000)))
    for number, line in reversed(lines):
        bare = re.sub(r'^[\s#%/]+|"', "", line)
        for cells in (
            next(grid.dialect.rows([(0, bare.replace("'", ""))]), Row(0, [], True)).cells,
            bare.split(),
        ):
            if (
                _has_known_names(cells, options, letters=True)
                and len(cells) == len(top.names)
                and line.lstrip().startswith(grid.dialect.comments)
            ):
                return Row(number, cells, True)
    return None


def _is_named_below(cells: Collection[str], header: Row, grid: Grid) -> bool:
    """Whether a later row has any of these cells. A repeat of the whole header does not count."""
    wanted = set(filter(grid.may_repeat, cells))
    later = (row for row in grid.rows() if row.line > header.line and row.cells != header.cells)
    return bool(wanted) and any(not wanted.isdisjoint(row.cells) for row in later)


def _names_a_vertex(top: Top, grid: Grid) -> bool:
    """Whether a row above the edges shares a label with them, and so is an edge itself."""
    above = [row for row in (*top.titles, top.header) if row and not row.marked]
    width = len(top.names)
    suspects = {cell for row in above if 1 < len(row.cells) <= width for cell in row.cells[:2]}
    return _is_an_end_below(suspects, (0, 1), top, grid, None)


def _is_an_end_below(
    cells: set[str], ends: tuple[int, int], top: Top, grid: Grid, edge: Row | None
) -> bool:
    """Whether a row below the top, other than `edge`, has one of the cells as an end."""
    wanted = set(filter(grid.may_repeat, cells - {""}))
    header, start = top.header and top.header.cells, edge.line if edge else top.start
    rows = (row for row in grid.rows() if row.line > start and (edge or not row.marked))
    return bool(wanted) and any(
        not wanted.isdisjoint(_cells_at(row, ends)) for row in rows if row.cells != header
    )


def _cells_at(row: Row, columns: tuple[int, int]) -> set[str]:
    return {row.cells[at] for at in columns if at < len(row.cells)}


def _gives_counts(first: Row, ends: tuple[int, int], grid: Grid) -> bool:
    """Whether the first row holds the numbers of vertices and edges, as some tools write it."""
    if len(first.cells) < 2 or not all(map(is_plain_integer, first.cells[:2])):
        return False
    vertices, edges = map(int, first.cells[:2])
    # The number of lines, with room for blank ones and comments, rules most files out at once.
    if not 4 <= edges <= grid.text.data.count(b"\n") <= 2 * edges + 1000:
        return False
    below = (row for row in grid.unmarked_rows() if row.line > first.line)
    labels: set[str] = set()
    count = 0
    for row in islice(below, edges + 1):
        labels |= _cells_at(row, ends)
        count += 1
        if len(labels) > vertices:
            return False
    return (len(labels), count) == (vertices, edges) and all(map(is_plain_integer, labels))
