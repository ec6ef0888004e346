"""igraph graphs."""

from itertools import chain
from typing import Any

import numpy as np

from cutstore.formats.drafts.attributes import use_attributes
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.model.columns import Columns
from cutstore.model.labels import compact


def read_igraph(graph: Any, options: ReadOptions) -> Draft:
    """Vertices go by `name` if all have their own, else by number."""
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    draft = Draft(np.arange(graph.vcount()), ends[::2].copy(), ends[1::2].copy())
    by_edge, by_vertex = (
        {name: each[name] for name in each.attributes() if len(each)}
        for each in (graph.es, graph.vs)
    )
    draft.edge_columns, draft.vertex_columns = Columns(dict(by_edge)), Columns(dict(by_vertex))
    use_attributes(draft, list(by_edge), by_edge.__getitem__, options, in_memory=True)
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        if None in names or len(set(map(repr, names))) < len(names):
            draft.note("Some names are missing or repeated, so vertices go by number.")
        else:
            draft.labels = compact(names)
    draft.directed = graph.is_directed()
    return draft
