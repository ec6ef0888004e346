"""The commands that ask about a network's weak spots."""

from pathlib import Path
from typing import Annotated

import cutstore
from cutstore.cli.output import Format, remark, say, say_or_json
from cutstore.cli.printing import check_output, print_or_write, print_table
from cutstore.cli.remarks import explain_cuts, explain_scope
from cutstore.cli.shared_options import (
    OUTPUT,
    Force,
    Json,
    Limit,
    ListFormat,
    OutputFile,
    StorePath,
    option,
)
from cutstore.export.ranking import small_table, table_of
from cutstore.export.table import Column, Type
from cutstore.failures import outages
from cutstore.model.labels import in_order
from cutstore.store import open_store, stored_graph


def critical(
    store: StorePath,
    order: Annotated[
        str, option("Rank by the value of the smallest cut, or by the worst loss.", "value|lost")
    ] = "value",
    limit: Limit = None,
    output: OutputFile = None,
    force: Force = False,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Rank the edges by the smallest cut that they lie in, or by the one that loses most.

    Example: cutstore critical net.cutstore --order lost --limit 10
    """
    with open_store(store) as opened:
        check_output(opened, output, force)
        table = table_of(opened.critical_edges(order=order, limit=limit))
        print_or_write(table, form, json, output, force)
        shows_losses = order == "lost" or bool(opened.supply)
        # This says on standard error what the ranking leaves out, or why it is empty.
        explain_cuts(opened, filters={}, empty=not len(opened), by_loss=shows_losses)


def worst(
    store: StorePath,
    max_value: Annotated[
        str | None, option("The most that the edges may weigh. The default is the bound.", "V")
    ] = None,
    output: OutputFile = None,
    force: Force = False,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Find the edges that together cut off the most demand, at one place or at several.

    With no weights it has a row for each number of failures, up to the store's bound.

    Example: cutstore worst net.cutstore
    """
    with open_store(store) as opened:
        check_output(opened, output, force)
        stored = stored_graph(opened)
        table, sentence = outages.worst_table.worst_table(stored, max_value)
        (say if form is Format.TABLE and not json else remark)(sentence)
        print_or_write(table, form, json, output, force)


def clusters(
    store: StorePath, limit: Limit = None, form: ListFormat = Format.TABLE, json: Json = False
) -> None:
    """List the sets of vertices that no stored cut separates, largest first.

    Example: cutstore clusters net.cutstore
    """
    with open_store(store) as opened:
        stored, sets = stored_graph(opened), opened.clusters()[:limit]
        columns = [
            Column("size", Type.COUNT, "How many they are.", lambda _: map(len, sets)),
            Column("vertices", Type.VALUE, "Their labels.", lambda _: map(in_order, sets)),
        ]
        print_table(small_table("cluster", stored.origin, columns, len(sets), ""), form, json)
        if opened.separating:
            explain_scope(opened)


def report(
    store: StorePath,
    output: Annotated[str, option("The HTML file to write.", "PAGE", OUTPUT)] = "report.html",
    force: Annotated[
        bool, option("Overwrite PAGE even if cutstore did not write it.", flags=["--force"])
    ] = False,
    json: Json = False,
) -> None:
    """Write one self-contained HTML page that shows the weak spots.

    Example: cutstore report net.cutstore -o report.html
    """
    with open_store(store) as opened:
        cutstore.write_report(opened, output, overwrite=force)
    fields = {"path": output, "bytes": Path(output).stat().st_size}
    say_or_json(f"Wrote {output}. Open it in a browser.", fields, json)
