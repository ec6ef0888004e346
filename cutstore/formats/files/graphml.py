"""GraphML, streamed through expat.

networkx's reader would not do: it skips a key's default, and leaves entities to the XML parser.
"""

import re
from typing import Any
from xml.parsers import expat

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.attributes import by_id, from_declared
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import typed_labels

START = re.compile(rb"\s*<(\?xml|!DOCTYPE|!--|(\w+:)?graphml\b)")
_MOST_DEFAULTS = 256  # each is copied to every element


class _Collector:
    """Expat's handlers. Elements go by their local names, since the namespace varies."""

    def __init__(self) -> None:
        self.parser = expat.ParserCreate("utf-8", namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.SkippedEntityHandler = lambda *_: self._doctype(has_declarations=True)
        self.names: dict[str, str] = {}  # by key id
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.nodes: list[tuple[str, dict[str, str]]] = []
        self.edges: list[tuple[str | None, str | None, dict[str, str]]] = []
        self.directed: list[bool] = []
        self.lines: list[int] = []
        self.graphs = 0
        self.groups: set[str] = set()  # the boxes that yEd draws around nodes
        self._open: list[tuple[str, dict[str, Any]]] = []  # each element, and what it collects
        self._default_directed: list[bool] = []
        self._text: list[str] = []

    def _fault(self, message: str) -> InputError:
        return InputError(f"Line {self.parser.CurrentLineNumber}: {message}")

    def _doctype(self, *declared: Any, has_declarations: bool = False) -> None:
        if has_declarations or declared[-1]:
            raise self._fault(
                "XML entities can expand without limit, so they are refused. Remove the DOCTYPE."
            )

    def _start(self, name: str, given: dict[str, str]) -> None:
        tag = name.rpartition(" ")[2]
        parent = self._open[-1][0] if self._open else ""
        held: dict[str, Any] = given
        if not parent and tag != "graphml":
            raise self._fault(f"this XML is {tag!r}, not GraphML. Export the graph as GraphML.")
        if tag in ("data", "default", "NodeLabel"):
            self._text = []
        elif tag == "Geometry" and (node := self._enclosing_node()) is not None:
            node |= {axis: given[axis] for axis in "xy" if axis in given and axis not in node}
            tag = "other"
        elif tag == "key" and parent == "graphml":
            self.names[given.get("id", "")] = given.get("attr.name", given.get("id", ""))
        elif tag == "graph" and parent in ("graphml", "node", "edge"):
            self.graphs += parent == "graphml"
            self._default_directed.append(
                given.get("edgedefault", "").strip().lower() == "directed"
            )
        elif tag == "hyperedge":
            raise self._fault("a hyperedge is no edge between two vertices. Replace it with edges.")
        elif tag == "node" and parent == "graph":
            if "id" not in given:
                raise self._fault("a node has no id. Give it one.")
            held = {}
            self.nodes.append((given["id"], held))
            if "yfiles.foldertype" in given:
                self.groups.add(given["id"])
        elif tag == "edge" and parent == "graph":
            held = {"id": given["id"]} if "id" in given else {}
            self.edges.append((given.get("source"), given.get("target"), held))
            stated = given.get("directed", "").strip().lower()
            self.directed.append(stated in ("true", "1") if stated else self._default_directed[-1])
            self.lines.append(self.parser.CurrentLineNumber)
        else:
            tag = tag if not parent else "other"
        self._open.append((tag, held))

    def _enclosing_node(self) -> dict[str, Any] | None:
        """The open node's attributes. yEd puts a label or position three levels below it."""
        return next((held for tag, held in self._open[:-5:-1] if tag == "node"), None)

    def _characters(self, text: str) -> None:
        if self._open[-1][0] in ("data", "default", "NodeLabel"):
            self._text.append(text)

    def _end(self, _: str) -> None:
        tag, held = self._open.pop()
        parent, above = self._open[-1] if self._open else ("", {})
        if tag == "graph":
            self._default_directed.pop()
        elif tag == "NodeLabel":
            if (node := self._enclosing_node()) is not None:
                node.setdefault("label", "".join(self._text).strip())
            self._text = []
        elif tag == "data" and parent in ("node", "edge"):
            key = held.get("key", "")
            above[self.names.get(key, key)] = "".join(self._text).strip()
        elif tag == "default" and parent == "key":
            for kind, defaults in self.defaults.items():
                if above.get("for", "all") in (kind, "all"):
                    defaults[self.names[above.get("id", "")]] = "".join(self._text).strip()
                if len(defaults) > _MOST_DEFAULTS:
                    raise self._fault(
                        f"over {_MOST_DEFAULTS} keys have defaults. Drop unused ones."
                    )


def read_graphml(text: Text, options: ReadOptions) -> Draft:
    """Reads the one graph of a file. Nested graphs are flattened into it."""
    found = _Collector()
    try:
        found.parser.Parse(text.data.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(f"It is not well-formed XML: {error}. Export it again.") from None
    if found.graphs != 1:
        raise InputError(f"It holds {found.graphs} graphs. Save the one that is wanted by itself.")
    boxes = found.groups.difference(end for edge in found.edges for end in edge[:2])
    nodes = (each for each in found.nodes if each[0] not in boxes)
    vertices = by_id((name, found.defaults["node"] | data) for name, data in nodes)
    links = [
        (source, target, found.defaults["edge"] | data) for source, target, data in found.edges
    ]
    draft = from_declared(vertices, links, options, lambda row: f"Line {found.lines[row]}")
    draft.labels, draft.directed = typed_labels(list(draft.labels)), np.array(found.directed, bool)
    if boxes:
        draft.note(f"Group nodes of yEd, which are no vertices: {len(boxes):,}.")
    if draft.ids is not None:
        draft.ids = typed_labels(list(draft.ids))
    return draft
