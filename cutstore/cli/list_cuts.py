"""The commands that list and count the cuts of a store."""

from typing import Annotated, Any

import typer

from cutstore.cli.output import (
    Format,
    Json,
    ListFormat,
    cut_fields,
    print_rows,
    to_json,
)
from cutstore.cli.shared_options import Limit, StorePath, filters_cuts
from cutstore.cli.spelling import EdgeSpellings, Spellings
from cutstore.store import CutStore, open_store


@filters_cuts
def list_cuts(
    store: StorePath,
    filters: dict[str, Any],
    order: Annotated[
        str, typer.Option(metavar="value|balance|lost", help="Smallest, most even, or worst first.")
    ] = "value",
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
        cuts = opened.cuts(order=order, limit=limit, **_in_labels(opened, filters))
        info = opened.info()
        if info["supply"] or order == "lost" or filters["min_lost"] is not None:
            columns.insert(len(columns) if form is Format.CSV else 2, "lost")
        print_rows(columns, map(cut_fields, cuts), form, json, info["demand_unit"])


@filters_cuts
def count(store: StorePath, filters: dict[str, Any], json: Json = False) -> None:
    """Count the cuts that pass the filters.

    Example: cutstore count net.cutstore --min-side 2
    """
    with open_store(store) as opened:
        number = opened.count(**_in_labels(opened, filters))
    print(to_json({"count": number}) if json else number)


def _in_labels(store: CutStore, filters: dict[str, Any]) -> dict[str, Any]:
    if filters["separating"] is not None:
        filters["separating"] = tuple(map(Spellings(store.vertices).label, filters["separating"]))
    if filters["through"] is not None:
        filters["through"] = EdgeSpellings(store).edge(filters["through"])
    return filters
