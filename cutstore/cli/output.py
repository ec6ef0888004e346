"""Printing text and JSON. The user's text never reaches a terminal as a command."""

import json
import math
import sys
from collections.abc import Mapping
from enum import StrEnum
from typing import Annotated, Any, TypeAlias

import typer

from cutstore.model.phrases import printable


class Format(StrEnum):
    """The forms of a list."""

    TABLE = "table"
    CSV = "csv"
    JSONL = "jsonl"


Json: TypeAlias = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
ListFormat: TypeAlias = Annotated[
    Format,
    typer.Option(
        "--format",
        help="The form of the output. A table shortens long cells, and the others never do.",
    ),
]


def say(text: str) -> None:
    """Prints one line."""
    print(printable(text))


def remark(text: str) -> None:
    """Prints one line on standard error, where it cannot get into a table that is piped on."""
    sys.stdout.flush()
    print(printable(text), file=sys.stderr, flush=True)


def to_json(value: Any, ascii_only: bool = True) -> str:
    """Strict JSON, in which an infinite number is the string "inf"."""
    try:
        return json.dumps(value, allow_nan=False, ensure_ascii=ascii_only)
    except ValueError:
        return json.dumps(_finite(value), ensure_ascii=ascii_only)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return "inf" if value == math.inf else value


def as_json(row: Mapping[str, Any]) -> dict[str, Any]:
    """A row with its edges as objects."""
    return (
        {**row, "edges": [edge._asdict() for edge in row["edges"]]}
        if row.get("edges")
        else dict(row)
    )


def print_pairs(pairs: Mapping[str, str]) -> None:
    """Prints names and values in two columns."""
    width = max(map(len, pairs))
    for name, value in pairs.items():
        say(f"{name:<{width}}  {value}")
