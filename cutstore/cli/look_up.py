"""The command that looks a cut up in a store."""

import math
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from cutstore.cli.guard import NO, reader_may_leave
from cutstore.cli.output import say, to_json
from cutstore.cli.printing import json_objects
from cutstore.cli.shared_options import Json, SetSeparator, StorePath, argument, option
from cutstore.cli.spelling import answers
from cutstore.export.cuts import cut_table
from cutstore.model.labels import Label
from cutstore.model.phrases import amount, brief
from cutstore.model.spellings import Spellings
from cutstore.model.weights import Number
from cutstore.query.cut import Cut, as_batch
from cutstore.store import CutStore, open_store, stored_graph


class _Miss(NamedTuple):
    """Why a set is no stored cut."""

    value: Number
    reason: str


def query(
    store: StorePath,
    vertices: Annotated[
        list[str] | None, argument("The vertices on either side of the cut.", "[VERTEX]...")
    ] = None,
    file: Annotated[
        Path | None, option("A file with one set on each line, or - for standard input.", "SETS")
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
                objects = _as_json(opened, results)
                print(to_json(objects if file else objects[0]))
            else:
                for labels, result in results:
                    say(_verdict(opened, result) + (f" [{brief(labels)}]" if file else ""))
    if any(isinstance(result, _Miss) for _, result in results):
        raise typer.Exit(NO)


def _judge(store: CutStore, vertices: list[Label]) -> tuple[list[Label], Cut | _Miss]:
    if cut := store.lookup(vertices):
        return vertices, cut
    value = store.cut_value(vertices)
    reason = "above the bound"
    if 0 < len(store.supply.intersection(vertices)) < len(store.supply):
        reason = "supply on both sides"
    elif store.separating and len(set(store.separating).intersection(vertices)) != 1:
        reason = "not separating"
    elif value <= store.max_value and value < math.inf:
        reason = "not minimal" if store.minimal else "missed by sampling"
    return vertices, _Miss(value, reason)


def _as_json(
    store: CutStore, results: list[tuple[list[Label], Cut | _Miss]]
) -> list[dict[str, Any]]:
    stored = stored_graph(store)
    found = [each for _, each in results if isinstance(each, Cut)]
    cuts = iter(json_objects(cut_table(stored, lambda: [as_batch(stored, found)], found.__len__)))
    return [
        {"found": True, "vertices": labels, **next(cuts), "lost": result.lost}
        if isinstance(result, Cut)
        else {"found": False, "vertices": labels, **result._asdict()}
        for labels, result in results
    ]


def _verdict(store: CutStore, result: Cut | _Miss) -> str:
    if isinstance(result, Cut):
        stored = stored_graph(store)
        loss = f", and loses {amount(result.lost, stored.scale.unit)}" if stored.has_supply else ""
        name = f"cut {result.id}"
        if result.members > 1:
            name = f"one of the {result.members:,} cuts of family {result.id}"
        return (
            f"yes: {name} has value {result.value}, {result.ratio:.6g} times the "
            f"minimum{loss}. Its edges: {brief(result.edges, own_ids=stored.graph.own_ids)}"
        )
    one, other = store.separating or (None, None)
    explanations = {
        "supply on both sides": "but it has supply on both sides",
        "not separating": f"but it does not separate {one} from {other}",
        "above the bound": f"above the bound of {store.max_value}",
        "missed by sampling": "within the bound, but is missed by sampling",
        "not minimal": "within the bound, but is not minimal: a side is not connected, and this "
        "store holds minimal cuts only",
    }
    return f"no: its value is {result.value}, {explanations[result.reason]}"
