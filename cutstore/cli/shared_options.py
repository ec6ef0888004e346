"""Options that several commands take, declared once."""

import functools
from collections.abc import Callable, Sequence
from inspect import Parameter, Signature, signature
from typing import Annotated, Any, TypeAlias

import typer

from cutstore.build_options import PROBABILITIES, BuildOptions
from cutstore.formats.options import Option, ReadOptions, declared_options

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

_FILTERS = {
    "max_value": Option("Only cuts up to this value.", "V"),
    "min_side": Option("Only cuts with at least N vertices on each side.", "N", int),
    "min_lost": Option("Only cuts whose side has a demand of at least D.", "D"),
    "separating": Option("Only cuts that part these two vertices.", "U V", tuple[str, str]),
    "through": Option("Only cuts that hold this edge: an id, or U-V.", "EDGE"),
}


def _parameter(name: str, option: Option, panel: str | None, default: Any = None) -> Parameter:
    """The parameter from which Typer makes this option."""
    # Given no flag, Typer makes both --header and --no-header.
    flags = [] if option.parsed_as == bool | None else [f"--{name.replace('_', '-')}"]
    placeholder = "|".join(option.choices) or option.placeholder
    shown = typer.Option(*flags, help=option.help, metavar=placeholder, rich_help_panel=panel)
    annotation: Any = Annotated[option.parsed_as, shown]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _declared(
    declaration: type, panel: str | None = None, only: Sequence[str] = ()
) -> list[Parameter]:
    """The parameters for the options of `ReadOptions` or `BuildOptions`, or for `only` some."""
    declared, parameters = declared_options(declaration), []
    for name in only or declared:
        kind, *options = declared[name]
        default = getattr(declaration, name, False if kind is bool else None)
        for option in options:
            typed = option._replace(parsed_as=kind) if kind in (bool, bool | None) else option
            parameters.append(
                _parameter(option.name or name, typed, option.panel or panel, default)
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
_PANELS = {name: option.panel for name, (_, option, *_) in declared_options(BuildOptions).items()}
_GENERAL = [name for name, panel in _PANELS.items() if panel != PROBABILITIES]
_RELIABILITY = [name for name, panel in _PANELS.items() if panel == PROBABILITIES]

reads_graph = _group("reading", _declared(ReadOptions, "Reading the graph"))
reads_candidates = _group(
    "reading", _declared(ReadOptions, "Reading the candidates", only=_FOR_CANDIDATES)
)
takes_build_options = _group("options", _declared(BuildOptions, only=_GENERAL), before="json")
takes_reliability = _group("reliability", _declared(BuildOptions, only=_RELIABILITY))
takes_min_cut_options = _group(
    "options", _declared(BuildOptions, only=("separating", "threads")), before="json"
)
filters_cuts = _group("filters", [_parameter(*each, "Filters") for each in _FILTERS.items()])
