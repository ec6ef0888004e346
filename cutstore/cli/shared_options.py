"""Options that several commands take, declared once."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

import typer

Command: TypeAlias = Callable[..., None]
_Option: TypeAlias = tuple[str, Any, str | None, str]  # name, type, placeholder, help

_COLUMN = "by name, or by number from 1."
_READING: list[_Option] = [
    (
        "input_format",
        str,
        "FORMAT",
        "edgelist, csv, metis, dimacs, mtx, konect, graphml, gml, json or matpower.",
    ),
    ("source", str, "COLUMN", f"The column of one end, {_COLUMN}"),
    ("target", str, "COLUMN", f"The column of the other end, {_COLUMN}"),
    ("weight", str, "COLUMN", "The column or attribute of weights."),
    ("id", str, "COLUMN", "The column or attribute of edge ids."),
    ("unweighted", bool, None, "Count every edge as 1."),
    ("duplicates", str, "parallel|mirror", "What `u v` beside `v u` means."),
    ("symmetrize", str, "sum|min|max", "How to fold a directed graph."),
    ("header", bool | None, None, "Whether a table has a header."),
    ("separator", str, "CHAR", "A table's separator, or tab or space."),
    ("decimal", str, ".|,", "The decimal mark in weights."),
    ("comments", str, "CHARS", "The characters that start comments, or none."),
    ("encoding", str, "NAME", "The text encoding, such as cp1250."),
]
_FILTERS: list[_Option] = [
    ("max_value", str, "V", "Only cuts up to this value."),
    ("min_side", int, "N", "Only cuts with at least N vertices on each side."),
    ("separating", tuple[str, str], "U V", "Only cuts that part these two vertices."),
    ("through", str, "EDGE", "Only cuts that hold this edge: an id, or U-V."),
]


def _group(keyword: str, panel: str, options: list[_Option]) -> Callable[[Command], Command]:
    """A decorator that replaces a command's parameter `keyword` with the options that fill it."""
    parameters = []
    for name, kind, placeholder, text in options:
        flags = [] if kind == bool | None else [f"--{name.replace('_', '-')}"]
        option = typer.Option(*flags, help=text, metavar=placeholder, rich_help_panel=panel)
        parameters.append(
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=False if kind is bool else None,
                annotation=Annotated[kind if kind is bool else kind | None, option],
            )
        )

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            group = {parameter.name: arguments.pop(parameter.name) for parameter in parameters}
            command(**arguments, **{keyword: group})

        own = [
            each for each in inspect.signature(command).parameters.values() if each.name != keyword
        ]
        run.__signature__ = inspect.Signature([*own, *parameters])  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in (*own, *parameters)}
        return run

    return decorate


reads_graph = _group("reading", "Reading the graph", _READING)
filters_cuts = _group("filters", "Filters", _FILTERS)
