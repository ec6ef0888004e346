"""Formats that are refused, since they would be misread. Each error says how to convert one."""

import codecs
import re
from pathlib import PurePath

from cutstore.errors import InputError
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric

_IN_PYTHON = "In Python, pass cutstore this object: "
_LGL = (
    "LGL",
    "If its # lines are mere comments, remove them. "
    + _IN_PYTHON
    + "igraph.Graph.Read_Lgl(FILE, directed=False)",
)
_NETCDF = (
    "NetCDF or HDF5",
    "If it is a PyPSA network, pass cutstore this object: pypsa.Network(FILE)",
)
_MAP_LAYER = (
    "If its attributes name each line's two ends, save them as a table, with layer=NAME if there "
    "are several layers: geopandas.read_file(FILE, ignore_geometry=True).to_csv('lines.csv', "
    "index=False)"
)
_GEOJSON = rb'(?s)\A\s*\{.*?"type"\s*:\s*"Feature(?:Collection)?"(?=.*"(?:features|geometry)")'
_GRAPH6 = "graph6", _IN_PYTHON + "networkx.read_graph6(FILE)"
_SPARSE6 = "sparse6", _IN_PYTHON + "networkx.read_sparse6(FILE)"
_SIGNATURES = [
    (rb"\A>>graph6<<", *_GRAPH6),
    (rb"\A>>sparse6<<|\A(?::[?-~]{3,}\n)++(?::[?-~]*)?\Z", *_SPARSE6),
    (rb"\A(?:CDF[\x01\x02\x05]|\x89HDF\r\n)", *_NETCDF),
    (rb"(?im)^\*vertices[ \t]+[0-9]", "Pajek", _IN_PYTHON + "igraph.Graph.Read_Pajek(FILE)"),
    (
        rb"(?im)^(strict )?(di)?graph\b[^\n{]{0,80}\{",
        "Graphviz DOT",
        "Convert it to GraphML or CSV.",
    ),
    (
        _GEOJSON,
        "GeoJSON",
        "If its properties name each line's ends, pass cutstore this table: "
        "geopandas.read_file(FILE)",
    ),
    (rb"\A\s*\[\s*[\[{]", "JSON that is not node-link", "Convert it to GraphML or CSV."),
    (
        rb"(?im)^ *0 */ *END OF (?:BUS|SYSTEM-WIDE) DATA|\A@!IC|"
        rb"\A *[01] *, *[0-9.]+ *, *[23][0-9]\b[^\n]*/",
        "a PSS/E case",
        "Save its branches with ANDES: andes.load(FILE).Line.as_df().rename(columns={'u': "
        "'in_service'}).to_csv('lines.csv')",
    ),
    (
        rb"\A\s*\?SNDlib|<network[^>]*sndlib",
        "an SNDlib file",
        "List the links of its native format with: awk '/^LINKS/,/^[)]/ { if (NF > 4) print $3, "
        "$4 }' FILE > links.txt",
    ),
    (rb"(?m)^LEDA\.GRAPH", "a LEDA graph", _IN_PYTHON + "networkx.read_leda(FILE)"),
    (
        rb"(?i)\A\s*DL[\s,]+(?:n|nr|nm)\s*[=\s]\s*[0-9]+[\s,]+(?:n[crm]|format|labels|data)\b",
        "UCINET DL",
        _IN_PYTHON + "igraph.Graph.Read_DL(FILE, directed=False)",
    ),
    (
        rb"\A(?:#.*+\n)*+(?:[^{\n]+[ \t,]0\n)*+[^{\n]+[ \t,][0-9]+\n[^{\n]+[ \t,]\{.*\}\n",
        "networkx's multi-line adjacency list",
        _IN_PYTHON + "networkx.read_multiline_adjlist(FILE)",
    ),
]


def refuse_map_layers(file: Text, remedy: str = _MAP_LAYER, geojson_too: bool = False) -> None:
    """Raises for a GeoPackage or a shapefile, which would pass for a store or a workbook."""
    data = file.data
    if data.startswith(b"SQLite format 3\0") and data[68:70] == b"GP":
        kind = "a GeoPackage"
    elif data.startswith(b"\0\0\x27\x0a") or file.name.endswith(".dbf"):
        kind = "part of a shapefile"
    elif data.startswith(b"PK\x03\x04") and re.search(
        rb"(?is)\.shp.{0,200}PK[\x01\x05]", data[-(2**16) :]
    ):
        kind = "a zipped shapefile"
    elif geojson_too and re.search(_GEOJSON, data[: 2**16].removeprefix(codecs.BOM_UTF8)):
        kind = "GeoJSON"
    else:
        return
    raise InputError(f"It is {kind}, which cutstore does not read. {remedy}")


def refuse_foreign(head: bytes, name: str) -> None:
    """Raises if a file that starts like this is of a format that we know and do not read."""
    found = [named for pattern, *named in _SIGNATURES if re.search(pattern, head)]
    if PurePath(name).suffix == ".lgl" or _is_lgl(head):
        found.append(list(_LGL))
    if _is_graph6(head):
        found.append(list(_GRAPH6))
    if found:
        raise InputError(f"It is {found[0][0]}, which cutstore does not read. {found[0][1]}")


def _is_graph6(head: bytes) -> bool:
    """Whether each line is a count of vertices and then six bits a character for all their pairs.

    Its characters include |, which would pass for a separator.
    """
    lines = head.split(b"\n", 100)
    whole, is_cut_short = lines[:-1] or lines, len(lines) == 1 and len(head) >= 2**15
    for line in whole:
        if not re.fullmatch(rb"[?-~]{3,}", line):
            return False
        digits = line[1:4] if line[0] == ord("~") else line[:1]
        count = sum(digit - 63 << 6 * place for place, digit in enumerate(reversed(digits)))
        length = len(digits) + (len(digits) > 1) + -(-count * (count - 1) // 12)
        if len(line) > length or (len(line) < length and not is_cut_short):
            return False
    return True


def _is_lgl(head: bytes) -> bool:
    """Whether it is LGL: lines `# vertex` above `neighbour [weight]`, and not just comments."""
    lines = [line.split() for line in head.decode(errors="ignore").split("\n")[:-1][:200]]
    lines = list(filter(None, lines))
    if len(lines) < 2 or lines[0][0] != "#" or any(len(words) > 2 for words in lines):
        return False
    vertices = {words[-1] for words in lines if words[0] == "#"}
    rows = [words for words in lines if words[0] != "#"]
    if not rows or not all(looks_numeric(cell) for words in rows for cell in words[1:]):
        return False
    neighbours = {words[0] for words in rows}
    repeats = len(vertices) == 1 and len(neighbours) < len(rows)
    if repeats or re.search("[,;|]", "".join(neighbours)):
        return False
    if all(map(looks_numeric, neighbours)):
        return all(map(looks_numeric, vertices))
    return not any(map(looks_numeric, neighbours)) or bool(vertices & neighbours)
