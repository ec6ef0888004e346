"""Options that several commands take, declared once."""

import functools
from collections.abc import Callable, Sequence
from inspect import Parameter, Signature, signature
from typing import Annotated, Any, TypeAlias

import typer

from cutstore.build_options import ProbabilityOptions, RoleOptions, SearchOptions
from cutstore.cli.output import Format
from cutstore.formats.options import ReadOptions, declared_options
from cutstore.query.selection import Filters

Command: TypeAlias = Callable[..., None]
OUTPUT = "--output", "-o"


def option(text: str, metavar: str | None = None, flags: Sequence[str] = (), **more: Any) -> Any:
    """An option with this help. With no `flags`, Typer names it after its parameter."""
    return typer.Option(*flags, help=text, metavar=metavar, **more)


def argument(text: str, metavar: str) -> Any:
    """An argument with this help."""
    return typer.Argument(help=text, metavar=metavar)


Json: TypeAlias = Annotated[bool, option("Print the result as JSON.", flags=["--json"])]
ListFormat: TypeAlias = Annotated[
    Format,
    option(
        "The form of the output. A table shortens long cells, and the others never do.",
        flags=["--format"],
    ),
]
OutputFile: TypeAlias = Annotated[
    str | None, option("Write the list as a file, as export does.", "FILE", OUTPUT)
]
Force: TypeAlias = Annotated[bool, option("Replace an existing FILE.", flags=["--force"])]
StorePath: TypeAlias = Annotated[str, argument("A store made by build-index.", "STORE")]
Limit: TypeAlias = Annotated[int | None, option("Give at most this many rows.", "N", min=0)]
Order: TypeAlias = Annotated[
    str,
    option(
        "Start with the smallest cut, the most even one, or the one that loses most.",
        "value|balance|lost",
    ),
]
SetSeparator: TypeAlias = Annotated[
    str | None, option("The separator in --file, or tab or space.", "CHAR")
]


def _declared(
    declaration: type, panel: str | None = None, only: Sequence[str] = (), columns: bool = True
) -> list[Parameter]:
    """The parameters for the options of a declaration such as `ReadOptions`, or `only` some.

    `columns` says whether the command has an input, whose columns an option could name.
    """
    declared, parameters = declared_options(declaration), []
    for name in only or declared:
        kind, *options = declared[name]
        default = getattr(declaration, name, False if kind is bool else None)
        for each in options:
            own = each.name or name
            # Given no flag, Typer makes both --header and --no-header.
            flags = [] if kind == bool | None else [f"--{own.replace('_', '-')}"]
            placeholder = "|".join(each.choices) or each.placeholder
            if placeholder and not columns:
                placeholder = placeholder.removesuffix("|COLUMN")
            shown = option(each.help, placeholder, flags, rich_help_panel=panel)
            hint: Any = Annotated[kind if kind in (bool, bool | None) else each.parsed_as, shown]
            parameters.append(
                Parameter(own, Parameter.KEYWORD_ONLY, default=default, annotation=hint)
            )
    return parameters


def _group(
    keyword: str, parameters: list[Parameter], before: str | None = None
) -> Callable[[Command], Command]:
    """A decorator that replaces a command's parameter `keyword` with the options that fill it.

    They come last in --help, or else just `before` the parameter of that name.
    """

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            group = {parameter.name: arguments.pop(parameter.name) for parameter in parameters}
            command(**arguments, **{keyword: group})

        own = dict(signature(command).parameters)
        del own[keyword]
        merged = [each.replace(kind=Parameter.KEYWORD_ONLY) for each in own.values()]
        place = list(own).index(before) if before else len(own)
        merged[place:place] = parameters
        run.__signature__ = Signature(merged)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in merged}
        return run

    return decorate


_FOR_CANDIDATES = "source", "target", "sheet", "header", "separator", "decimal", "encoding"

reads_graph = _group("reading", _declared(ReadOptions, "Reading the graph"))
reads_candidates = _group(
    "reading", _declared(ReadOptions, "Reading the candidates", only=_FOR_CANDIDATES)
)
reads_new_edges = _group(
    "reading", _declared(ReadOptions, "Reading the new edges", only=_FOR_CANDIDATES)
)
_BOUNDS = "alpha", "max_value", "smallest", "min_probability"
takes_search_options = _group(
    "options",
    _declared(SearchOptions, only=(*_BOUNDS, "threads", "max_cuts", "overwrite")),
    before="minimal",
)
takes_build_options = _group(
    "options", _declared(SearchOptions) + _declared(RoleOptions, "Supply and demand"), before="json"
)
takes_reliability = _group("reliability", _declared(ProbabilityOptions, "Probabilities of failure"))
overrides_reliability = _group(
    "reliability",
    _declared(
        ProbabilityOptions,
        "Probabilities of failure, in place of the store's",
        only=[name for name in declared_options(ProbabilityOptions) if name != "length"],
        columns=False,
    ),
)
takes_min_cut_options = _group(
    "options", _declared(SearchOptions, only=("separating", "threads")), before="json"
)
filters_cuts = _group("filters", _declared(Filters, "Filters"))
