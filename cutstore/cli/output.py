"""Printing results. The user's text never reaches a terminal or a spreadsheet as a command."""

import csv
import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from itertools import chain, islice
from typing import Annotated, Any, TypeAlias

import typer

from cutstore.model.labels import in_order
from cutstore.model.phrases import amount, brief, inert, printable
from cutstore.query.cut import Cut

_MEASURED_ROWS = 50
_WIDEST_COLUMN = 48
_LISTS = ("side", "edges", "vertices")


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


def cut_fields(cut: Cut) -> dict[str, Any]:
    """A cut as a row for `print_rows`."""
    return {
        "id": cut.id,
        "value": cut.value,
        "ratio": cut.ratio,
        "size": cut.size,
        "side": in_order(cut.side),
        "edges": list(cut.edges),
        "lost": cut.lost,
    }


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


def print_rows(
    columns: Sequence[str],
    rows: Iterable[Mapping[str, Any]],
    form: Format,
    one_array: bool,
    unit: str | None = None,
    own_ids: bool = False,
) -> None:
    """Streams rows in constant memory. A table shows `lost` rounded, and with its unit."""
    if one_array or form is Format.JSONL:
        print_json_texts((to_json(as_json(row)) for row in rows), one_array)
    elif form is Format.CSV:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([_csv_cell(row[name]) for name in columns] for row in rows)
    else:
        if "lost" in columns:
            rows = ({**row, "lost": amount(row["lost"], unit)} for row in rows)
        cells = ([_table_cell(name, row[name], own_ids) for name in columns] for row in rows)
        _print_table(columns, cells)


def print_json_texts(texts: Iterable[str], one_array: bool) -> None:
    """One a line, as an array or as JSON Lines."""
    if not one_array:
        sys.stdout.writelines(f"{text}\n" for text in texts)
        return
    sys.stdout.write("[")
    sys.stdout.writelines(f"{',' if number else ''}\n{text}" for number, text in enumerate(texts))
    print("\n]")


def _csv_cell(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return printable(to_json(value, ascii_only=False))
    return inert(value) if isinstance(value, str) else value


def _table_cell(name: str, value: Any, own_ids: bool) -> str:
    return printable(brief(value, own_ids=own_ids) if name in _LISTS else str(value))


def _print_table(columns: Sequence[str], rows: Iterable[list[str]]) -> None:
    """Sizes the columns from the first rows, since the rest may be millions."""
    from rich.cells import cell_len

    rows = iter(rows)
    head = [list(columns), *islice(rows, _MEASURED_ROWS)]
    widths = [min(_WIDEST_COLUMN, max(map(cell_len, cells))) for cells in zip(*head, strict=True)]
    for row in chain(head, rows):
        cells = zip(row, widths, strict=True)
        print("  ".join(cell + " " * (width - cell_len(cell)) for cell, width in cells).rstrip())
