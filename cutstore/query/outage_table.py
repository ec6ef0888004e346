"""Outages in bulk, as the analysis hands them to the exports."""

from typing import NamedTuple

from cutstore.model.arrays import Int64s
from cutstore.model.graph import Graph
from cutstore.model.notes import Note
from cutstore.model.ragged import Ragged
from cutstore.query.elements import Elements
from cutstore.query.stored_graph import Origin


class OutageTable(NamedTuple):
    """One row for each outage. It needs no open store, so it can be pickled."""

    graph: Graph
    origin: Origin
    elements: Elements
    causes: Ragged  # rising elements
    sizes: Int64s  # of the islands together
    lost: Int64s  # in units of demand, with that of the failed vertices
    total: int  # how many there are without the limit
    scope: str  # a sentence that says which outages these are
    notes: tuple[Note, ...]
