"""Where the commands depart from Typer's own.

A flag shows no type in the help, where Typer would print <bool> as if it took a value. An option
that is given twice is refused, where the parser would silently keep only the last.
"""

import copy
from typing import Any

from typer.core import TyperCommand, TyperGroup, TyperOption


class MainCommand(TyperGroup):
    """The program, with its list of commands."""

    def get_params(self, ctx: Any) -> list[Any]:
        """Its options, with --help."""
        return _with_bare_flags(super().get_params(ctx))


class Subcommand(TyperCommand):
    """A command whose options each take one value, unless they are declared to repeat."""

    def get_params(self, ctx: Any) -> list[Any]:
        """Its arguments and options, with --help."""
        return _with_bare_flags(super().get_params(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parses once with every option allowed to repeat, to see all the values, then as usual."""
        single = [p for p in self.get_params(ctx) if isinstance(p, TyperOption) and not p.multiple]
        parser = self.make_parser(ctx)
        for option in map(copy.copy, single):
            option.multiple = True
            option.add_to_parser(parser, ctx)
        given = parser.parse_args(list(args))[0]
        for option in single:
            if len(set(given.get(option.name or "", ()))) > 1:
                names = " / ".join([*option.opts[:1], *option.secondary_opts])
                ctx.fail(f"{names} is given twice, with different values. Give it once.")
        return super().parse_args(ctx, args)


def _with_bare_flags(params: list[Any]) -> list[Any]:
    for param in params:
        if isinstance(param, TyperOption) and param.is_flag:
            param.metavar = ""
    return params
