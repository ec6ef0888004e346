"""GraphML, for a weighted graph whose nodes each stand for some vertices."""

import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePath
from xml.sax.saxutils import escape

from cutstore.errors import InputError, quote
from cutstore.model.labels import Label, to_json
from cutstore.model.phrases import printable
from cutstore.model.weights import Number
from cutstore.storage.destination import Destination

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="vertices" for="node" attr.name="vertices" attr.type="string"/>
<key id="size" for="node" attr.name="size" attr.type="int"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="undirected">
"""


def check_destination(
    path: str | os.PathLike[str], overwrite: bool, source: Path | None
) -> Destination:
    """Raises if the graph cannot go there. Long work calls this first."""
    if PurePath(path).suffix.lower() != ".graphml":
        raise InputError(f"Cannot tell what to write to {quote(str(path))}. End it in .graphml.")
    return Destination(path, overwrite, source)


def write(
    destination: Destination,
    nodes: Iterable[Sequence[Label]],
    edges: Iterable[tuple[int, int, Number]],
) -> None:
    """A node's vertices are a JSON array, since GraphML has no lists."""
    with destination.draft() as file:
        file.write(_HEAD.encode())
        for number, labels in enumerate(nodes):
            # JSON can spell out the characters that XML cannot hold.
            text = printable(json.dumps(json.loads(to_json(list(labels))), ensure_ascii=False))
            file.write(
                f'<node id="{number}"><data key="vertices">{escape(text)}</data>'
                f'<data key="size">{len(labels)}</data></node>\n'.encode()
            )
        for source, target, weight in edges:
            file.write(
                f'<edge source="{source}" target="{target}">'
                f'<data key="weight">{weight}</data></edge>\n'.encode()
            )
        file.write(b"</graph>\n</graphml>\n")
        destination.publish(file)
