"""igraph graphs."""

from typing import Any

from cutstore.formats.drafts.attributes import from_attributes
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.model.labels import compact


def read_igraph(graph: Any, options: ReadOptions) -> Draft:
    """Vertices go by `name` if all have their own, else by number."""
    vertices = {vertex.index: vertex.attributes() for vertex in graph.vs}
    links = [(edge.source, edge.target, edge.attributes()) for edge in graph.es]
    draft = from_attributes(vertices, links, options, in_memory=True)
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        if None in names or len(set(map(repr, names))) < len(names):
            draft.note("Some names are missing or repeated, so vertices go by number.")
        else:
            draft.labels = compact(names)
    draft.directed = graph.is_directed()
    return draft
