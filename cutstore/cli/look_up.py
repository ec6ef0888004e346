"""The commands that look cuts up in a store."""

import math
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from cutstore.cli.guard import NO, reader_may_leave
from cutstore.cli.output import (
    Format,
    Json,
    ListFormat,
    as_json,
    cut_fields,
    print_rows,
    say,
    to_json,
)
from cutstore.cli.shared_options import filters_cuts
from cutstore.cli.spelling import EdgeSpellings, Spellings, answers
from cutstore.cli.summary import print_summary
from cutstore.model.labels import Label
from cutstore.model.phrases import brief, plural
from cutstore.store import CutStore, open_store

StorePath: TypeAlias = Annotated[
    str, typer.Argument(metavar="STORE", help="A store made by build-index.")
]
Limit: TypeAlias = Annotated[
    int | None, typer.Option(min=0, metavar="N", help="Print at most this many.")
]


def query(
    store: StorePath,
    vertices: Annotated[
        list[str] | None, typer.Argument(metavar="[VERTEX]...", help="Either side of the cut.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option(metavar="SETS", help="One set a line; - for standard input.")
    ] = None,
    json: Json = False,
) -> None:
    """Say whether a set of vertices is a stored cut. Exits 0 for yes, 1 for no, 2 on an error.

    Example: cutstore query net.cutstore Kiel Flensburg
    """
    with open_store(store) as opened:
        spellings = Spellings(opened.vertices)
        results = answers(
            vertices,
            file,
            spellings.__contains__,
            lambda words: _judge(opened, [spellings.label(word) for word in words]),
        )
        with reader_may_leave():
            if json:
                print(to_json([as_json(each) for each in results] if file else as_json(results[0])))
            else:
                for result in results:
                    say(
                        _verdict(opened, result)
                        + (f" [{brief(result['vertices'])}]" if file else "")
                    )
    if not all(result["found"] for result in results):
        raise typer.Exit(NO)


def _judge(store: CutStore, vertices: list[Label]) -> dict[str, Any]:
    if cut := store.lookup(vertices):
        return {"found": True, "vertices": vertices, **cut_fields(cut)}
    value = store.cut_value(vertices)
    reason = "above the bound"
    if value <= store.max_value and value < math.inf:
        reason = "not minimal" if store.minimal else "missed by sampling"
    return {"found": False, "vertices": vertices, "value": value, "reason": reason}


def _verdict(store: CutStore, result: dict[str, Any]) -> str:
    if result["found"]:
        return (
            f"yes: cut {result['id']} has value {result['value']}, {result['ratio']:.6g} times the "
            f"minimum. Its edges: {brief(result['edges'])}"
        )
    if result["reason"] == "above the bound":
        return f"no: its value is {result['value']}, above the bound of {store.max_value}"
    why = ": a side is not connected, and this store holds minimal cuts only"
    why = why if result["reason"] == "not minimal" else ""
    return f"no: its value is {result['value']}, within the bound, but is {result['reason']}{why}"


@filters_cuts
def list_cuts(
    store: StorePath,
    filters: dict[str, Any],
    order: Annotated[
        str, typer.Option(metavar="value|balance", help="Smallest first, or most even first.")
    ] = "value",
    limit: Limit = None,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """List the cuts, smallest first, each with its smaller side and its edges.

    Example: cutstore list net.cutstore --limit 3
    """
    columns = ["id", "value", "size", "side", "edges"]
    if form is Format.CSV:
        columns.insert(2, "ratio")
    with open_store(store) as opened:
        cuts = opened.cuts(order=order, limit=limit, **_in_labels(opened, filters))
        print_rows(columns, map(cut_fields, cuts), form, json)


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


def info(store: StorePath, json: Json = False) -> None:
    """Describe a store: its graph, its bound, its cuts and how they were found.

    Example: cutstore info net.cutstore
    """
    with open_store(store) as opened:
        print_summary(opened, json, details=True)


def verify(
    store: StorePath,
    deep: Annotated[
        bool, typer.Option("--deep", help="Also enumerate again, by the other method if in reach.")
    ] = False,
    json: Json = False,
) -> None:
    """Check a store's checksums, the value of each cut, and the hash. Exits 2 if it is damaged.

    Example: cutstore verify net.cutstore --deep
    """
    with open_store(store) as opened:
        opened.verify(deep=deep)
        if json:
            print(to_json({"ok": True, "cuts": len(opened), "deep": deep}))
        else:
            say(f"ok: {plural(len(opened), 'cut')} checked" + ", and a rebuild agrees" * deep)
