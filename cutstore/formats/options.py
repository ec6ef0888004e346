"""The options of reading a graph. `ReadOptions` is their one declaration."""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, NamedTuple, TypeAlias, TypedDict, cast, get_args, get_type_hints

from cutstore.errors import InputError, flag, quote


class Option(NamedTuple):
    """How the command line presents an option, and which values it takes."""

    help: str
    placeholder: str | None = None
    parsed_as: Any = str  # on the command line, unless it is a switch; a list if it may repeat
    name: str | None = None  # on the command line, if that differs from the keyword
    choices: tuple[str, ...] = ()
    edge_column: bool = False  # it names a column of the edges that a build uses


Column: TypeAlias = str | int | None
_BY = "by name, or by number from 1."


class ReadOptions(TypedDict, total=False):
    """The keyword arguments of `read_graph`. None, or leaving one out, lets the input decide."""

    input_format: Annotated[
        str | None,
        Option(
            "The format, such as csv, metis or graphml, if it cannot be told from the file.",
            "FORMAT",
        ),
    ]
    source: Annotated[Column, Option(f"The column of one end, {_BY}", "COLUMN")]
    target: Annotated[Column, Option(f"The column of the other end, {_BY}", "COLUMN")]
    weight: Annotated[Column, Option("The column or attribute of weights.", "COLUMN")]
    id: Annotated[Column, Option("The column or attribute of edge ids.", "COLUMN")]
    label: Annotated[str | None, Option("Name the vertices by this attribute.", "ATTRIBUTE")]
    vertices: Annotated[Any, Option("A table with a row for each vertex.", "FILE|SHEET")]
    sheet: Annotated[
        str | int | Sequence[str | int] | None,
        Option("A sheet of a workbook that has edges. Repeat it for each.", "NAME", list[str]),
    ]
    in_service: Annotated[
        Column,
        Option(
            "The column that is 0 or false for an edge, or a row of the vertex table, that is out "
            "of service.",
            "COLUMN",
        ),
    ]
    keep_inactive: Annotated[bool, Option("Keep the edges that are out of service.")]
    unweighted: Annotated[bool, Option("Count every edge as 1.")]
    duplicates: Annotated[
        str | None,
        Option(
            "Whether the rows u,v and v,u are two parallel edges, or one edge and its mirror.",
            choices=("parallel", "mirror"),
        ),
    ]
    symmetrize: Annotated[
        str | None,
        Option(
            "Make a directed graph undirected, by the sum, the lesser or the greater of the two "
            "directions.",
            choices=("sum", "min", "max"),
        ),
    ]
    header: Annotated[bool | None, Option("Whether a table has a header.")]
    separator: Annotated[
        str | None,
        Option("The character between a table's cells, or the word tab or space.", "CHAR"),
    ]
    decimal: Annotated[str | None, Option("The decimal mark in weights.", choices=(".", ","))]
    comments: Annotated[str | None, Option("The characters that start comments, or none.", "CHARS")]
    encoding: Annotated[str | None, Option("The text encoding, such as cp1250.", "NAME")]


@cache
def declared_options(declaration: type) -> dict[str, tuple[Any, ...]]:
    """For each keyword, its type and then the `Option` of each flag that sets it."""
    hints = get_type_hints(declaration, include_extras=True)
    return {name: get_args(hint) for name, hint in hints.items()}


def checked(options: ReadOptions) -> ReadOptions:
    """The options that are set, or an InputError."""
    given: Any = {}
    for name, value in options.items():
        if name not in declared_options(ReadOptions):
            raise TypeError(f"unexpected keyword argument {name!r}")
        kind, option = declared_options(ReadOptions)[name]
        if value is None or (kind is bool and not value):
            continue
        if option.choices and value not in option.choices:
            choices = " ".join(option.choices)
            raise InputError(f"{flag(name)} is {quote(value)}. Give one of: {choices}")
        given[name] = value
    for pair in (("weight", "unweighted"), ("in_service", "keep_inactive")):
        if given.keys() >= set(pair):
            one, other = map(flag, pair)
            raise InputError(f"Both {one} and {other} are given. Give only one of them.")
    return cast(ReadOptions, given)


def shared_flag_name(options: ReadOptions) -> str | None:
    """What `in_service` names, if that may be a column of the vertex table and not of the edges.

    A column that is given by its number is always one of the edges.
    """
    choice = options.get("in_service")
    is_name = isinstance(choice, str) and not choice.isdigit()
    return str(choice) if is_name and "vertices" in options else None


def refuse(options: ReadOptions, what: str, *names: str) -> None:
    """Raises if any of the named options is set, since ignoring one would mislead."""
    for name in names:
        if name in options:
            raise InputError(
                f"{flag(name)} is {quote(options.get(name))}, but {what} has no such thing to "
                "choose. Leave the option out."
            )
