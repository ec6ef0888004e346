"""networkx graphs."""

from typing import Any

from cutstore.errors import quote
from cutstore.formats.drafts.attributes import from_attributes
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.model.labels import compact


def read_networkx(graph: Any, options: ReadOptions) -> Draft:
    """Reads any of the four classes. A multigraph's keys are its edges' ids."""
    vertices = dict(graph.nodes(data=True))
    draft = from_attributes(vertices, list(graph.edges(data=True)), options, in_memory=True)
    draft.where = lambda row: f"Edge {quote(list(graph.edges)[row])}"
    if graph.is_multigraph() and "id" not in options:
        draft.ids = compact(key for _, _, key in graph.edges(keys=True))
    draft.directed = graph.is_directed()
    return draft
