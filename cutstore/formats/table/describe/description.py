"""The one function that decides how a table of a graph is read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeAlias

from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.describe.comments import could_be_edge, marked_rows_are_edges
from cutstore.formats.table.describe.header import Top, find_top, refuse_doubtful_first_row
from cutstore.formats.table.describe.refusals import refuse_unless_edges
from cutstore.formats.table.describe.roles import Roles, assign_roles
from cutstore.formats.table.describe.separator import grid_of_edges
from cutstore.formats.table.describe.shapes import AdjacencyList, Matrix, find_shape
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import decimal_mark, looks_numeric, texts_among
from cutstore.model.notes import Note


@dataclass(frozen=True)
class EdgeList:
    """The description of a table with one edge a row."""

    grid: Grid  # which has the separator
    top: Top
    roles: Roles
    marked_rows_are_edges: bool
    notes: tuple[Note, ...]
    decimal: str = "."  # in the weights

    def rows(self) -> Iterator[Row]:
        """The rows that are edges."""
        top, start, width = self.top, self.top.start, len(self.top.names)
        # A header comes again where files were joined. One in a comment could be an edge.
        header = top.header.cells if top.header and not top.header.marked else None
        for row in self.grid.rows():
            if row.line <= start or row.cells == header:
                continue
            if not row.marked or (
                self.marked_rows_are_edges and could_be_edge(row, width, self.roles)
            ):
                yield row

    def where(self, index: int) -> str:
        """The line of an edge. It is found again on demand, as only an error needs it."""
        return f"Line {next(islice(self.rows(), index, None)).line}"


Description: TypeAlias = EdgeList | Matrix | AdjacencyList


def describe(table: Text | Grid, options: ReadOptions) -> Description:
    """Decides the separator, the shape, the header, the roles, the comments and the decimal mark.

    Most of it rests on the first rows. Where a decision needs more, the table is searched for it.

    Raises:
        InputError: If the table can be read in two ways. It names the option that settles it.
    """
    grid = table if isinstance(table, Grid) else grid_of_edges(table, options)
    shape = find_shape(grid, options)
    if isinstance(shape, Matrix | AdjacencyList):
        return shape
    top = find_top(grid, options)
    refuse_unless_edges(top, grid, options)
    roles = assign_roles(top.names, lambda at: _is_numeric(top.sample, at), options)
    marked = "comments" not in options and marked_rows_are_edges(grid, top, roles)
    if top.header is None and "header" not in options:
        refuse_doubtful_first_row(top, roles.ends, grid)
    edges = EdgeList(grid, top, roles, marked, tuple(shape))
    return replace(edges, decimal=options.get("decimal") or _decimal_mark(edges))


def _is_numeric(sample: list[Row], column: int) -> bool:
    cells = [row.cells[column] for row in sample if column < len(row.cells) and row.cells[column]]
    return 2 * sum(map(looks_numeric, cells)) > len(cells)


def _decimal_mark(edges: EdgeList) -> str:
    grid, column = edges.grid, edges.roles.weight
    if column is None or not _may_have_commas_or_thousands(grid):
        return "."
    cells = (row.cells[column] if column < len(row.cells) else "" for row in edges.rows())
    return decimal_mark(texts_among(cells), edges.where, grid.european)


def _may_have_commas_or_thousands(grid: Grid) -> bool:
    """A quick search of the bytes, so that most tables need no pass over their weights."""
    data, quote = grid.text.data, grid.dialect.quote.encode()
    if grid.dialect.separator == ",":
        quoted_comma = quote + rb"[^,\n" + quote + rb"]*,[-+0-9.,eE ]+" + quote
        return quote in data and bool(re.search(quoted_comma, data))
    return (grid.european and b"." in data) or b"," in data
