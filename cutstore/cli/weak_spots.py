"""The commands that ask about a network's weak spots."""

from pathlib import Path
from typing import Annotated, Any

import typer

import cutstore
from cutstore.analysis.outages import Outage
from cutstore.cli.output import Format, Json, ListFormat, as_json, print_rows, say, to_json
from cutstore.cli.shared_options import Limit, StorePath
from cutstore.cli.spelling import EdgeSpellings, answers
from cutstore.model.labels import in_order
from cutstore.model.phrases import brief, plural
from cutstore.store import open_store


def outage(
    store: StorePath,
    edges: Annotated[
        list[str] | None,
        typer.Argument(metavar="[EDGE]...", help="An id, or U-V for every edge between U and V."),
    ] = None,
    file: Annotated[
        Path | None, typer.Option(metavar="SETS", help="One outage a line; - for standard input.")
    ] = None,
    json: Json = False,
) -> None:
    """Say who is cut off if these edges fail. Exact for any edges, whatever the store's bound.

    Example: cutstore outage net.cutstore DK-NO DK-SE
    """
    with open_store(store) as opened:
        spellings = EdgeSpellings(opened)
        results = answers(
            edges,
            file,
            spellings.__contains__,
            lambda words: opened.outage(map(spellings.edge, words)),
        )
    if json:
        rows = [as_json(_outage_fields(result)) for result in results]
        print(to_json(rows if file else rows[0]))
        return
    for result in results:
        count = sum(map(len, result.islands))
        effect = f"cuts off {plural(count, 'vertex')} in {plural(len(result.islands), 'island')}"
        say(f"Losing {brief(result.edges)} {effect if result.splits else 'cuts off nobody'}.")
        for island in result.islands:
            say(f"  {brief(in_order(island), 50)}")


def _outage_fields(result: Outage) -> dict[str, Any]:
    islands = [in_order(island) for island in result.islands]
    return {"edges": list(result.edges), "splits": result.splits, "islands": islands}


def critical(
    store: StorePath, limit: Limit = None, form: ListFormat = Format.TABLE, json: Json = False
) -> None:
    """Rank the edges by the smallest cut that they lie in, then by the number of cuts.

    Example: cutstore critical net.cutstore --limit 10
    """
    with open_store(store) as opened:
        rows = (
            {**each.edge._asdict(), "value": each.value, "cut": each.cut.id, "count": each.count}
            for each in opened.critical_edges(limit=limit)
        )
        print_rows(["id", "source", "target", "weight", "value", "cut", "count"], rows, form, json)


def clusters(
    store: StorePath, limit: Limit = None, form: ListFormat = Format.TABLE, json: Json = False
) -> None:
    """List the groups of vertices that no stored cut separates, largest first.

    Example: cutstore clusters net.cutstore
    """
    with open_store(store) as opened:
        rows = (
            {"size": len(each), "vertices": in_order(each)} for each in opened.clusters()[:limit]
        )
        print_rows(["size", "vertices"], rows, form, json)


def report(
    store: StorePath,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="PAGE", help="The HTML file to write.")
    ] = "report.html",
    force: Annotated[
        bool, typer.Option("--force", help="Replace PAGE even if it is no earlier report.")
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
