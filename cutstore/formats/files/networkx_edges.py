"""networkx's default edge list: `u v {'weight': 2.5}`. Nothing in it is ever executed."""

import ast
import re
import warnings
from functools import lru_cache
from typing import Any

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.attributes import Link, from_attributes
from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import parse_number, typed_labels

FIRST_EDGE = re.compile(rb"(?:[ \t]*+(?:#.*+)?+\n)*+[^{\n]*[ \t,;]\{(?:'.*)?\}[ \t]*(?:\n|$)")
_ONLY_WEIGHT = re.compile(r"\{'weight': (?:np\.\w+\()?([-+.\w]+)\)?\}")
_TUPLES = re.compile(r"(\([^()]*\))[ \t,;](\([^()]*\))")


def read_networkx_edges(text: Text, options: ReadOptions) -> Draft:
    """Reads what `networkx.write_edgelist` writes, NumPy scalars included."""
    links: list[Link] = []
    lines = []
    for number, line in text.lines():
        ends, brace, rest = line.strip().partition("{")
        if (ends.startswith("#") and not brace) or ends.startswith("# ") or not (ends or brace):
            continue
        attributes = _attributes(brace + rest)
        if attributes is None:
            raise InputError(
                f"Line {number} does not end in a dict of attributes, as the first edge does. "
                "Correct it, or write the graph as GraphML."
            )
        links.append((*_two_names(ends, number), attributes))
        lines.append(number)
    draft = from_attributes({}, links, options, lambda row: f"Line {lines[row]}")
    draft.labels, draft.pairs = typed_labels(list(draft.labels)), Pairs.UNSTATED
    return draft


def _two_names(text: str, number: int) -> tuple[str, str]:
    """The edge's two ends. The last character before the dict is taken as the delimiter."""
    delimiter, joined = text[-1:], text[:-1].strip()
    if tuples := _TUPLES.fullmatch(joined):
        return tuples[1], tuples[2]
    names = joined.split(delimiter if delimiter in (",", ";", "\t") else None)
    if len(names) != 2 or not all(names):
        raise InputError(
            f"Line {number} starts with {quote(joined)}, which is not two names: networkx does not "
            "quote spaces. Write it with delimiter='\\t', or as GraphML."
        )
    return names[0].strip(), names[1].strip()


@lru_cache(maxsize=1024)
def _attributes(text: str) -> dict[Any, Any] | None:
    if simple := _ONLY_WEIGHT.fullmatch(text):
        return {"weight": simple[1]}
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd escapes in the user's strings
            node = ast.parse(text, mode="eval").body
        if not isinstance(node, ast.Dict):
            return None
        pairs = zip(node.keys, node.values, strict=True)
        return {_value(key): _value(value) for key, value in pairs if key is not None}
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _value(node: ast.expr) -> Any:
    """A constant, also inside np.float64(...); anything else as its text."""
    if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("np.") and node.args:
        node = node.args[0]
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float | str | None):
        return node.value
    text = ast.unparse(node)
    return text if (number := parse_number(text)) is None else number
