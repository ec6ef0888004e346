"""KONECT: a line `% FORMAT WEIGHTS`, perhaps `% lines n1 n2`, then `u v [weight [time]]`."""

import re

import numpy as np

from cutstore.errors import InputError, flag
from cutstore.formats.drafts.draft import Draft, Pairs, from_counted, from_integers
from cutstore.formats.drafts.numbered_edges import NumberedEdges, integers
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import column_names, limits
from cutstore.formats.text.loading import Text

HEADER = re.compile(
    rb"\s*% *(sym|asym|bip)[ \t]+(\w+).*\n?"
    rb"(?:% *([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18}))?"
)
_CAPACITIES = ("posweighted", "multiposweighted", "positive")
_COLUMNS = ("source", "target", "weight", "time")


def read_konect(text: Text, options: ReadOptions) -> Draft:
    """Reads an out.* file. The two sides of a bipartite one become L1, L2, ... and R1, R2, ..."""
    refuse(options, "KONECT", "source", "target", "id")
    header = HEADER.match(text.data)
    if header is None:
        raise InputError(
            f"The first line must be `% sym|asym|bip WEIGHTS`. Or set {flag('input_format')}."
        )
    shape, column = header[1].decode(), _weight_column(header[2].decode(), options)
    declared, left, right = (int(each or 0) for each in header.groups()[2:])
    limits.check_size(left + right if shape == "bip" else left, declared)
    edges = NumberedEdges()
    for number, line in text.lines():
        words = line.split()
        if words and not words[0].startswith("%"):
            ends = integers([*words, "nothing"][:2], number)
            edges.add(number, ends, *(words[column : column + 1] if column else ()))
    if len(edges) < declared:
        edges.check_count(declared, "edges")
    if shape == "bip":
        draft = _bipartite(edges, left, right)
    else:
        draft = (
            from_counted(left, edges.ends, 1, edges.where) if left else from_integers(edges.ends)
        )
    draft = edges.weighted(draft, f"column {column + 1}" if column else None)
    if draft.weights is None and column and (options.get("weight") or header[2] != b"positive"):
        raise InputError(f"There are no weights in column {column + 1}. Add them.")
    draft.directed, draft.pairs = shape == "asym", Pairs.UNSTATED
    return draft


def _weight_column(kind: str, options: ReadOptions) -> int | None:
    if kind == "dynamic":
        raise InputError("This network adds and removes edges over time. Export one moment of it.")
    if "weight" in options:
        column = column_names.chosen_column(options["weight"], _COLUMNS, "weight")
        if column < 2:
            raise InputError(
                f"Columns 1 and 2 are an edge's ends. Give {flag('weight', 3)} or "
                f"{flag('weight', 4)}."
            )
        return column
    if options.get("unweighted") or kind == "unweighted":
        return None
    if kind not in _CAPACITIES:
        raise InputError(
            f"Its weights are declared {kind!r}, which are ratings and not capacities. Use "
            f"{flag('unweighted', True)}, or {flag('weight', 3)} to take them all the same."
        )
    return 2


def _bipartite(edges: NumberedEdges, left: int, right: int) -> Draft:
    labels: list[str] = []
    sides, notes = [], []
    for prefix, count, ends in zip("LR", (left, right), edges.ends.T, strict=True):
        both = np.column_stack((ends, ends))
        side = from_counted(count, both, 1, edges.where) if count else from_integers(both)
        sides.append(side.sources + np.int32(len(labels)))
        labels += [f"{prefix}{number}" for number in side.labels]
        notes += side.notes
    return Draft(labels, sides[0], sides[1], notes=notes)
