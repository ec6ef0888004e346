"""The command line: thin calls into the API."""

import atexit
import gc

import typer

from cutstore.cli import (
    build,
    check,
    list_cuts,
    look_up,
    outage,
    reinforce,
    risk,
    shortfall,
    weak_spots,
)
from cutstore.cli.guard import guarded
from cutstore.cli.parsing import Program, Subcommand
from cutstore.cli.shared_options import Command
from cutstore.cli.streams import prepare_streams
from cutstore.version import __version__

app = typer.Typer(
    name="cutstore",
    cls=Program,
    help="A database of a graph's near-minimum cuts. Start with build-index.",
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    add_completion=False,
    pretty_exceptions_enable=False,
)

_COMMANDS: dict[str, Command] = {
    "build-index": build.build_index,
    "query": look_up.query,
    "list": list_cuts.list_cuts,
    "count": list_cuts.count,
    "export": list_cuts.export,
    "outage": outage.outage,
    "shortfall": shortfall.shortfall,
    "critical": weak_spots.critical,
    "risk": risk.risk,
    "reinforce": reinforce.reinforce,
    "clusters": weak_spots.clusters,
    "report": weak_spots.report,
    "info": check.info,
    "verify": check.verify,
    "min-cut": build.min_cut,
    "compile": check.compile_kernels,
}
for _name, _command in _COMMANDS.items():
    # A vertex may be called -3, so these two pass on as a vertex what is no option of theirs.
    _settings = {"ignore_unknown_options": _name in ("query", "outage")}
    app.command(_name, cls=Subcommand, context_settings=_settings)(guarded(_command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cutstore {__version__}")
        raise typer.Exit


@app.callback()
def _common(
    version: bool = typer.Option(
        False, "--version", callback=_show_version, is_eager=True, help="Show the version."
    ),
) -> None:
    pass


def main() -> None:
    """The `cutstore` program."""
    atexit.register(gc.freeze)  # a last collection would spend most of a second on Numba's objects
    prepare_streams()
    # On Windows, Typer would expand ~, * and variables in every argument, even in a vertex's label.
    app(prog_name="cutstore", windows_expand_args=False)
