"""What an exported file says about itself, for a reader who has never seen the store."""

from typing import TypeAlias

from cutstore.model.graph import Graph
from cutstore.model.notes import as_lines
from cutstore.model.phrases import amount, plural
from cutstore.query.outage_table import OutageTable
from cutstore.query.scope import limits_of
from cutstore.query.stored_graph import Origin, StoredGraph

About: TypeAlias = list[tuple[str, str]]


def cuts(stored: StoredGraph, count: int) -> About:
    """The network, the bound, what is left out, and the columns."""
    facts = stored.file.facts
    kind = "minimal cut" if facts["minimal"] else "cut"
    surety = "certified complete" if facts["certified"] else "sampled, so a cut may be missing"
    side = "the side that is cut off from supply" if stored.has_supply else "the smaller side"
    side = "the side that holds the second vertex" if stored.pair_of_store else side
    measure = f"total {facts['weight']}" if facts["weight"] else "number"
    return [
        ("Contents", f"{count:,} of the store's {plural(facts['cuts'], kind)}, one in each row."),
        *_network(stored.origin),
        ("Bound", f"The store has every {kind} of value up to {facts['max_value']}: {surety}."),
        ("Minimum cut", str(facts["min_cut_value"])),
        *(("Left out", limit) for limit in limits_of(stored)),
        ("Column id", "The cut's number in the store. Numbers rise with value."),
        ("Column value", f"The {measure} of the cut's edges."),
        ("Column size", f"The number of vertices on {side}."),
        ("Column lost", f"The demand on that side, {_unit(stored.graph)}."),
        ("Column edges", "The ids of the edges that must all fail."),
        ("Column ends", "The two ends of each of those edges, in the same order."),
        ("Column side", f"The vertices on {side}."),
    ]


def outages(table: OutageTable) -> About:
    """The network, the question, what is left out, and the columns."""
    count = len(table.lost)
    share = f"All {count:,}" if count == table.total else f"The worst {count:,} of {table.total:,}"
    return [
        ("Contents", f"{table.scope} {share} are here, one in each row."),
        *_network(table.origin),
        *(("Left out", note) for note in as_lines(table.notes)),
        ("Column id", "The outage's place in this list."),
        ("Column failures", "How many edges, vertices and groups fail together."),
        ("Column size", "The number of surviving vertices that are cut off."),
        ("Column lost", f"Their demand and that of the failed vertices, {_unit(table.graph)}."),
        ("Columns edges, vertices, groups", "What fails. Edges go by their ids."),
        ("Column ends", "The two ends of each of those edges, in CSV and xlsx."),
    ]


def as_metadata(about: About) -> dict[str, bytes]:
    """For a Parquet file."""
    lines = "\n".join(f"{topic}: {text}" for topic, text in about)
    return {"cutstore": lines.encode(errors="backslashreplace")}


def _network(origin: Origin) -> About:
    path, facts = origin
    size = f"{plural(facts['vertices'], 'vertex')} and {plural(facts['edges'], 'edge')}"
    about = [("Network", f"{path.stem}: {size}." if path else f"{size}.")]
    if facts["supply"]:
        demand = amount(facts["demand"], facts["demand_unit"])
        about.append(("Supply", f"{plural(facts['supply'], 'vertex')}, for a demand of {demand}."))
    return about + [("Note", note) for note in facts["notes"]]


def _unit(graph: Graph) -> str:
    if graph.demand is None:
        return "where every vertex counts 1"
    return f"in {graph.demand_scale.unit or 'the units of the input'}"
