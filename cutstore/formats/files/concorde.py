"""Concorde's list of edges: the numbers of vertices and of edges, then a line `u v weight` each."""

import re

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.draft import Draft, from_counted
from cutstore.formats.drafts.numbered_edges import NumberedEdges, integers
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text.loading import Text

# Rows of two numbers are not enough, since the counts could then be an edge.
START = re.compile(rb"\s*[0-9]+\s+[0-9]+[ \t]*\n\s*[0-9]+[ \t]+[0-9]+[ \t]+\S+[ \t]*(?:\n|\Z)")


def read_concorde(text: Text, options: ReadOptions) -> Draft:
    """The counts may be on one line or on two. Vertices count from 0, or from 1 if they reach n."""
    refuse(options, "Concorde's format", "source", "target", "weight", "id")
    counts: list[int] = []
    edges = NumberedEdges()
    for number, line in text.lines():
        words = line.split()
        if len(counts) + len(words) <= 2:
            counts += integers(words, number)
        elif len(counts) == 2 and len(words) in (2, 3):
            edges.add(number, integers(words[:2], number), *words[2:])
        else:
            raise InputError(
                f"Line {number}, {quote(line.strip())}, is out of place. Concorde's format has the "
                "counts `n m`, then a line `u v weight` for each edge. Correct it."
            )
    vertices, declared = (*counts, 0, 0)[:2]
    edges.check_count(declared, "edges")
    ends = edges.ends
    draft = from_counted(vertices, ends, int(ends.max(initial=0) >= vertices), edges.where)
    return edges.weighted(draft, None if options.get("unweighted") else "edge weights")
