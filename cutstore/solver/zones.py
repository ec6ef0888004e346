"""Voltage levels and pressure zones, which a plain line or pipe must not join."""

from dataclasses import replace

import numpy as np

from cutstore.algorithms.disjoint_sets import components
from cutstore.formats.text.column_names import ZONES, plain
from cutstore.formats.text.numbers import parse_number
from cutstore.model.columns import each_row
from cutstore.model.graph import Graph


def with_zones(graph: Graph) -> Graph:
    """The graph with its zones, if its input shows more than one.

    A column of the vertices names them. Otherwise they are the parts between the edges that change
    the pressure.
    """
    named = [name for name in graph.vertex_columns.names if ZONES.fullmatch(plain(name))]
    if named:
        numbers: dict[object, int] = {}
        texts = (str(each_row(cell)[0]).strip() for cell in graph.vertex_columns[named[0]])
        zones = np.array([numbers.setdefault(parse_number(t) or t, len(numbers)) for t in texts])
    elif graph.declared.steps in graph.edge_columns.names:
        level = ~np.array(graph.edge_columns[graph.declared.steps], bool)
        zones = components(graph.vertex_count, graph.sources[level], graph.targets[level])[1]
    else:
        return graph
    return replace(graph, zones=zones) if zones.any() else graph
