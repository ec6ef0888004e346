"""The commands that list, count and export the cuts of a store."""

from typing import Annotated, Any

from cutstore.cli.output import Format, say_or_json, to_json
from cutstore.cli.printing import print_table
from cutstore.cli.progress import progress_display
from cutstore.cli.remarks import explain_cuts
from cutstore.cli.shared_options import (
    OUTPUT,
    Force,
    Json,
    Limit,
    ListFormat,
    Order,
    StorePath,
    filters_cuts,
    option,
)
from cutstore.cli.spelling import in_labels
from cutstore.model.phrases import plural
from cutstore.store import open_store, table_of_cuts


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
    with open_store(store) as opened:
        table = table_of_cuts(opened, order, limit, in_labels(opened, filters))
        printed = print_table(table, form, json)
        explain_cuts(opened, filters, not printed and limit != 0, order == "lost")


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
        option(
            "Its suffix gives its kind: .csv, .xlsx, .parquet, .sqlite or .geojson.", "FILE", OUTPUT
        ),
    ],
    order: Order = "value",
    limit: Limit = None,
    sides: Annotated[bool, option("Whether to write each cut's vertices.")] = True,
    force: Force = False,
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
    edges_of = "the edges of " if output.lower().endswith(".geojson") else ""
    text = f"Wrote {edges_of}{plural(written, 'cut')} to {output}."
    say_or_json(text, {"path": output, "cuts": written}, json)
