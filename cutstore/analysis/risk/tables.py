"""The rankings of a risk as tables."""

import numpy as np

from cutstore.export.about import about_network
from cutstore.export.ranking import edge_columns, small_table
from cutstore.export.table import Column, Table, Type
from cutstore.model.arrays import Array, Floats
from cutstore.model.graph import Graph
from cutstore.model.labels import Label
from cutstore.query.stored_graph import Origin

_SHARE = (
    "The share of the expected loss that would go if it never failed. It is a sum over the listed "
    "outages, so it is rough where failures are common."
)


def edge_shares(source: tuple[Graph, Origin], rows: Array, shares: Floats) -> Table:
    """The table of `Risk.edges`."""
    columns = [*edge_columns(source[0], rows), Column("share", Type.NUMBER, _SHARE, shares.take)]
    return _table("ranked edge", source, columns, len(rows), "The edges to reinforce, best first.")


def element_shares(
    source: tuple[Graph, Origin], named: list[tuple[str, Label]], shares: Floats
) -> Table:
    """The table of `Risk.elements`."""
    kinds, names = (np.fromiter((each[at] for each in named), object) for at in range(2))
    columns = [
        Column("kind", Type.VALUE, "Edge, vertex or group.", kinds.take),
        Column("name", Type.VALUE, "An edge goes by its id, with its ends if needed.", names.take),
        Column("share", Type.NUMBER, _SHARE, shares.take),
    ]
    return _table("element", source, columns, len(named), "What to reinforce, best first.")


def downtimes(source: tuple[Graph, Origin], vertices: Array, figures: Floats) -> Table:
    """The table of `Risk.vertices`. The `figures` are rows of (value, low, high)."""
    (value, low, high), interval = figures.T, "The ends of its 99% interval."
    columns = [
        Column("vertex", Type.ELEMENT, "Its label.", vertices.take, "vertex"),
        Column("probability", Type.NUMBER, "That it is cut off, or is down itself.", value.take),
        Column("low", Type.NUMBER, interval, low.take),
        Column("high", Type.NUMBER, interval, high.take),
    ]
    contents = "The vertices that are longest without service. Only connectivity counts."
    return _table("downtime", source, columns, len(vertices), contents)


def _table(
    noun: str, source: tuple[Graph, Origin], columns: list[Column], length: int, contents: str
) -> Table:
    about = [("Contents", contents), *about_network(source[1])]
    return small_table(noun, source, columns, length, about)
