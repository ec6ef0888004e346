"""GML: nested `key value` lists.

networkx's reader would not do: it refuses the repeated edges and labels of many real files.
"""

import re
import sys
from html.entities import name2codepoint
from typing import Any, NamedTuple

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.attributes import by_id, from_declared
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import parse_number, typed_labels

START = re.compile(rb"(?m)^[ \t]*graph\s*\[")
_TOKEN = re.compile(rb'#.*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(rb"[A-Za-z_\x80-\xff][\w.\x80-\xff-]*")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,10}));")
_DEEPEST = 64


class _Block(NamedTuple):
    offset: int
    items: list[tuple[str, Any]]

    def every(self, key: str) -> list["_Block"]:
        return [value for name, value in self.items if name == key and isinstance(value, _Block)]

    def fields(self) -> dict[str, Any]:
        return {name: value for name, value in self.items if not isinstance(value, _Block)}


def read_gml(text: Text, options: ReadOptions) -> Draft:
    """Reads the one graph of a file. Vertices go by `label` if all have their own, else by `id`."""
    graphs = _parse(text).every("graph")
    if len(graphs) != 1:
        raise InputError(f"It holds {len(graphs)} `graph [...]` lists. Give a file with one.")
    nodes = []
    for node in graphs[0].every("node"):
        fields = node.fields()
        if "id" not in fields:
            raise InputError(f"Line {text.line_at(node.offset)}: a node has no id. Give it one.")
        for graphics in node.every("graphics"):
            fields = graphics.fields() | fields
        nodes.append((fields["id"], fields))
    edges = graphs[0].every("edge")
    rows = (edge.fields() for edge in edges)
    links = [(row.pop("source", None), row.pop("target", None), row) for row in rows]
    draft = from_declared(
        by_id(nodes), links, options, lambda row: f"Line {text.line_at(edges[row].offset)}"
    )
    labels = [str(fields["label"]) for _, fields in nodes if "label" in fields]
    if len(set(labels)) == len(nodes):
        draft.labels = typed_labels(labels)
    elif labels:
        draft.note("Some labels are missing or repeated, so vertices go by their ids.")
    draft.directed = graphs[0].fields().get("directed", 0) not in (0, "0", "false")
    return draft


def _parse(text: Text) -> _Block:
    stack, key = [_Block(0, [])], None
    for match in _TOKEN.finditer(text.data):
        token = match[0]
        if token.startswith(b"#"):
            continue
        if key is None and _KEY.fullmatch(token):
            key = token.decode()
        elif key is None and token == b"]" and len(stack) > 1:
            stack.pop()
        elif key is not None and token not in (b"]", b'"') and len(stack) < _DEEPEST:
            value = _Block(match.start(), []) if token == b"[" else _scalar(token.decode())
            stack[-1].items.append((key, value))
            if isinstance(value, _Block):
                stack.append(value)
            key = None
        else:
            raise InputError(
                f"Line {text.line_at(match.start())} has {quote(token.decode())} out of place. GML "
                "alternates keys and values: check the quotes and brackets before it."
            )
    if key is not None or len(stack) > 1:
        raise InputError("It ends inside a list, so it is cut short. Get a fresh copy.")
    return stack[0]


def _scalar(token: str) -> Any:
    if token.startswith('"'):
        return _ENTITY.sub(_character, token[1:-1])
    number = None if "," in token else parse_number(token)
    return token if number is None else number


def _character(entity: re.Match[str]) -> str:
    """Decodes an entity. Unlike `html.unescape`, it does not see `&not` in `R&notes;`."""
    decimal, hexadecimal, name = entity.groups()
    if name:
        code = (name2codepoint | {"apos": 39}).get(name, 0)
    else:
        code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if 0 < code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else entity[0]
