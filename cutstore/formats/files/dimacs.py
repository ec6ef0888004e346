"""DIMACS: a line `p KIND n m`, then `e u v [w]` edges or `a u v w` arcs. PACE has `u v`."""

import re

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.drafts.numbered_edges import NumberedEdges, integers
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import limits
from cutstore.formats.text.loading import Text

START = re.compile(
    rb"(?:[ \t]*+(?:[c#%].*+)?+\n)*+[ \t]*p[ \t]+\w+[ \t]+[0-9]+[ \t]+[0-9]+"
    rb"(?:\s*(?:[aecndvx]\s|$)|[ \t]*\n\s*[0-9]+[ \t]+[0-9]+[ \t]*(?:\n|$))"
)


def read_dimacs(text: Text, options: ReadOptions) -> Draft:
    """Reads the edge, colouring, cut, flow and shortest-path dialects."""
    refuse(options, "DIMACS", "source", "target", "weight", "id")
    kind, vertices, declared, arcs = None, 0, 0, False
    edges = NumberedEdges()
    for number, line in text.lines():
        words = line.split()
        tag = words[0].lower() if words else "c"
        if tag in ("e", "a") and kind and len(words) in (3, 4):
            arcs |= tag == "a"
            edges.add(number, integers(words[1:3], number), *words[3:])
        elif tag.isdigit() and kind and len(words) == 2:
            edges.add(number, integers(words, number))
        elif tag == "p" and kind is None and len(words) == 4:
            kind, (vertices, declared) = words[1].lower(), integers(words[2:], number)
            limits.check_size(vertices, declared)
        elif tag[0] not in "c#%" and tag not in ("n", "v", "d", "x"):
            raise InputError(
                f"Line {number}, {quote(line.strip())}, is out of place. DIMACS has one line `p "
                f"KIND n m`, then `e u v` or `a u v w`. Correct it, or set {flag('input_format')}."
            )
    if kind is None:
        raise InputError(f"There is no line `p KIND n m`. Add it, or set {flag('input_format')}.")
    draft = edges.draft(vertices, None if options.get("unweighted") else "edge weights")
    if kind != "cut":
        draft.pairs = Pairs.MIRRORED if arcs else Pairs.UNSTATED
    if len(edges) == 2 * declared and kind != "cut":  # the header counts edges, the body both ways
        draft.pairs = Pairs.MIRRORED
    else:
        edges.check_count(declared, "edges")
    draft.directed = None if draft.pairs is Pairs.MIRRORED else False
    if kind == "sp" and draft.weights is not None:
        draft.warn(
            "The weights of a shortest-path file are lengths, not capacities. "
            f"{flag('unweighted', True)} counts edges instead."
        )
    return draft
