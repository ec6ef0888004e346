"""The command that looks a cut up in a store."""

import math
from pathlib import Path
from typing import Annotated, Any

import typer

from cutstore.cli.guard import NO, reader_may_leave
from cutstore.cli.output import (
    Json,
    as_json,
    cut_fields,
    say,
    to_json,
)
from cutstore.cli.shared_options import SetSeparator, StorePath
from cutstore.cli.spelling import answers
from cutstore.model.labels import Label
from cutstore.model.phrases import amount, brief
from cutstore.model.spellings import Spellings
from cutstore.store import CutStore, open_store, stored_graph


def query(
    store: StorePath,
    vertices: Annotated[
        list[str] | None,
        typer.Argument(metavar="[VERTEX]...", help="The vertices on either side of the cut."),
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option(
            metavar="SETS", help="A file with one set on each line, or - for standard input."
        ),
    ] = None,
    separator: SetSeparator = None,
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
            separator,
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
    if 0 < len(store.supply.intersection(vertices)) < len(store.supply):
        reason = "supply on both sides"
    elif store.separating and len(set(store.separating).intersection(vertices)) != 1:
        reason = "not separating"
    elif value <= store.max_value and value < math.inf:
        reason = "not minimal" if store.minimal else "missed by sampling"
    return {"found": False, "vertices": vertices, "value": value, "reason": reason}


def _verdict(store: CutStore, result: dict[str, Any]) -> str:
    if result["found"]:
        edges = brief(result["edges"], own_ids=stored_graph(store).graph.own_ids)
        return (
            f"yes: cut {result['id']} has value {result['value']}, {result['ratio']:.6g} times the "
            f"minimum{_loss(store, result)}. Its edges: {edges}"
        )
    if result["reason"] == "supply on both sides":
        return f"no: its value is {result['value']}, but it has supply on both sides"
    if result["reason"] == "not separating":
        one, other = store.separating or ()
        return f"no: its value is {result['value']}, but it does not separate {one} from {other}"
    if result["reason"] == "above the bound":
        return f"no: its value is {result['value']}, above the bound of {store.max_value}"
    why = ": a side is not connected, and this store holds minimal cuts only"
    why = why if result["reason"] == "not minimal" else ""
    return f"no: its value is {result['value']}, within the bound, but is {result['reason']}{why}"


def _loss(store: CutStore, result: dict[str, Any]) -> str:
    stored = stored_graph(store)
    return f", and loses {amount(result['lost'], stored.scale.unit)}" * stored.has_supply
