"""METIS and Chaco: a header `n m [fmt [ncon]]`, then a line of neighbours for each vertex."""

import re

import numpy as np

from cutstore.errors import InputError, flag
from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.drafts.numbered_edges import NumberedEdges, integers
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import limits
from cutstore.formats.text.loading import Text
from cutstore.model.phrases import plural

_OTHER = f"Correct it, or name the real format with {flag('input_format')}."


def read_metis(text: Text, options: ReadOptions) -> Draft:
    """Reads the edges and their weights. Vertex sizes and weights are skipped."""
    refuse(options, "METIS", "source", "target", "weight", "id")
    lines = (
        (number, line.split()) for number, line in text.lines() if not line.lstrip().startswith("%")
    )
    vertices, declared, skipped, stride = _header(
        *next((each for each in lines if each[1]), (1, []))
    )
    edges = NumberedEdges()
    for vertex, (number, words) in enumerate(lines, 1):  # a blank line is a vertex with no edges
        if vertex > vertices:
            if words:
                raise InputError(
                    f"Line {number} lies past the header's {plural(vertices, 'vertex')}. {_OTHER}"
                )
        elif len(words) < skipped or (len(words) - skipped) % stride:
            raise InputError(
                f"Line {number} lacks a number that the header's fmt calls for. {_OTHER}"
            )
        else:
            for at, other in enumerate(integers(words[skipped::stride], number)):
                edges.add(
                    number, (vertex, other), words[skipped + 2 * at + 1] if stride == 2 else ""
                )
    if len(edges) == declared > 0:
        raise InputError(
            f"The header declares {plural(declared, 'edge')} and the body has as many entries, but "
            "METIS lists each edge at both ends and counts it once. Halve the header's count."
        )
    edges.check_count(2 * declared, "neighbour entries (two for each edge)")
    draft = edges.draft(vertices, None if options.get("unweighted") else "edge weights")
    draft.pairs = Pairs.MIRRORED
    if not (options.get("symmetrize") or options.get("duplicates") == "parallel"):
        draft.ids = np.cumsum(draft.sources <= draft.targets)  # 1 to m, once mirrors are dropped
    return draft


def _header(number: int, words: list[str]) -> tuple[int, int, int, int]:
    """Vertices, edges, how many numbers precede a line's neighbours, and how many each takes."""
    if not 2 <= len(words) <= 4 or (len(words) > 2 and not re.fullmatch("[01]{1,3}", words[2])):
        raise InputError(f"Line {number} is no METIS header, `n m [fmt [ncon]]`. {_OTHER}")
    vertices, edges, code, constraints = [*integers(words, number), 0, 0][:4]
    limits.check_size(vertices, edges)
    sized, vertex_weighted, edge_weighted = map(int, f"{code:03}")
    if constraints and not vertex_weighted:
        raise InputError(f"Line {number} gives ncon, but its fmt has no vertex weights. {_OTHER}")
    return vertices, edges, sized + vertex_weighted * max(constraints, 1), 1 + edge_weighted
