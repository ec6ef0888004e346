"""The command that says what an outage cuts off."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any, cast

from cutstore.build_options import DEFAULT_MAX_CUTS
from cutstore.cli.output import Format, remark, say, to_json
from cutstore.cli.printing import check_output, print_or_write
from cutstore.cli.progress import progress_display
from cutstore.cli.shared_options import (
    OUTPUT,
    Json,
    Limit,
    ListFormat,
    SetSeparator,
    StorePath,
    argument,
    option,
)
from cutstore.cli.spelling import EdgeSpellings, answers, pair_in
from cutstore.errors import InputError
from cutstore.failures.outages.outage import Outage, isolated_by, named_edges, pocket_of
from cutstore.failures.outages.results import Outages, details_of, outage_table
from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import in_order, pick, tupled
from cutstore.model.notes import without_warnings
from cutstore.model.phrases import amount, brief, plural
from cutstore.model.spellings import Spellings
from cutstore.query.scope import LOWER_BOUND, SINGLE_EDGES
from cutstore.store import CutStore, notes_of, open_store, stored_graph

_listing = partial(option, rich_help_panel="Listing outages")


def outage(
    store: StorePath,
    edges: Annotated[
        list[str] | None, argument("An id, or U-V for every edge between U and V.", "[EDGE]...")
    ] = None,
    vertex: Annotated[
        list[str] | None, option("A vertex that fails. Repeat it for each.", "V")
    ] = None,
    group: Annotated[
        list[str] | None, option("A group that fails. Repeat it for each.", "G")
    ] = None,
    breaks: Annotated[
        list[str] | None,
        option("A link whose segment is shut off. Repeat it for each.", "LINK", ["--break"]),
    ] = None,
    file: Annotated[
        Path | None, option("A file with one outage on each line, or - for standard input.", "SETS")
    ] = None,
    separator: SetSeparator = None,
    each: Annotated[
        list[str] | None,
        _listing(
            "List the outages of this kind, worst first. Repeat it to mix kinds.",
            "vertex|group|edge",
        ),
    ] = None,
    up_to: Annotated[int | None, _listing("Let up to K fail together.", "K")] = None,
    separating: Annotated[
        tuple[str, str] | None, _listing("Only the outages that part these two.", "U V")
    ] = None,
    distinct: Annotated[
        bool, _listing("Skip an outage that mostly repeats an earlier one.", flags=["--distinct"])
    ] = False,
    own_demand: Annotated[
        bool,
        _listing("Also list the vertices that lose only their own demand.", flags=["--own-demand"]),
    ] = False,
    output: Annotated[
        str | None,
        _listing("Write the list as .csv, .xlsx, .parquet, .sqlite or .geojson.", "FILE", OUTPUT),
    ] = None,
    force: Annotated[bool, _listing("Replace an existing FILE.", flags=["--force"])] = False,
    max_outages: Annotated[int, _listing("Refuse to list more.", "N")] = DEFAULT_MAX_CUTS,
    limit: Limit = None,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Say what is cut off if these fail, or list every way that some can fail together.

    It works from the stored graph, so the store's bound does not matter.

    Example: cutstore outage net.cutstore DK-NO DK-SE

    Example: cutstore outage net.cutstore --each edge --each vertex --up-to 3 --limit 10
    """
    if each and (edges or vertex or group or breaks or file):
        raise InputError("--each fails every one in turn. Leave out what else is named, or --each.")
    if not each and (limit is not None or form is not Format.TABLE):
        raise InputError("--limit and --format go with --each. For one outage there is --json.")
    if not each and (up_to is not None or separating or own_demand or distinct or output):
        raise InputError(
            "--up-to, --separating, --distinct, --own-demand and -o go with --each. Say with "
            "--each what may fail, such as --each edge."
        )
    with open_store(store) as opened:
        info = opened.info()
        if each:
            check_output(opened, output, force)
            with progress_display() as progress:
                found = cast(
                    Outages,
                    opened.outages(
                        each,
                        limit=limit,
                        up_to=up_to,
                        separating=pair_in(opened.vertices, separating),
                        own_demand=own_demand,
                        distinct=distinct,
                        max_outages=max_outages,
                        progress=progress,
                    ),
                )
            plain = len(each) == 1 and up_to is None and not (separating or opened.separating)
            table = outage_table(found, each[0] if plain else None)
            print_or_write(table, form, json, output, force)
            _explain(found, with_scope=not plain)
            return
        results = _named_outages(
            opened, edges, vertex or [], group or [], breaks or [], file, separator
        )
        graph = stored_graph(opened).graph
    if json:
        fields = list(map(details_of, results))
        print(to_json(fields if file else fields[0]))
        return
    for result in results:
        say(_sentence(result, info))
        for island in result.islands:
            say(f"  {brief(in_order(island), 50)}")
        _describe_valves(result)
        if _adds_a_shortfall(result):
            _describe_pocket(result, graph)
    if any(result.shortfall is not None for result in results):
        remark(LOWER_BOUND)
    if graph.valves is not None and (edges or file):
        remark(SINGLE_EDGES)


def _named_outages(
    store: CutStore,
    edges: list[str] | None,
    vertices: list[str],
    groups: list[str],
    breaks: list[str],
    file: Path | None,
    separator: str | None,
) -> list[Outage]:
    spellings = EdgeSpellings(store)
    labels = list(map(Spellings(store.vertices).label, vertices)) if vertices else []
    broken = list(map(spellings.edge, breaks))

    def answer(words: list[str]) -> Outage:
        return store.outage(map(spellings.edge, words), labels, groups, breaks=broken)

    if (vertices or groups or breaks) and not (edges or file):
        return [answer([])]
    return answers(edges, file, separator, spellings.__contains__, answer)


def _adds_a_shortfall(result: Outage) -> bool:
    """Whether its shortfall is worth stating. It is not if it equals what the islands lose."""
    return bool(result.shortfall) and (result.shortfall != result.lost or not result.islands)


def _sentence(result: Outage, info: dict[str, Any]) -> str:
    """Only a store with supply speaks of demand lost."""
    isolated = isolated_by(result)
    segments = [] if isolated is None else isolated.names
    groups = [name for name in result.groups if name not in segments]
    named = [
        f"{kind} {brief(list(items))}"
        for kind, items in (("vertex", result.vertices), ("group", groups))
        if items
    ]
    if isolated is not None:
        own = f"{brief(segments)} ({plural(isolated.links, 'link')})"
        edges = brief(named_edges(result), own_ids=info["own_ids"])
        cause = " and ".join(filter(None, [edges, *named, own]))
    elif named:
        cause = f"{' and '.join(named)} ({plural(len(result.edges), 'edge')} in all)"
    else:
        cause = brief(result.edges, own_ids=info["own_ids"])
    count = sum(map(len, result.islands))
    effect = f"cuts off {plural(count, 'vertex')} in {plural(len(result.islands), 'island')}"
    if not count:
        effect = "cuts off nobody else" if result.vertices else "cuts off nobody"
    if pair := info["separating"]:
        effect += f" from {tupled(pair[0])}"
    loss = f" Demand lost: {amount(result.lost, info['demand_unit'])}." if info["supply"] else ""
    if loss and isolated is not None and result.lost:
        within, behind = amount(isolated.demand), amount(max(result.lost - isolated.demand, 0))
        loss = f"{loss[:-1]}, of which {within} within the valves and {behind} behind them."
    if result.shortfall and _adds_a_shortfall(result):
        unserved = amount(result.shortfall, info["demand_unit"])
        effect += f", {'and' if count else 'but'} at least {unserved} cannot be served"
        loss = loss if result.lost else ""
    return f"Losing {cause} {effect}.{loss}"


def _describe_valves(result: Outage) -> None:
    if result.valves:
        say(f"Close {plural(len(result.valves), 'valve')}:")
    for (link, vertex), name in zip(result.valves, result.valve_ids, strict=True):
        if name is not None and name == link:  # the valve is a link of the model
            say(f"  {name} beside {vertex}")
        else:
            say(f"  {'' if name is None else f'{name} '}on {link} beside {vertex}")
    if (isolated := isolated_by(result)) is not None and isolated.supply:
        say(
            f"That does not stop the flow, because supply lies within the valves: "
            f"{brief(isolated.supply)}. Shut that off too."
        )


def _describe_pocket(result: Outage, graph: Graph) -> None:
    (vertices, demand, supply, full), unit = pocket_of(result), graph.demand_scale.unit
    names = brief(in_order(pick(graph.labels, vertices)), 50)
    say(f"The pocket that lacks it has {plural(len(vertices), 'vertex')}: {names}")
    say(f"  Its demand is {amount(demand, unit)}, and its own supply {amount(supply, unit)}.")
    if len(full):
        edges = brief(edges_at(graph, full), 50, own_ids=graph.own_ids)
        say(f"  The edges into it are full: {edges}")


def _explain(found: Outages, with_scope: bool) -> None:
    if with_scope:
        remark(found.scope)
    if not found.total:
        remark("There is no such outage. Raise --up-to, or let more kinds fail.")
    for note in without_warnings(notes_of(found)):
        remark(note)
