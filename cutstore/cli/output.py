"""Printing text and JSON. The user's text never reaches a terminal as a command."""

import json
import math
import sys
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import Any

from cutstore.errors import for_terminal
from cutstore.model.phrases import printable


class Format(StrEnum):
    """The forms of a list."""

    TABLE = "table"
    CSV = "csv"
    JSONL = "jsonl"


def say(text: str) -> None:
    """Prints one line."""
    print(printable(text))


def say_notes(notes: Iterable[str]) -> None:
    """Prints each note as a line, with its options as flags."""
    for note in notes:
        say(for_terminal(note))


def say_or_json(text: str, fields: Mapping[str, Any], as_json: bool) -> None:
    """Prints a short result, as a sentence or as JSON."""
    print(to_json(fields) if as_json else printable(text))


def remark(text: str) -> None:
    """Prints one line on standard error, where it cannot get into a table that is piped on."""
    sys.stdout.flush()
    print(printable(for_terminal(text)), file=sys.stderr, flush=True)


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


def print_pairs(pairs: Mapping[str, str]) -> None:
    """Prints names and values in two columns."""
    width = max(map(len, pairs))
    for name, value in pairs.items():
        say(f"{name:<{width}}  {value}")
