"""A table as Python values, a DataFrame or a sparse matrix."""

from functools import partial
from typing import Any

import numpy as np

from cutstore.errors import InputError, optional, quote
from cutstore.export.table import Column, Form, Spell, Table, Type
from cutstore.model.arrays import prefix_sums
from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import pick
from cutstore.query.elements import Elements


def speller(graph: Graph, column: Column) -> Spell:
    """Elements by their names, except that a list of edges has each as an `Edge`."""
    if column.kind == "edge" and column.is_list:
        return lambda rows: list(edges_at(graph, rows))
    return partial(pick, Elements(graph).names.get(column.kind, []))


def frame(table: Table) -> Any:
    """A DataFrame. A set of vertices is a frozenset."""
    pandas, columns = optional("pandas", "to_pandas"), table.columns_for(Form.FRAME)
    values: dict[str, list[Any]] = {column.name: [] for column in columns}
    for batch in table.read(Form.FRAME):
        for column, cells in zip(columns, batch, strict=True):
            own = column.values(cells, speller(table.graph, column))
            values[column.name] += map(frozenset, own) if column.type is Type.SET else own
    # pandas cannot guess the type of a column with an integer that is too large for a float.
    largest = {each.name: max(values[each.name], default=0) for each in columns if each.is_number}
    vast = [name for name, most in largest.items() if isinstance(most, int) and most > 2**1023]
    return pandas.DataFrame(
        values | {name: pandas.Series(values[name], dtype=object) for name in vast}
    )


def incidence(table: Table, kind: str) -> Any:
    """A row for each cut, with a 1 for each of its edges, or for each vertex of its side."""
    if kind not in ("edges", "vertices"):
        raise InputError(f"The kind is {quote(kind)}. Give one of: edges, vertices.")
    sparse = optional("scipy.sparse", "incidence")
    column = table.columns["edges" if kind == "edges" else "side"]
    lengths, members = [np.zeros(0, np.int64)], [np.zeros(0, np.int32)]
    for offsets, items in map(column.cells, table.batches(False)):
        lengths.append(np.diff(offsets))
        members.append(items.astype(np.int32))
    offsets, indices = prefix_sums(np.concatenate(lengths)), np.concatenate(members)
    if offsets[-1] < 2**31:  # some solvers take nothing wider
        offsets = offsets.astype(np.int32)
    shape = len(offsets) - 1, len(Elements(table.graph).names[column.kind])
    return sparse.csr_array((np.ones(len(indices), np.int32), indices, offsets), shape)
