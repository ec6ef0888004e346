"""The command line: thin calls into the API."""

import io
import sys

import typer

from cutstore.cli import build, check, list_cuts, look_up, outage, risk, weak_spots
from cutstore.cli.guard import guarded
from cutstore.version import __version__

app = typer.Typer(
    name="cutstore",
    help="A database of a graph's near-minimum cuts. Start with build-index.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

app.command("build-index")(guarded(build.build_index))
# A vertex may be called -3, so what is no option of ours is passed on as a vertex.
app.command("query", context_settings={"ignore_unknown_options": True})(guarded(look_up.query))
app.command("list")(guarded(list_cuts.list_cuts))
app.command("count")(guarded(list_cuts.count))
app.command("export")(guarded(list_cuts.export))
app.command("outage", context_settings={"ignore_unknown_options": True})(guarded(outage.outage))
app.command("critical")(guarded(weak_spots.critical))
app.command("risk")(guarded(risk.risk))
app.command("clusters")(guarded(weak_spots.clusters))
app.command("report")(guarded(weak_spots.report))
app.command("info")(guarded(check.info))
app.command("verify")(guarded(check.verify))
app.command("min-cut")(guarded(build.min_cut))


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
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # any label, in any locale
    app(prog_name="cutstore")
