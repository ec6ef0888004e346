"""Choosing a file's reader: by what it says of itself, then by its extension."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import PurePath

from cutstore.errors import InputError
from cutstore.formats.draft import Draft
from cutstore.formats.files import konect, matpower, matrix_market, networkx_edges
from cutstore.formats.files.dimacs import read_dimacs
from cutstore.formats.files.gml import read_gml
from cutstore.formats.files.graphml import read_graphml
from cutstore.formats.files.metis import read_metis
from cutstore.formats.files.node_link import read_node_link
from cutstore.formats.options import Reading
from cutstore.formats.table import read_table
from cutstore.formats.text import Text

_HEAD = 2**16
_SPARE_LINES = 16  # blank ones at the end
_READERS: dict[str, tuple[str, Callable[[Text, Reading], Draft]]] = {
    "metis": ("METIS", read_metis),
    "dimacs": ("DIMACS", read_dimacs),
    "mtx": ("Matrix Market", matrix_market.read_matrix_market),
    "konect": ("KONECT", konect.read_konect),
    "graphml": ("GraphML", read_graphml),
    "gml": ("GML", read_gml),
    "json": ("node-link JSON", read_node_link),
    "matpower": ("a MATPOWER case", matpower.read_matpower),
}
_SIGNATURES: dict[str, Callable[[bytes], object]] = {
    "mtx": matrix_market.BANNER.match,
    "konect": konect.HEADER.match,
    "graphml": re.compile(rb"\s*<(\?xml|!DOCTYPE|!--|(\w+:)?graphml\b)").match,
    "json": re.compile(rb'\s*\{\s*["}]').match,
    "gml": re.compile(rb"(?m)^[ \t]*graph\s*\[").search,
    "dimacs": re.compile(
        rb"(?:[ \t]*+(?:[c#%].*+)?+\n)*+[ \t]*p[ \t]+\w+[ \t]+[0-9]+[ \t]+[0-9]+\s*(?:[aecn]\s|$)"
    ).match,
    "matpower": matpower.START.search,
}
_EXTENSIONS = {
    "metis": (".graph", ".mgraph", ".metis", ".chaco"),
    "dimacs": (".dimacs", ".col", ".clq", ".max"),
    "graphml": (".graphml", ".xml"),
    "gml": (".gml",),
    "json": (".json",),
    "matpower": (".m",),
    "edgelist": (".csv", ".tsv", ".edges", ".edgelist"),
}
_METIS_HEADER = re.compile(
    rb"(?:%.*+\n)*+[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+[0-9]+){0,2}[ \t]*\n"
)


def read_text(text: Text, reading: Reading) -> Draft:
    """Reads a file in whatever format it has."""
    name = reading.input_format or _evident_format(text)
    if name is None and reading.header is None and _could_be_metis(text):
        with suppress(InputError):  # its counts and mirrors are too strict to pass by chance
            return _read_as("metis", text, reading)
    if name in _READERS:
        return _read_as(name, text, reading)
    if networkx_edges.FIRST_EDGE.match(text.data[:_HEAD]):
        return networkx_edges.read_networkx_edges(text, reading)
    _refuse_foreign(text)
    return read_table(text, reading)


def _read_as(name: str, text: Text, reading: Reading) -> Draft:
    title, reader = _READERS[name]
    draft = reader(text, reading)
    draft.notes.insert(0, f"Read as {title}.")
    return draft


def _evident_format(text: Text) -> str | None:
    head, suffix = text.data[:_HEAD], PurePath(text.name).suffix
    by_content = (name for name, signature in _SIGNATURES.items() if signature(head))
    by_name = (name for name, suffixes in _EXTENSIONS.items() if suffix in suffixes)
    return next(by_content, None) or next(by_name, None)


def _could_be_metis(text: Text) -> bool:
    """Whether there is about a line for each vertex that the first line would declare."""
    header = _METIS_HEADER.match(text.data[:_HEAD])
    if header is None or not int(header[2]):
        return False
    vertices, lines = int(header[1]), text.data.count(b"\n", header.end()) + 1
    if b"%" in text.data:
        lines -= text.data.count(b"\n%", header.end() - 1)
    return vertices // 2 <= lines <= vertices + _SPARE_LINES


def _refuse_foreign(text: Text) -> None:
    """Formats that would otherwise pass for an odd table."""
    for title, pattern in (
        ("Pajek", rb"(?im)^\*vertices[ \t]+[0-9]"),
        ("Graphviz DOT", rb"(?im)^(strict )?(di)?graph\b[^\n{]{0,80}\{"),
        ("JSON that is not node-link", rb"\A\s*\[\s*[\[{]"),
    ):
        if re.search(pattern, text.data[:_HEAD]):
            raise InputError(
                f"It is {title}, which cutstore does not read. Convert it to GraphML or CSV."
            )
