"""Reading a table, then holding the guesses about its top against the whole of it."""

import re

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.body import Body
from cutstore.formats.table.columns import assign_columns
from cutstore.formats.table.dialect import Dialect, Row, sniff
from cutstore.formats.table.evidence import refuse_unless_edges
from cutstore.formats.table.label_doubts import label_doubts
from cutstore.formats.table.layout import Layout, find_layout
from cutstore.formats.table.plain import read_plain
from cutstore.formats.table.shapes import other_shape
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import is_plain_integer, looks_numeric
from cutstore.model.labels import as_list
from cutstore.model.notes import Note, warning

_SETTLE = "Settle it with --header or --no-header (header=True or False)."


def read_table(text: Text, options: ReadOptions) -> Draft:
    """Reads rows of cells as an edge list, unless they are evidently a matrix or adjacency list."""
    dialect = sniff(text, options.get("separator"), options.get("comments"))
    layout = find_layout(text, dialect, options, options.get("header"))
    doubts: list[Note] = []
    draft = other_shape(text, dialect, layout, options, doubts)
    if draft is None:
        draft = _read_edges(text, dialect, layout, options)
    draft.notes += doubts + label_doubts(draft.labels)
    return draft


def _read_edges(text: Text, dialect: Dialect, layout: Layout, options: ReadOptions) -> Draft:
    if layout.guessed and _names_a_vertex(text, dialect, layout):
        if layout.header and column_names.end_columns(layout.header.cells):
            raise InputError(
                f"Line {layout.header.line} looks like the header, but edges seem to stand above "
                f"it. Move it to the top. Or {_SETTLE[0].lower()}{_SETTLE[1:]}"
            )
        layout = find_layout(text, dialect, options, header=False)
    if not layout.sample and not layout.header and "comments" not in options:
        _refuse_only_comments(text, dialect)
    refuse_unless_edges(layout, dialect, options)
    draft = _read(text, dialect, layout, options)
    if "header" not in options and text.data.startswith(b"0,1,2\n"):
        draft.notes.append(
            warning(f"Line 1 is read as an edge, but is also pandas' header. {_SETTLE}")
        )
    if "header" not in options and layout.header is None:
        _refuse_doubtful_first_row(draft, layout)
    declared = re.search(rb"(?m)^#\s*Directed graph", text.data[:4096])  # SNAP's first line
    draft.pairs = Pairs.MIRRORED if declared else Pairs.UNSTATED
    return draft


def _read(text: Text, dialect: Dialect, layout: Layout, options: ReadOptions) -> Draft:
    def is_numeric(at: int) -> bool:
        cells = [row.cells[at] for row in layout.sample if at < len(row.cells) and row.cells[at]]
        return 2 * sum(map(looks_numeric, cells)) > len(cells)

    columns = assign_columns(layout.names, is_numeric, options)
    body = Body(text, dialect, layout, columns)
    draft = None
    decimals_in_doubt = options.get("decimal") == "," or (
        dialect.separator == ";" and b"." in text.data
    )
    if layout.sample and not (columns.coordinates or decimals_in_doubt or options.get("comments")):
        draft = read_plain(text, layout.sample[0].line, dialect.separator, layout.names, columns)
    if draft is None:
        draft = body.read(options)
        if "comments" not in options and _comments_are_edges(body, draft):
            body.doubtful_are_edges = True
            draft = body.read(options)
    draft.where = body.where
    columns.describe(draft, layout.names)
    draft.notes += _doubts(draft, layout, options)
    return draft


def _refuse_only_comments(text: Text, dialect: Dialect) -> None:
    if any(len(row.cells) > 1 for row in dialect.rows(text.lines())):
        raise InputError(
            "Every line starts like a comment, so there are no edges, and a cut needs at least two "
            "vertices. If the lines are edges, pass --comments none (comments=)."
        )


def _names_a_vertex(text: Text, dialect: Dialect, layout: Layout) -> bool:
    """Whether a row taken for a title or header shares a label with the edges, and so is one."""
    above = [row for row in (*layout.titles, layout.header) if row and not row.marked]
    width = len(layout.names)
    suspects = {cell for row in above if 1 < len(row.cells) <= width for cell in row.cells[:2]} - {
        ""
    }
    if not any(text.data.count(cell.encode()) > 1 for cell in suspects):
        return False
    rows = (row for row in dialect.rows(text.lines()) if row.line > layout.start and not row.marked)
    header = layout.header and layout.header.cells
    return any(not suspects.isdisjoint(row.cells[:2]) for row in rows if row.cells != header)


def _refuse_doubtful_first_row(draft: Draft, layout: Layout) -> None:
    """Raises if the first edge could as well be a header."""
    if len(draft.sources) < 2:
        return
    first = layout.sample[0]
    if not isinstance(draft.labels, list):
        _refuse_counts(draft, first)
        return
    ends = [draft.sources[0], draft.targets[0]]
    alone = not (np.isin(draft.sources[1:], ends).any() or np.isin(draft.targets[1:], ends).any())
    if not alone or any(map(looks_numeric, first.cells)) or max(map(len, first.cells)) == 1:
        return
    raise InputError(
        f"Line {first.line}, {quote(' '.join(first.cells))}, is either a header or an edge that "
        f"is disconnected from all the others. {_SETTLE}"
    )


def _refuse_counts(draft: Draft, first: Row) -> None:
    """Some tools start an edge list with the numbers of vertices and edges."""
    edges = len(draft.sources) - 1
    if edges >= 4 and first.cells[1:2] == [str(edges)]:
        vertices = len(np.union1d(draft.sources[1:], draft.targets[1:]))
        if first.cells[0] == str(vertices):
            raise InputError(
                f"Line {first.line} is either an edge or the vertex and edge counts. {_SETTLE}"
            )


def _comments_are_edges(body: Body, draft: Draft) -> bool:
    """Whether lines such as `#tag,other` are edges. Raises if that cannot be told."""
    if not body.doubtful:
        return False
    labels = set(map(str, as_list(draft.labels)))
    if labels and not isinstance(draft.labels, list):
        # Among numbers, "#3 4" is an edge that was switched off, and "#nodes 5" on top a remark.
        top = body.layout.start if body.layout.header else body.layout.sample[0].line
        late = (row for row in body.doubtful if row.line > top)
        body.doubtful = [row for row in late if not looks_numeric(row.cells[0].lstrip("#%/"))]
    starts = {row.cells[0] for row in body.doubtful}
    if not labels.isdisjoint(starts):
        return True
    for row in body.doubtful:
        if not labels or not labels.isdisjoint(row.cells[1:]):
            raise InputError(
                f"Line {row.line} is either a comment or an edge from {quote(row.cells[0])}. "
                f"Settle it with --comments '{row.cells[0][0]}' or --comments none (comments=)."
            )
    return False


def _doubts(draft: Draft, layout: Layout, options: ReadOptions) -> list[Note]:
    """Notes on what was skipped, and warnings of readings that are legal but often unmeant."""
    notes = [Note(f"Skipped line {row.line} as a title.") for row in layout.titles]
    if layout.header is None and "source" not in options and _first_column_counts(layout.sample):
        notes.append(
            warning(
                "The first column counts 1, 2, 3 like edge ids, but was read as a "
                "vertex. If it holds ids, pass --id 1 --source 2 --target 3; else --source 1."
            )
        )
    weights = draft.weights
    if layout.header is None and "weight" not in options and isinstance(weights, np.ndarray):
        head = weights[:1000]
        if len(head) and ((head > 6e8) & (head < 2.2e9)).all() and (head % 1000).any():
            notes.append(
                warning("The weights look like Unix times. If they are, use --unweighted.")
            )
    return notes


def _first_column_counts(rows: list[Row]) -> bool:
    """Whether it numbers the rows, while the third could name vertices."""
    cells = [row.cells[:3] for row in rows if len(row.cells) > 2]
    if len(cells) < 3 or not all(is_plain_integer(cell) for row in cells for cell in row):
        return False
    firsts, seconds, thirds = (
        [int(cell) for cell in column] for column in zip(*cells, strict=True)
    )
    if firsts != list(range(firsts[0], firsts[0] + len(firsts))):
        return False
    path = seconds[:-1] == firsts[1:]
    return not path or (firsts[0] in (0, 1) and len(set(thirds)) > 1)
