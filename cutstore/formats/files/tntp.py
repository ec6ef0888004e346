"""TNTP road networks: `<KEY> value` lines, then a row `from to capacity length ... ;` an arc."""

import re

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import Draft, Pairs, from_counted, from_integers
from cutstore.formats.drafts.numbered_edges import NumberedEdges, integers
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import column_names, limits
from cutstore.formats.text.loading import Text

START = re.compile(rb"(?:[ \t]*+(?:~.*+)?+\n)*+[ \t]*<(?:NUMBER OF|FIRST THRU) [A-Z]+>")
_METADATA = re.compile(r"<([^>]+)>\s*(\S*)")
_COLUMNS = ("init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed")


def read_tntp(text: Text, options: ReadOptions) -> Draft:
    """The weight is the capacity, and equal opposite arcs are one road."""
    refuse(options, "TNTP", "source", "target", "id")
    column = column_names.chosen_column(options.get("weight", "capacity"), _COLUMNS, "weight")
    counts: dict[str, int] = {}
    edges = NumberedEdges()
    for number, line in text.lines():
        words = line.partition("~")[0].replace(";", " ").split()
        if stated := _METADATA.match(line.strip()):
            if stated[1] in ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"):
                counts[stated[1]] = integers([stated[2]], number)[0]
        elif words and "NUMBER OF LINKS" in counts:
            edges.add(
                number, integers([*words, "nothing"][:2], number), *words[column : column + 1]
            )
    if "NUMBER OF LINKS" not in counts:
        raise InputError("It declares no <NUMBER OF LINKS>. Give the network's _net.tntp file.")
    vertices, declared = counts.get("NUMBER OF NODES", 0), counts["NUMBER OF LINKS"]
    limits.check_size(vertices, declared)
    edges.check_count(declared, "links")
    ends = edges.ends
    if ends.min(initial=1) >= 1 and ends.max(initial=0) <= vertices:
        draft = from_counted(vertices, ends, 1, edges.where)
    else:  # some networks keep the ids of their survey
        draft = from_integers(ends)
    draft = edges.weighted(draft, None if "unweighted" in options else _COLUMNS[column])
    if draft.weights is None and "unweighted" not in options:
        raise InputError(f"The links have no {_COLUMNS[column]}, in column {column + 1}. Add it.")
    draft.pairs = Pairs.MIRRORED
    if counts.get("FIRST THRU NODE", 1) > 1:
        draft.note(
            f"Nodes below {counts['FIRST THRU NODE']} are zones. Their connectors count as roads."
        )
    return draft
