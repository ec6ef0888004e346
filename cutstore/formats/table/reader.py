"""Reading a text file or a sheet into a Draft, through all the steps."""

import re

from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.drafts.matrices import from_matrix
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.columns.general import edge_columns
from cutstore.formats.table.columns.plain import number_columns
from cutstore.formats.table.describe.description import EdgeList, describe
from cutstore.formats.table.describe.shapes import Matrix
from cutstore.formats.table.doubts import edge_doubts, label_doubts
from cutstore.formats.table.interpret.adjacency import from_neighbours
from cutstore.formats.table.interpret.edges import TypedColumns, edges_of
from cutstore.formats.text.loading import Text
from cutstore.model.notes import Note

_SNAP_DIRECTED = re.compile(rb"(?m)^#\s*Directed graph")


def read_table(table: Text | Grid, options: ReadOptions) -> Draft:
    """Reads rows of cells as a list of edges, an adjacency matrix or an adjacency list."""
    description = describe(table, options)
    if isinstance(description, EdgeList):
        draft = _read_edges(description, options)
    elif isinstance(description, Matrix):
        draft = from_matrix(description.square.entries, description.square.labels, options)
    else:
        draft = from_neighbours(description.rows, options)
    draft.notes = [*description.notes, *draft.notes, *label_doubts(draft.labels)]
    return draft


def _read_edges(edges: EdgeList, options: ReadOptions) -> Draft:
    columns = number_columns(edges) or edge_columns(edges)
    table = TypedColumns(edges.top.names, columns, edges.where, edges.grid.european)
    draft = edges_of(table, edges.roles, options)
    if _SNAP_DIRECTED.search(edges.grid.text.data[:4096]):
        draft.pairs = Pairs.MIRRORED
    if edges.decimal == "," and draft.weights is not None:
        draft.notes.insert(0, Note("Commas in weights were read as decimal marks."))
    draft.notes += [Note(f"Skipped line {row.line} as a title.") for row in edges.top.titles]
    draft.notes += edge_doubts(draft, edges, options)
    return draft
