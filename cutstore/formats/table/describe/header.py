"""Where a table's edges start, and what stands above them."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import islice

from cutstore.formats.options import ReadOptions
from cutstore.formats.table.dialect import SAMPLE_ROWS, SPACES, Dialect, Row
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric

_TITLE_ROWS = 30


@dataclass
class Layout:
    """The top of a table."""

    sample: list[Row]  # the first edges
    header: Row | None = None
    titles: list[Row] = field(default_factory=list)
    known: bool = False  # the header was told by its names
    guessed: bool = False  # no known name marks the header, so the rest of the file may refute it

    @property
    def start(self) -> int:
        """The line on which the last row above the edges begins."""
        return max((row.line for row in (*self.titles, self.header) if row), default=0)

    @property
    def names(self) -> list[str]:
        """A name for each column; empty where there is none."""
        width = max((len(row.cells) for row in self.sample), default=2)
        if self.header is None:
            return [""] * width
        padded = all(row.width == self.header.width for row in self.sample)
        return self.header.cells + [""] * (width - len(self.header.cells)) * padded


def find_layout(text: Text, dialect: Dialect, options: ReadOptions, header: bool | None) -> Layout:
    """Finds the header by its names, or else by words standing above numbers."""
    rows = list(islice((row for row in dialect.rows(text.lines()) if not row.marked), SAMPLE_ROWS))
    if header is False or not rows:
        return Layout(rows)
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        # Names such as u and node1 count only at the top of a table that has other rows.
        first = all(len(above.cells) < len(row.cells) for above in rows[:at])
        first = first and any(below.cells != row.cells for below in rows[at:])
        named = _has_known_names(row.cells, options, letters=first)
        if (
            named
            and _is_header(row, text, dialect, options)
            and not _is_prose(row, rows[at + 1 :], options)
        ):
            return Layout(rows[at + 1 :], row, rows[:at], known=True, guessed=at > 0)
        if len(row.cells) > 1 and all(map(looks_numeric, row.cells)):
            break
    above = _rows_above_edges(rows)
    titles, sample = rows[:above], rows[above:]
    layout = Layout(sample, titles=titles, guessed=True)
    if titles and _spans(titles[-1], len(layout.names), dialect):
        layout.header = titles.pop()
    elif header:
        layout.header = sample.pop(0)
    elif comment := _commented_header(text, dialect, layout, options):
        layout.header, layout.known = comment, True
    layout.guessed = not header
    return layout


def is_named_below(cells: Collection[str], line: int, text: Text, dialect: Dialect) -> bool:
    """Whether a later row has any of these cells. A repeat of a whole header does not count."""
    wanted, header = set(cells), None
    if not any(text.data.count(cell.encode()) > 1 for cell in wanted):
        return False
    for row in dialect.rows(text.lines()):
        if row.line == line:
            header = row.cells
        elif row.line > line and row.cells != header and not wanted.isdisjoint(row.cells):
            return True
    return False


def _is_header(row: Row, text: Text, dialect: Dialect, options: ReadOptions) -> bool:
    """Known names mark a header, unless they could be vertices and the rows below say they are."""
    cells = row.cells
    if _has_chosen_names(cells, options):
        return True
    ends = column_names.end_columns(cells, letters=True)
    if ends is None:
        return False
    if column_names.end_columns(cells) and not any(map(looks_numeric, cells)):
        return True
    roles = list(filter(column_names.is_role_name, cells))
    if roles and not is_named_below(roles, row.line, text, dialect):
        return True
    names = [cells[at] for at in ends]
    bare = list(map(column_names.plain, names))
    if max(map(len, bare)) == 1 and (bare == ["a", "b"] or any(map(looks_numeric, cells))):
        return False
    if not column_names.end_columns(cells) and len(cells) == 3 and looks_numeric(cells[2]):
        return False
    return not is_named_below(names, row.line, text, dialect)


def _has_chosen_names(cells: list[str], options: ReadOptions) -> bool:
    choices = (options.get(name) for name in ("source", "target", "weight", "id"))
    chosen = {
        column_names.plain(each) for each in choices if isinstance(each, str) and not each.isdigit()
    }
    return bool(chosen) and chosen <= set(map(column_names.plain, cells))


def _has_known_names(cells: list[str], options: ReadOptions, letters: bool) -> bool:
    return _has_chosen_names(cells, options) or bool(column_names.end_columns(cells, letters))


def _spans(row: Row, width: int, dialect: Dialect) -> bool:
    """Whether a row of words could name every column. Its last columns may be empty throughout."""
    return len(row.cells) == width or (len(row.cells) > width and dialect.separator != SPACES)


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


def _commented_header(
    text: Text, dialect: Dialect, layout: Layout, options: ReadOptions
) -> Row | None:
    """A header inside a comment, as SNAP and numpy.savetxt write it."""
    lines = list(islice(text.lines(), min(layout.sample[0].line - 1, 1000)))
    for number, line in reversed(lines):
        bare = re.sub(r'^[\s#%/]+|"', "", line)
        for cells in (
            next(dialect.rows([(0, bare.replace("'", ""))]), Row(0, [], True)).cells,
            bare.split(),
        ):
            if (
                _has_known_names(cells, options, letters=True)
                and len(cells) == len(layout.names)
                and line.lstrip().startswith(dialect.comments)
            ):
                return Row(number, cells, True)
    return None
