"""The file formats. A row here is all that a reader needs to be detected and offered."""

import re
from collections.abc import Callable
from typing import NamedTuple

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.files import (
    concorde,
    dimacs,
    epanet,
    gml,
    graphml,
    konect,
    matpower,
    matrix_market,
    metis,
    node_link,
    pandapower_json,
    tntp,
    wntr_json,
)
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells import parquet, workbook
from cutstore.formats.table.frames import read_parquet
from cutstore.formats.table.reader import read_table
from cutstore.formats.table.sheets import read_spreadsheet
from cutstore.formats.text.loading import Text


class FileFormat(NamedTuple):
    """A file format, and how to recognise it."""

    names: tuple[str, ...]  # for --input-format; messages show the first
    title: str  # as in "Read as METIS."; empty for the plain table, which needs no remark
    read: Callable[[Text, ReadOptions], Draft]
    suffixes: tuple[str, ...] = ()
    signature: Callable[[bytes], object] | None = None  # is given the start of the file
    binary: bool = False  # its reader gets the bytes as they are

    def matches(self, head: bytes) -> bool:
        """Whether a file that starts like this says that it has this format."""
        return bool(self.signature and self.signature(head))


# Signatures are tried in this order, and all of them before any suffix.
FORMATS = (
    FileFormat(("edgelist", "csv", "tsv"), "", read_table, (".csv", ".tsv", ".edges", ".edgelist")),
    FileFormat(("adjacency", "adjlist"), "an adjacency list", read_table, (".adjlist",)),
    FileFormat(("matrix",), "an adjacency matrix", read_table),
    FileFormat(
        ("spreadsheet", "xlsx", "ods", "xls"),
        "",
        read_spreadsheet,
        signature=workbook.START.match,
        binary=True,
    ),
    FileFormat(("parquet",), "", read_parquet, signature=parquet.START.match, binary=True),
    FileFormat(
        ("epanet", "inp"), "an EPANET network", epanet.read_epanet, signature=epanet.START.search
    ),
    FileFormat(("tntp",), "TNTP", tntp.read_tntp, (".tntp",), tntp.START.match),
    FileFormat(
        ("pandapower",),
        "a pandapower net",
        pandapower_json.read_pandapower_json,
        signature=pandapower_json.START.match,
    ),
    FileFormat(
        ("wntr",), "a WNTR model", wntr_json.read_wntr_json, signature=wntr_json.START.match
    ),
    FileFormat(("metis",), "METIS", metis.read_metis, (".graph", ".mgraph", ".metis", ".chaco")),
    FileFormat(
        ("mtx", "matrixmarket"),
        "Matrix Market",
        matrix_market.read_matrix_market,
        signature=matrix_market.BANNER.match,
    ),
    FileFormat(("konect",), "KONECT", konect.read_konect, signature=konect.HEADER.match),
    FileFormat(
        ("graphml",), "GraphML", graphml.read_graphml, (".graphml", ".xml"), graphml.START.match
    ),
    FileFormat(
        ("json", "nodelink"),
        "node-link JSON",
        node_link.read_node_link,
        (".json",),
        node_link.START.match,
    ),
    FileFormat(("gml",), "GML", gml.read_gml, (".gml",), gml.START.search),
    FileFormat(
        ("dimacs", "pace"),
        "DIMACS",
        dimacs.read_dimacs,
        (".dimacs", ".col", ".clq", ".max"),
        dimacs.START.match,
    ),
    FileFormat(("concorde",), "Concorde's list of edges", concorde.read_concorde),
    FileFormat(
        ("matpower",), "a MATPOWER case", matpower.read_matpower, (".m",), matpower.START.search
    ),
)


def format_named(name: object) -> FileFormat:
    """The format that the user asked for."""
    key = re.sub("[-_]", "", str(name).lower())
    for each in FORMATS:
        if key in each.names:
            return each
    offered = " ".join(each.names[0] for each in FORMATS)
    raise InputError(f"{flag('input_format')} is {quote(name)}. Give one of: {offered}")
