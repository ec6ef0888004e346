"""The options for reading a graph, declared once for every command that reads one."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

_COLUMN = "by name, or by number from 1."


def _option(
    name: str, kind: Any, text: str, *flags: str, metavar: str | None = None
) -> inspect.Parameter:
    option = typer.Option(*flags, help=text, metavar=metavar, rich_help_panel="Reading the graph")
    default = False if kind is bool else None
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option]
    )


_PARAMETERS = [
    _option(
        "input_format",
        str | None,
        "edgelist (also CSV), metis, dimacs, mtx, konect, graphml, gml, json or matpower.",
        metavar="FORMAT",
    ),
    _option("source", str | None, f"The column of one end, {_COLUMN}", metavar="COLUMN"),
    _option("target", str | None, f"The column of the other end, {_COLUMN}", metavar="COLUMN"),
    _option("weight", str | None, "The column or attribute of weights.", metavar="COLUMN"),
    _option("id", str | None, "The column or attribute of edge ids.", "--id", metavar="COLUMN"),
    _option("unweighted", bool, "Count every edge as 1.", "--unweighted"),
    _option("duplicates", str | None, "What `u v` beside `v u` means.", metavar="parallel|mirror"),
    _option("symmetrize", str | None, "How to fold a directed graph.", metavar="sum|min|max"),
    _option("header", bool | None, "Whether a table has a header.", "--header/--no-header"),
    _option("separator", str | None, "A table's separator, or tab or space.", metavar="CHAR"),
    _option("decimal", str | None, "The decimal mark in weights.", metavar=".|,"),
    _option(
        "comments", str | None, "The characters that start comments, or none.", metavar="CHARS"
    ),
    _option("encoding", str | None, "The text encoding, such as cp1250.", metavar="NAME"),
]


def reads_graph(command: Callable[..., None]) -> Callable[..., None]:
    """Replaces a command's `reading` parameter with the options that fill it."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        reading = {parameter.name: arguments.pop(parameter.name) for parameter in _PARAMETERS}
        command(reading=reading, **arguments)

    own = [
        each for each in inspect.signature(command).parameters.values() if each.name != "reading"
    ]
    run.__signature__ = inspect.Signature([*own, *_PARAMETERS])  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in (*own, *_PARAMETERS)}
    return run
