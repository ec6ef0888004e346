"""Options that several commands take, declared once."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

import typer

from cutstore.formats.options import declared_options

Command: TypeAlias = Callable[..., None]
StorePath: TypeAlias = Annotated[
    str, typer.Argument(metavar="STORE", help="A store made by build-index.")
]
Limit: TypeAlias = Annotated[
    int | None, typer.Option(min=0, metavar="N", help="Give at most this many rows.")
]
Order: TypeAlias = Annotated[
    str,
    typer.Option(
        metavar="value|balance|lost",
        help="Start with the smallest cut, the most even one, or the one that loses most.",
    ),
]
SetSeparator: TypeAlias = Annotated[
    str | None, typer.Option(metavar="CHAR", help="The separator in --file, or tab or space.")
]
_Option: TypeAlias = tuple[str, Any, str | None, str]  # name, type, placeholder, help

_FILTERS: list[_Option] = [
    ("max_value", str, "V", "Only cuts up to this value."),
    ("min_side", int, "N", "Only cuts with at least N vertices on each side."),
    ("min_lost", str, "D", "Only cuts whose side has a demand of at least D."),
    ("separating", tuple[str, str], "U V", "Only cuts that part these two vertices."),
    ("through", str, "EDGE", "Only cuts that hold this edge: an id, or U-V."),
]


_RELIABILITY: list[_Option] = [
    ("unavailability", str, "P|COLUMN", "The probability that an edge is down."),
    ("vertex_unavailability", str, "P|COLUMN", "The probability that a vertex is down."),
    ("group_unavailability", str, "P|COLUMN", "The probability that a whole group is down."),
    (
        "availability",
        list[str],
        "[KIND=]A|COLUMN",
        "Instead, the probability of being up, such as 99.9%. It is for edges, unless it starts "
        "with vertex= or group=. Repeat it for each kind.",
    ),
    ("failure_rate", list[str], "[KIND=]N|COLUMN", "Instead, the number of failures a year."),
    ("repair_hours", list[str], "[KIND=]H|COLUMN", "How long each of those failures lasts."),
    (
        "length",
        str,
        "COLUMN",
        "Multiply each edge's failure rate by this. Edges with no length, such as transformers "
        "and pumps, fail only if you add --failure-rate no_length=N.",
    ),
]


def _reading_options() -> list[_Option]:
    """On a command line, whatever is not a switch is text."""
    return [
        (
            name,
            kind if kind in (bool, bool | None) else list[str] if option.repeats else str,
            "|".join(option.choices) or option.placeholder,
            option.help,
        )
        for name, (kind, option) in declared_options().items()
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


reads_graph = _group("reading", "Reading the graph", _reading_options())
takes_reliability = _group("reliability", "Probabilities of failure", _RELIABILITY)
reads_candidates = _group(
    "reading",
    "Reading the candidates",
    [
        option
        for option in _reading_options()
        if option[0] in ("source", "target", "sheet", "header", "separator", "decimal", "encoding")
    ],
)
filters_cuts = _group("filters", "Filters", _FILTERS)
