"""The command that says what an outage cuts off."""

from pathlib import Path
from typing import Annotated, Any

import typer

from cutstore.analysis.outages import Outage
from cutstore.cli.output import Format, Json, ListFormat, as_json, print_rows, say, to_json
from cutstore.cli.shared_options import Limit, SetSeparator, StorePath
from cutstore.cli.spelling import EdgeSpellings, Spellings, answers
from cutstore.errors import InputError
from cutstore.model.labels import in_order
from cutstore.model.phrases import amount, brief, plural
from cutstore.store import CutStore, open_store


def outage(
    store: StorePath,
    edges: Annotated[
        list[str] | None,
        typer.Argument(metavar="[EDGE]...", help="An id, or U-V for every edge between U and V."),
    ] = None,
    vertex: Annotated[
        list[str] | None, typer.Option(metavar="V", help="A vertex that fails. Repeat it for each.")
    ] = None,
    group: Annotated[
        list[str] | None, typer.Option(metavar="G", help="A group that fails. Repeat it for each.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option(metavar="SETS", help="One outage a line; - for standard input.")
    ] = None,
    separator: SetSeparator = None,
    each: Annotated[
        str | None,
        typer.Option(metavar="vertex|group|edge", help="Fail each in turn; list the worst first."),
    ] = None,
    limit: Limit = None,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Say what is cut off if these fail. Exact for any set, whatever the store's bound.

    Example: cutstore outage net.cutstore DK-NO DK-SE
    """
    if each is not None and (edges or vertex or group or file):
        raise InputError("--each fails every one in turn. Leave out what else is named, or --each.")
    if each is None and (limit is not None or form is not Format.TABLE):
        raise InputError("--limit and --format go with --each. For one outage there is --json.")
    with open_store(store) as opened:
        info = opened.info()
        if each is not None:
            rows = (_row(each, result) for result in opened.outages(each, limit=limit))
            columns = ["edges" if each == "edge" else each, "lost", "size", "side"]
            print_rows(columns, rows, form, json, info["demand_unit"])
            return
        results = _named_outages(opened, edges, vertex or [], group or [], file, separator)
    if json:
        fields = [as_json(_fields(result)) for result in results]
        print(to_json(fields if file else fields[0]))
        return
    for result in results:
        say(_sentence(result, info))
        for island in result.islands:
            say(f"  {brief(in_order(island), 50)}")


def _named_outages(
    store: CutStore,
    edges: list[str] | None,
    vertices: list[str],
    groups: list[str],
    file: Path | None,
    separator: str | None,
) -> list[Outage]:
    spellings = EdgeSpellings(store)
    labels = list(map(Spellings(store.vertices).label, vertices)) if vertices else []

    def answer(words: list[str]) -> Outage:
        return store.outage(map(spellings.edge, words), labels, groups)

    if (vertices or groups) and not (edges or file):
        return [answer([])]
    return answers(edges, file, separator, spellings.__contains__, answer)


def _sentence(result: Outage, info: dict[str, Any]) -> str:
    """Only a store with supply speaks of demand lost."""
    named = [
        f"{kind} {brief(list(items))}"
        for kind, items in (("vertex", result.vertices), ("group", result.groups))
        if items
    ]
    cause = (
        f"{' and '.join(named)} ({plural(len(result.edges), 'edge')} in all)"
        if named
        else brief(result.edges)
    )
    count = sum(map(len, result.islands))
    effect = f"cuts off {plural(count, 'vertex')} in {plural(len(result.islands), 'island')}"
    effect = effect if count else "cuts off nobody" + " else" * bool(result.vertices)
    loss = f" Demand lost: {amount(result.lost, info['demand_unit'])}." if info["supply"] else ""
    return f"Losing {cause} {effect}.{loss}"


def _fields(result: Outage) -> dict[str, Any]:
    return {
        "edges": list(result.edges),
        "splits": result.splits,
        "islands": [in_order(island) for island in result.islands],
        "vertices": result.vertices,
        "groups": result.groups,
        "lost": result.lost,
    }


def _row(kind: str, result: Outage) -> dict[str, Any]:
    side = in_order(frozenset().union(*result.islands))
    named = {kind: (*result.vertices, *result.groups)[0]} if kind != "edge" else {}
    return {**named, **_fields(result), "size": len(side), "side": side}
