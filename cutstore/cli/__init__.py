"""The command line: thin calls into the API."""

import atexit
import gc

import typer

from cutstore.cli import (
    build,
    changes,
    check,
    list_cuts,
    look_up,
    outage,
    reinforce,
    risk,
    shortfall,
    structures,
    weak_spots,
)
from cutstore.cli.guard import guarded
from cutstore.cli.parsing import MainCommand, Subcommand
from cutstore.cli.shared_options import Command
from cutstore.cli.streams import prepare_streams
from cutstore.version import __version__

app = typer.Typer(
    name="cutstore",
    cls=MainCommand,
    help="A database of a graph's near-minimum cuts. Start with build-index.",
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    add_completion=False,
    pretty_exceptions_enable=False,
)

_COMMANDS: dict[str, dict[str, Command]] = {
    "Building and looking up": {
        "build-index": build.build_index,
        "query": look_up.query,
        "list": list_cuts.list_cuts,
        "count": list_cuts.count,
        "export": list_cuts.export,
        "report": weak_spots.report,
    },
    "The structure of cuts": {
        "min-cut": build.min_cut,
        "critical": weak_spots.critical,
        "clusters": weak_spots.clusters,
        "connectivity": structures.connectivity,
        "cut-tree": structures.cut_tree,
        "cactus": structures.cactus,
    },
    "Failures and risk": {
        "outage": outage.outage,
        "worst": weak_spots.worst,
        "shortfall": shortfall.shortfall,
        "risk": risk.risk,
        "reinforce": reinforce.reinforce,
        "change": changes.change,
        "diff": changes.diff,
    },
    "Upkeep": {"info": check.info, "verify": check.verify, "compile": check.compile_kernels},
}


def _add_command(name: str, command: Command, panel: str) -> None:
    # A vertex may be called -3, so these two pass on as a vertex what is no option of theirs.
    settings = {"ignore_unknown_options": name in ("query", "outage")}
    add = app.command(name, cls=Subcommand, context_settings=settings, rich_help_panel=panel)
    add(guarded(command))


for _panel, _commands in _COMMANDS.items():
    for _name, _command in _commands.items():
        _add_command(_name, _command, _panel)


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
