"""The commands that ask about a network's weak spots."""

from pathlib import Path
from typing import Annotated

import typer

import cutstore
from cutstore.cli.output import Format, Json, ListFormat, print_rows, say, to_json
from cutstore.cli.remarks import explain_cuts, explain_scope
from cutstore.cli.shared_options import Limit, StorePath
from cutstore.model.labels import in_order
from cutstore.store import open_store


def critical(
    store: StorePath,
    order: Annotated[
        str,
        typer.Option(
            metavar="value|lost",
            help="Rank by the value of the smallest cut, or by the worst loss.",
        ),
    ] = "value",
    limit: Limit = None,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Rank the edges by the smallest cut that they lie in, or by the one that loses most.

    Example: cutstore critical net.cutstore --order lost --limit 10
    """
    with open_store(store) as opened:
        rows = (
            {
                **each.edge._asdict(),
                "value": each.value,
                "cut": each.cut.id,
                "count": each.count,
                "lost": each.lost,
                "worst": (each.worst or each.cut).id,
            }
            for each in opened.critical_edges(order=order, limit=limit)
        )
        columns, info = ["id", "source", "target", "weight", "value", "cut", "count"], opened.info()
        if form is Format.TABLE or info["supply"] or order == "lost":
            columns += ["lost", "worst"]
        print_rows(columns, rows, form, json, info["demand_unit"])
        explain_cuts(opened, {}, not len(opened), by_loss=order == "lost" or bool(info["supply"]))


def clusters(
    store: StorePath, limit: Limit = None, form: ListFormat = Format.TABLE, json: Json = False
) -> None:
    """List the sets of vertices that no stored cut separates, largest first.

    Example: cutstore clusters net.cutstore
    """
    with open_store(store) as opened:
        rows = (
            {"size": len(each), "vertices": in_order(each)} for each in opened.clusters()[:limit]
        )
        print_rows(["size", "vertices"], rows, form, json)
        if opened.separating:
            explain_scope(opened)


def report(
    store: StorePath,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="PAGE", help="The HTML file to write.")
    ] = "report.html",
    force: Annotated[
        bool, typer.Option("--force", help="Overwrite PAGE even if cutstore did not write it.")
    ] = False,
    json: Json = False,
) -> None:
    """Write one self-contained HTML page that shows the weak spots.

    Example: cutstore report net.cutstore -o report.html
    """
    with open_store(store) as opened:
        cutstore.write_report(opened, output, overwrite=force)
    if json:
        print(to_json({"path": output, "bytes": Path(output).stat().st_size}))
    else:
        say(f"Wrote {output}. Open it in a browser.")
