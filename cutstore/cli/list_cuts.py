"""The commands that list, count and export the cuts of a store."""

from itertools import chain
from typing import Annotated, Any

import typer

from cutstore.cli.cut_rows import print_cuts
from cutstore.cli.output import (
    Format,
    Json,
    ListFormat,
    say,
    to_json,
)
from cutstore.cli.progress import progress_display
from cutstore.cli.remarks import explain_cuts
from cutstore.cli.shared_options import Limit, Order, StorePath, filters_cuts
from cutstore.cli.spelling import in_labels
from cutstore.model.phrases import plural
from cutstore.store import open_store, selected, stored_graph


@filters_cuts
def list_cuts(
    store: StorePath,
    filters: dict[str, Any],
    order: Order = "value",
    limit: Limit = None,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """List the cuts, smallest first, each with its side and its edges.

    Example: cutstore list net.cutstore --limit 3
    """
    columns = ["id", "value", "size", "side", "edges"]
    if form is Format.CSV:
        columns.insert(2, "ratio")
    with open_store(store) as opened:
        stored = stored_graph(opened)
        batches = selected(opened, order, limit, in_labels(opened, filters))
        if stored.has_supply or order == "lost" or filters["min_lost"] is not None:
            columns.insert(len(columns) if form is Format.CSV else 2, "lost")
        filled = (batch for batch in batches if len(batch.ids))
        first = next(filled, None)
        print_cuts(stored, [] if first is None else chain([first], filled), columns, form, json)
        explain_cuts(opened, filters, first is None and limit != 0, order == "lost")


@filters_cuts
def count(store: StorePath, filters: dict[str, Any], json: Json = False) -> None:
    """Count the cuts that pass the filters.

    Example: cutstore count net.cutstore --min-side 2
    """
    with open_store(store) as opened:
        number = opened.count(**in_labels(opened, filters))
        explain_cuts(opened, filters, number == 0, by_loss=False)
    print(to_json({"count": number}) if json else number)


@filters_cuts
def export(
    store: StorePath,
    filters: dict[str, Any],
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Its suffix gives its kind: .csv, .xlsx, .parquet, .sqlite or .geojson.",
        ),
    ],
    order: Order = "value",
    limit: Limit = None,
    sides: Annotated[bool, typer.Option(help="Whether to write each cut's vertices.")] = True,
    force: Annotated[bool, typer.Option("--force", help="Replace an existing FILE.")] = False,
    json: Json = False,
) -> None:
    """Write the cuts as a table for a spreadsheet, pandas or SQL, or as a layer for a map.

    Example: cutstore export net.cutstore -o cuts.xlsx --order lost --limit 1000
    """
    with open_store(store) as opened, progress_display() as progress:
        written = opened.export(
            output,
            order=order,
            limit=limit,
            sides=sides,
            overwrite=force,
            progress=progress,
            **in_labels(opened, filters),
        )
        explain_cuts(opened, filters, written == 0 and limit != 0, by_loss=True)
    if json:
        print(to_json({"path": output, "cuts": written}))
    else:
        edges_of = "the edges of " * output.lower().endswith(".geojson")
        say(f"Wrote {edges_of}{plural(written, 'cut')} to {output}.")
