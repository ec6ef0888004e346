"""Node-link JSON, as networkx and D3 have it."""

import json
import re
from typing import Any

from cutstore.errors import InputError, quote_all
from cutstore.formats.drafts.attributes import Link, by_id, from_declared
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text
from cutstore.model.labels import tupled

START = re.compile(rb'\s*\{\s*["}]')


def read_node_link(text: Text, options: ReadOptions) -> Draft:
    """Reads `nodes`, and `edges` or `links`. Ids keep their types, with arrays as tuples."""
    try:
        return _from_document(json.loads(text.data.decode()), options)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"It is not valid JSON: {error}. Export it again.") from None
    except TypeError:
        raise InputError("A node's id is an object. Use numbers, strings or arrays.") from None


def _from_document(document: Any, options: ReadOptions) -> Draft:
    nodes, edges = _objects(document, "nodes"), _objects(document, "edges", "links")
    vertices = by_id((tupled(node.get("id", at)), node) for at, node in enumerate(nodes))
    links: list[Link] = [
        (tupled(edge.pop("source", None)), tupled(edge.pop("target", None)), edge) for edge in edges
    ]
    ends: list[Any] = [end for link in links for end in link[:2]]
    named = not any(isinstance(name, int) for name in vertices)
    in_range = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    if by_position := ends and named and in_range:
        ids = list(vertices)
        links = [
            (ids[u], ids[v], edge) for u, v, edge in zip(ends[::2], ends[1::2], edges, strict=True)
        ]
    draft = from_declared(vertices, links, options, lambda row: f"Edge {row + 1}")
    draft.directed = document.get("directed") not in (None, False, "false")
    if by_position:
        draft.note("Edges name their ends by position in `nodes`, as old networkx and D3 do.")
    return draft


def _objects(document: Any, *keys: str) -> list[dict[str, Any]]:
    fields = document if isinstance(document, dict) else {}
    found = [fields[key] for key in keys if key in fields]
    if len(found) != 1 or not isinstance(found[0], list):
        raise InputError(
            f"Node-link JSON needs one array called {' or '.join(keys)}, and the top level has: "
            f"{quote_all(fields)}. Write it with networkx.node_link_data."
        )
    if not all(isinstance(item, dict) for item in found[0]):
        raise InputError(
            f"Each of the {keys[0]} must be an object. Write it with networkx.node_link_data."
        )
    return found[0]
