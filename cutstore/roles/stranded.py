"""Which of the vertices that have no edge in service are stranded, and what they draw."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.build_options import BuildOptions
from cutstore.errors import InputError
from cutstore.formats.text.column_names import columns_named, plain
from cutstore.formats.text.flags import truth
from cutstore.formats.text.numbers import looks_numeric
from cutstore.model.arrays import Floats
from cutstore.model.columns import each_row
from cutstore.model.graph import Graph
from cutstore.roles.cells import as_numbers, column
from cutstore.roles.demand import totals_by_vertex

_SUM_ROWS = ("total", "totals", "grandtotal", "sum")  # as a spreadsheet labels its last row


def with_unconnected_stranded(graph: Graph, options: BuildOptions) -> Graph:
    """One is stranded if it has edges or a demand, unless it is supply."""
    labels, columns, with_edges = graph.unconnected
    if not labels:
        return graph
    demands = _demands(graph, options.demand)
    is_site = np.array([plain(str(label)) not in _SUM_ROWS for label in labels])
    stranded = (demands > 0) & is_site & (options.demand is not None)
    stranded[:with_edges] = True
    for name in columns_named(columns.names, [options.supply]):
        stranded &= [not any(map(truth, each_row(cell))) for cell in columns[name]]
    chosen = np.flatnonzero(stranded).tolist()
    amounts = [int(each) if each.is_integer() else each for each in demands[chosen].tolist()]
    return replace(graph, stranded=graph.stranded.plus([labels[at] for at in chosen], amounts))


def _demands(graph: Graph, demand: Any) -> Floats:
    """A cell that is no number counts 0, since such a row may well be a remark."""
    labels, columns, _ = graph.unconnected
    if demand is None:
        return np.full(len(labels), float(graph.demand is None))
    entries, others = [], []
    if not isinstance(demand, str):
        number_of = {str(label): at for at, label in enumerate(labels)}
        entries = [(number_of[str(v)], cell) for v, cell in demand.items() if str(v) in number_of]
    elif columns_named(columns.names, [demand]):
        by_vertex = enumerate(map(each_row, column(columns, demand, "demand")))
        entries = [(at, cell) for at, cells in by_vertex for cell in cells]
        # The whole column shows which mark is the decimal one.
        others = [
            c for row in column(graph.vertex_columns, demand, "demand") for c in each_row(row)
        ]
    entries = [(at, cell) for at, cell in entries if looks_numeric(str(cell)) and cell == cell]
    with suppress(InputError):
        cells = [cell for _, cell in entries]
        amounts = as_numbers(cells + others, graph.vertex_columns, "demand", str)[: len(cells)]
        return np.maximum(totals_by_vertex([at for at, _ in entries], amounts, len(labels)), 0)
    return np.zeros(len(labels))
