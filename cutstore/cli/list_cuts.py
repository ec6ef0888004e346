"""The commands that list and count the cuts of a store."""

from typing import Any

from cutstore.cli.cut_rows import print_cuts
from cutstore.cli.output import (
    Format,
    Json,
    ListFormat,
    to_json,
)
from cutstore.cli.shared_options import Limit, Order, StorePath, filters_cuts
from cutstore.cli.spelling import in_labels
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
        print_cuts(stored, batches, columns, form, json)


@filters_cuts
def count(store: StorePath, filters: dict[str, Any], json: Json = False) -> None:
    """Count the cuts that pass the filters.

    Example: cutstore count net.cutstore --min-side 2
    """
    with open_store(store) as opened:
        number = opened.count(**in_labels(opened, filters))
    print(to_json({"count": number}) if json else number)
