"""Counts, labels and edges as people read them."""

import json
from collections.abc import Sequence
from typing import Any

from cutstore.model.graph import Edge
from cutstore.model.labels import Label

_SHOWN_ITEMS = 8


def printable(text: str) -> str:
    """The text with escape codes and other invisible characters spelled out."""
    if text.isprintable():
        return text
    return "".join(
        each if each.isprintable() else json.dumps(each)[1:-1].replace("\x7f", r"\u007f")
        for each in text
    )


def plural(count: int, noun: str) -> str:
    """Such as "1 vertex" and "1,200 vertices"."""
    return f"{count:,} {noun if count == 1 else 'vertices' if noun == 'vertex' else noun + 's'}"


def brief(items: Sequence[Any], most: int = _SHOWN_ITEMS) -> str:
    """The first few labels or edges, for people."""
    shown = ", ".join(map(_name, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def _name(item: Edge | Label) -> str:
    return edge_name(item) if isinstance(item, Edge) else str(item)


def edge_name(edge: Edge) -> str:
    """An edge by its ends and its id."""
    return f"{edge.source}-{edge.target} #{edge.id}"


def amount(number: float, unit: str | None = None) -> str:
    """A demand, to two decimals or else to four digits."""
    text = f"{number:,.2f}".rstrip("0").rstrip(".") if 10 <= number < 10**15 else f"{number:.4g}"
    return f"{text} {unit}" if unit else text


def inert(cell: str) -> str:
    """Text for a CSV cell, which no spreadsheet will run as a formula."""
    return "'" * cell.lstrip().startswith(("=", "+", "-", "@")) + printable(cell)
