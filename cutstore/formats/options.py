"""The options of reading a graph, checked once."""

from dataclasses import dataclass, fields
from typing import TypedDict

from cutstore.errors import InputError, quote

FORMATS = ("edgelist", "metis", "dimacs", "mtx", "konect", "graphml", "gml", "json", "matpower")
_ALIASES = {
    "csv": "edgelist",
    "tsv": "edgelist",
    "matrixmarket": "mtx",
    "nodelink": "json",
}
_CHOICES = {
    "input_format": FORMATS,
    "duplicates": ("parallel", "mirror"),
    "symmetrize": ("sum", "min", "max"),
    "decimal": (".", ","),
}


class ReadOptions(TypedDict, total=False):
    """The keyword arguments of `read_graph`, where they are described."""

    input_format: str | None
    source: str | int | None
    target: str | int | None
    weight: str | int | None
    id: str | int | None
    unweighted: bool
    duplicates: str | None
    symmetrize: str | None
    header: bool | None
    separator: str | None
    decimal: str | None
    comments: str | None
    encoding: str | None


@dataclass(frozen=True)
class Reading:
    """The same options with their defaults. None leaves the matter to the input."""

    input_format: str | None = None
    source: str | int | None = None
    target: str | int | None = None
    weight: str | int | None = None
    id: str | int | None = None
    unweighted: bool = False
    duplicates: str | None = None
    symmetrize: str | None = None
    header: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    comments: str | None = None
    encoding: str | None = None

    def refuse(self, what: str, *names: str) -> None:
        """Raises if any of the named options is set, since ignoring one would mislead."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(
                    f"{flag(name)} is {quote(getattr(self, name))}, but {what} has no such column "
                    "or attribute to choose. Leave the option out."
                )


def flag(name: str) -> str:
    """An option under both of its spellings."""
    return f"--{name.replace('_', '-')} ({name}=)"


def check_reading(options: ReadOptions) -> Reading:
    """The options with their defaults, or an InputError."""
    if unknown := options.keys() - {field.name for field in fields(Reading)}:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    options = options.copy()
    if isinstance(name := options.get("input_format"), str):
        name = name.lower().replace("-", "").replace("_", "")
        options["input_format"] = _ALIASES.get(name, name)
    reading = Reading(**options)
    for name, choices in _CHOICES.items():
        if getattr(reading, name) not in (None, *choices):
            raise InputError(
                f"{flag(name)} is {quote(getattr(reading, name))}. Give one of: {' '.join(choices)}"
            )
    if reading.unweighted and reading.weight is not None:
        raise InputError("Both --weight and --unweighted are given. Give only one of them.")
    return reading
