"""The command that says how likely an outage is."""

from typing import Annotated

import typer

from cutstore.analysis.risk_words import in_words
from cutstore.cli.output import Json, print_pairs, say, to_json
from cutstore.cli.shared_options import StorePath
from cutstore.model.phrases import brief
from cutstore.store import open_store, stored_graph


def risk(
    store: StorePath,
    unavailability: Annotated[
        str | None,
        typer.Option(metavar="P", help="Every edge's chance of being down. Default: the store's."),
    ] = None,
    precision: Annotated[
        float, typer.Option(metavar="R", help="Half the 99% interval, as a share of the value.")
    ] = 0.01,
    limit: Annotated[
        int, typer.Option(min=0, metavar="N", help="Name this many edges and vertices.")
    ] = 5,
    seed: Annotated[int, typer.Option(metavar="N", help="Picks the samples.")] = 0,
    json: Json = False,
) -> None:
    """Say how likely the network is to split, what that costs, and what to reinforce first.

    Example: cutstore risk net.cutstore --unavailability 0.001
    """
    with open_store(store) as opened:
        result, stored = (
            opened.risk(unavailability, precision=precision, seed=seed),
            stored_graph(opened),
        )
    edges, vertices = result.edges(limit), result.vertices(limit)
    if json:
        fields = {
            "split": result.split._asdict(),
            "lost": result.lost._asdict(),
            "unit": stored.scale.unit,
            "precise": result.precise,
            "samples": result.samples,
            "edges": [{**edge._asdict(), "share": share} for edge, share in edges],
            "vertices": [each._asdict() for each in vertices],
        }
        print(to_json(fields))
        return
    print_pairs(in_words(result, stored.file.facts, stored.graph.demand is None))
    if edges:
        say("Reinforce first (share of the loss that would go, to first order):")
    for edge, share in edges:
        say(f"  {share:6.1%}  {brief([edge])}")
    if vertices:
        say("Most often cut off (probability, to first order):")
    for vertex, probability in vertices:
        say(f"  {probability:<9.3g}  {vertex}")
