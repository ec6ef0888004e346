"""Help pages in which a flag shows no type. Typer would print <bool>, as if it took a value."""

from typing import Any

from typer.core import TyperGroup, TyperOption

from cutstore.cli.repeats import StrictCommand


class Program(TyperGroup):
    """The program, with its list of commands."""

    def get_params(self, ctx: Any) -> list[Any]:
        """Its options, with --help."""
        return _with_bare_flags(super().get_params(ctx))


class Subcommand(StrictCommand):
    """One of the program's commands."""

    def get_params(self, ctx: Any) -> list[Any]:
        """Its arguments and options, with --help."""
        return _with_bare_flags(super().get_params(ctx))


def _with_bare_flags(params: list[Any]) -> list[Any]:
    for param in params:
        if isinstance(param, TyperOption) and param.is_flag:
            param.metavar = ""
    return params
