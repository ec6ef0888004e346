"""Counts, labels and edges as people read them."""

import json
from collections.abc import Sequence
from typing import Any

from cutstore.model.graph import Edge, Graph
from cutstore.model.labels import Label

_SHOWN_ITEMS = 8
_PLURALS = {"vertex": "vertices", "branch": "branches", "bus": "buses", "family": "families"}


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
    return f"{count:,} {noun if count == 1 else _PLURALS.get(noun, noun + 's')}"


def brief(items: Sequence[Any], most: int = _SHOWN_ITEMS, own_ids: bool = False) -> str:
    """The first few labels or edges, for people."""
    names = (
        edge_name(each, own_ids) if isinstance(each, Edge) else str(each) for each in items[:most]
    )
    shown = ", ".join(names)
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def edge_name(edge: Edge, own_ids: bool) -> str:
    """An edge for people: by its id if the input has ids, and otherwise by its ends."""
    if own_ids:
        return f"{id_name(edge.id)} ({edge.source} to {edge.target})"
    return f"{edge.source}-{edge.target} #{edge.id}"


def id_name(name: Label) -> str:
    """An edge's id as text. A number gets a #, so that it is not mistaken for a vertex."""
    return f"#{name}" if isinstance(name, int) else str(name)


def amount(number: float, unit: str | None = None) -> str:
    """A demand, to two decimals or else to four digits."""
    text = f"{number:,.2f}".rstrip("0").rstrip(".") if 10 <= number < 10**15 else f"{number:.4g}"
    return f"{text} {printable(unit)}" if unit else text


def stranded_in_words(graph: Graph) -> str:
    """A sentence on the vertices that have no service already, or nothing if there are none."""
    if not (labels := graph.stranded.labels):
        return ""
    demand = amount(graph.stranded.demand, graph.demand_scale.unit)
    drawing = "" if graph.demand is None else f" with a demand of {demand}"
    verb = "has" if len(labels) == 1 else "have"
    return (
        f"{plural(len(labels), 'vertex')}{drawing} {verb} no service even now: {brief(labels, 5)}. "
        "No other figure counts that loss."
    )


def inert(cell: str) -> str:
    """Text for a CSV cell, escaped so that no spreadsheet runs it as a formula."""
    like_a_formula = cell.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + printable(cell) if like_a_formula else printable(cell)
