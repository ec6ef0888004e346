"""Refusing files that are not lists of edges, although their rows could be read as edges."""

import re

from cutstore.errors import InputError, flag, quote
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.dialect import Dialect, Row
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.describe.header import Top
from cutstore.formats.text.numbers import looks_numeric

_RULE = re.compile(r"[-+=:|─┼│ \t]*(?:---|===|───)[-+=:|─┼│ \t]*")
_SECTION = re.compile(r"\[[^\W\d][\w ]*\]|\*[^\W\d]+(?:[ \t].*)?|<[^\W\d][^>]*>.*|\w+ ?[({]|[)}]")
_ARROW = re.compile(r"<?[-=]+>?|[→↔:]")
_SETTLE = (
    f"If each row is a vertex and its neighbours, pass {flag('input_format', 'adjacency')}; if "
    f"each is one edge, name the columns of its ends with {flag('source')} and {flag('target')}."
)


def refuse_unless_edges(top: Top, grid: Grid, options: ReadOptions) -> None:
    """Raises if the first rows suggest that the file does not have one edge in each row."""
    if not top.sample and not top.header and "comments" not in options:
        _refuse_only_comments(grid)
    _refuse_marks(top.sample if top.known else [*top.titles, *top.sample], grid.dialect)
    if "source" in options and "target" in options:
        return
    _refuse_wide_titles(top)
    if top.sample and top.header is None and "input_format" not in options:
        _refuse_ragged_rows(top.sample)
        _refuse_other_uses_of_columns(top.sample, options)


def _refuse_only_comments(grid: Grid) -> None:
    if any(len(row.cells) > 1 for row in grid.rows()):
        raise InputError(
            "Every line starts like a comment, so there are no edges, and a cut needs at least two "
            f"vertices. If the lines are edges, pass {flag('comments', 'none')}."
        )


def _refuse_marks(rows: list[Row], dialect: Dialect) -> None:
    for row in rows:
        line = dialect.separator.join(row.cells)
        if _RULE.fullmatch(line):
            raise InputError(
                f"Line {row.line} is a rule, as in a ruled table printed by psql or Markdown. "
                "Export the table as CSV, such as with psql --csv."
            )
        one_cell = len(row.cells) == 1 or (len(row.cells) == 2 and line[-1] in "({")
        if one_cell and _SECTION.fullmatch(line):
            raise InputError(
                f"Line {row.line}, {quote(line)}, marks a section, so this is no plain list of "
                "edges. Save the section that has the edges as a CSV file with a header."
            )


def _refuse_wide_titles(top: Top) -> None:
    """Raises for a title that fills the columns, since it may be an edge or the header."""
    width = len(top.names)
    firsts = [row.cells[0] for row in top.sample]
    row_names = len(set(firsts)) == len(firsts)  # R leaves these out of its header
    full = sum(sum(map(bool, row.cells)) == width for row in top.titles)
    for row in top.titles:
        filled = sum(map(bool, row.cells))
        if top.header is not None:
            wide = filled == width and (full > 1 or any(map(looks_numeric, row.cells)))
        else:
            wide = filled == width or (width > 2 and filled >= width - row_names)
        if wide:
            raise InputError(
                f"Line {row.line} is too wide for a title, but is neither an edge nor a header "
                "with a name for each column. Make it one of those, or start it with #."
            )


def _refuse_ragged_rows(rows: list[Row]) -> None:
    widest = max(rows, key=lambda row: len(row.cells))
    short = min(rows, key=lambda row: len(row.cells))
    padded = len({row.width for row in rows}) == 1
    if len(short.cells) == len(widest.cells) or (padded and not _could_be_neighbours(rows)):
        return
    if len(short.cells) == 1 and len(widest.cells) == 2:
        return  # the edge that lacks an end is reported as that
    cause = f"Line {short.line} has {len(short.cells)} cells, and line {widest.line} has"
    if (len(short.cells), len(widest.cells)) == (2, 3) and looks_numeric(widest.cells[2]):
        cause = f"Line {short.line}: the weight is missing, or else line {widest.line} has too many"
        cause += " cells:"
    raise InputError(
        f"{cause} {len(widest.cells)}. Complete the rows, and quote names that hold the separator. "
        f"{_SETTLE}"
    )


def _could_be_neighbours(rows: list[Row]) -> bool:
    """Whether each row starts with another vertex, and goes on with nothing but vertices."""
    kinds = {looks_numeric(cell) for row in rows for cell in row.cells}
    return len(kinds) == 1 and len({row.cells[0] for row in rows}) == len(rows)


def _refuse_other_uses_of_columns(rows: list[Row], options: ReadOptions) -> None:
    """Raises if a table with no header seems not to have the ends in its first two columns."""
    first, count = rows[0], len(rows)
    if 2 * sum(row.cells[0].endswith(":") for row in rows) > count:
        raise InputError(
            f"Most lines start with `name:`, as in an adjacency list, but not all. Remove the "
            f"others, or start them with #. {_SETTLE}"
        )
    if "source" in options or "target" in options or len(first.cells) < 3:
        return
    if all(len(row.cells) > 1 and _ARROW.fullmatch(row.cells[1]) for row in rows):
        raise InputError(f"Line {first.line} has {quote(first.cells[1])} for a vertex. {_SETTLE}")
    thirds = {row.cells[2] for row in rows if len(row.cells) > 2}
    ends = {cell for row in rows for cell in row.cells[:2]}
    if "weight" not in options and not any(map(looks_numeric, thirds)) and thirds & ends:
        raise InputError(
            f"Column 3 names vertices, such as {quote(min(thirds & ends))}, so the ends need not "
            f"be columns 1 and 2. {_SETTLE}"
        )
