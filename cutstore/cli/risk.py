"""The command that says how likely an outage is."""

from typing import Annotated, Any

from cutstore.cli.output import print_pairs, remark, say, to_json
from cutstore.cli.printing import check_output, json_objects
from cutstore.cli.progress import progress_display
from cutstore.cli.shared_options import Force, Json, StorePath, option, overrides_reliability
from cutstore.cli.spelling import by_kind, pair_in
from cutstore.cli.summary import stranded_fields
from cutstore.export.ranking import table_of
from cutstore.failures.risk.results import (
    MINUTES_PER_YEAR,
    Risk,
    longest_without_service,
    shortfall_in,
)
from cutstore.failures.risk.words import downtime_interval, in_words, minutes, share_caveat
from cutstore.model.phrases import edge_name
from cutstore.query.elements import element_in_words
from cutstore.query.scope import LOWER_BOUND
from cutstore.store import open_store, stored_graph


def _file(contents: str) -> Any:
    return option(f"Also write {contents} as a file, as export does.", "FILE")


@overrides_reliability
def risk(
    store: StorePath,
    reliability: dict[str, Any],
    separating: Annotated[
        tuple[str, str] | None, option("Ask how often these two cannot reach each other.", "U V")
    ] = None,
    precision: Annotated[
        float, option("Half the 99% interval, as a share of the value.", "R")
    ] = 0.01,
    limit: Annotated[int, option("The length of each ranking.", "N", min=0)] = 5,
    seed: Annotated[int, option("The seed of the random samples.", "N")] = 0,
    threads: Annotated[
        int | None, option("The number of threads. The default is all.", "N")
    ] = None,
    shares: Annotated[str | None, _file("the whole ranking of what to reinforce")] = None,
    shortfall_shares: Annotated[str | None, _file("the same ranking for the shortfall")] = None,
    downtimes: Annotated[str | None, _file("the downtime of every vertex")] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Say how likely the network is to split, what that costs, and what to reinforce first.

    Example: cutstore risk net.cutstore --unavailability 0.001 --vertex-unavailability 0.0001
    """
    with open_store(store) as opened, progress_display() as progress:
        stored = stored_graph(opened)
        check_output(opened, shares or None, force, mappable=False)
        check_output(opened, shortfall_shares or None, force, mappable=False)
        check_output(opened, downtimes or None, force)
        pair = pair_in(opened.vertices, separating) or opened.separating
        result = opened.risk(
            **by_kind(reliability),
            separating=pair,
            precision=precision,
            seed=seed,
            threads=threads,
            progress=progress,
        )
        shortfall = None if pair else shortfall_in(result, progress)
        if shortfall_shares:
            result.elements(by="shortfall").export(shortfall_shares, overwrite=force)
        if shares:
            result.elements().export(shares, overwrite=force)
        if downtimes:
            result.vertices(progress=progress).export(downtimes, overwrite=force)
        vertices = (
            result.vertices(limit, progress=progress)
            if json
            else longest_without_service(result, limit, progress)
        )
        figures = in_words(result, stored, pair)
    by = "lost" if shortfall is None else "shortfall"
    if shortfall is not None:
        remark(LOWER_BOUND)
    if json:
        fields = _fields(result, limit, stored.scale.unit) | stranded_fields(stored.graph)
        if shortfall is not None:
            fields["shortfall"] = shortfall.estimate._asdict()
            fields["shortfall_elements"] = json_objects(table_of(result.elements(limit, by=by)))
        print(to_json(fields))
        return
    print_pairs(figures)
    if ranked := result.elements(limit, by=by):
        figure = "time" if pair else "loss" if shortfall is None else "shortfall"
        say(f"Reinforce first (the share of the {figure} that would go if it never failed):")
    edges = iter(result.edges(limit, by=by))  # in the same order as those among `ranked`
    for kind, name, share in ranked:
        shown = edge_name(next(edges).edge, stored.graph.own_ids) if kind == "edge" else name
        say(f"  {share:6.1%}  {element_in_words(stored.graph, kind, shown)}")
    if ranked and (caveat := share_caveat(result, by)):
        say(f"  {caveat}")
    if vertices and not pair:
        say("Longest without service (minutes a year, own failures included):")
        for each in vertices:
            say(f"  {minutes(each.probability):>7}  {each.vertex}{downtime_interval(each)}")


def _fields(result: Risk, limit: int, unit: str | None) -> dict[str, Any]:
    return {
        "split": result.split._asdict(),
        "lost": result.lost._asdict(),
        "unit": unit,
        "precise": result.precise,
        "samples": result.samples,
        "edges": json_objects(table_of(result.edges(limit))),
        "vertices": json_objects(table_of(result.vertices(limit))),
        "elements": json_objects(table_of(result.elements(limit))),
        "minutes": result.split.value * MINUTES_PER_YEAR,
        "kinds": result.kinds,
        "order": result.order,
        "assumed": result.assumed,
    }
