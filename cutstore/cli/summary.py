"""Describing a store."""

from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from cutstore.cli.output import print_pairs, say, say_notes, to_json
from cutstore.errors import quote
from cutstore.model.graph import Graph, edges_at
from cutstore.model.labels import in_order
from cutstore.model.notes import Note, without_warnings
from cutstore.model.phrases import amount, brief, plural
from cutstore.query.scope import stranded_remark
from cutstore.query.stored_graph import StoredGraph
from cutstore.store import CutStore, stored_graph

_SHOWN_VALUES = 10
_FEW_CUTS = 3


def print_summary(store: CutStore, as_json: bool, details: bool) -> None:
    """Prints what was read and what was found. `details` adds the method and the warnings."""
    info, counts, path = store.info(), store.counts(), store.path or Path()
    if as_json:
        fields = {"path": str(path), **info, "counts": counts}
        print(to_json(fields | stranded_fields(stored_graph(store).graph)))
        return
    by_value = [
        f"{count:,} of value {value}" for value, count in islice(counts.items(), _SHOWN_VALUES)
    ]
    if len(counts) > _SHOWN_VALUES:
        by_value.append(f"and {plural(len(counts) - _SHOWN_VALUES, 'larger value')}")
    widened = f", widened by {info['tolerance']:.2g} for rounding" if info["tolerance"] else ""
    kind = "minimal cut" if info["minimal"] else "cut"
    pairs = {
        "Store": f"{_short(path)} ({path.stat().st_size:,} bytes)",
        **graph_pairs(stored_graph(store).graph),
        **_supply_pairs(store),
        "Minimum cut": f"λ = {store.min_cut_value}",
        "Bound": f"{store.max_value} (α = {store.alpha:.6g}{widened})",
        "Cuts": plural(sum(counts.values()), kind)
        + (": " + ", ".join(by_value) if by_value else ""),
        "Complete": f"certified: every {kind} within the bound is stored",
    }
    if store.families:
        pairs["Families"] = f"{len(store):,}, which are stored and listed by one member each"
    if store.separating:
        one, other = store.separating
        pairs["Minimum cut"] += f" between {one} and {other}"
        pairs["Complete"] = f"certified: every {kind} between them within the bound is stored"
    if "min_probability" in info["request"]:
        pairs["Bound"] = f"a probability of at least {info['request']['min_probability']}"
    if not store.certified:
        risk = info["failure_probability"]
        pairs["Complete"] = (
            f"not certified: sampled, with a probability of at most {risk:.2g} that a cut is "
            "missing"
        )
    if details:
        pairs["Method"] = (
            f"{info['method']}; contracted to {plural(info['kernel_vertices'], 'vertex')}; "
            f"{plural(info['trees_packed'], 'tree')} packed, {info['trees_kept']:,} kept; "
            f"k = {info['k']}; seed {info['seed']}; cutstore {info['version']}"
        )
    stranded = stranded_remark(stored_graph(store))
    first = {"Stranded": stranded, "Changes": " ".join(info["changes"])}
    print_pairs({name: text for name, text in first.items() if text} | pairs)
    if not details and not len(store):
        say(f"No cut has a value of {store.max_value} or less.")
    elif not details and len(store) < _FEW_CUTS and "smallest" not in info["request"]:
        say("To see more cuts, build again with --smallest 10 --force in place of a bound.")
    say_notes(info["notes"] if details else without_warnings(map(Note.from_line, info["notes"])))


def stranded_fields(graph: Graph) -> dict[str, Any]:
    """The stranded vertices and their demand, for the end of a JSON object."""
    return {"stranded": graph.stranded.labels, "stranded_demand": graph.stranded.demand}


def graph_pairs(graph: Graph) -> dict[str, str]:
    """The lines that say what was read, so that a misreading shows."""
    pairs = {"Graph": f"{plural(graph.vertex_count, 'vertex')}, {plural(graph.edge_count, 'edge')}"}
    if graph.end_columns:
        pairs["Ends"] = " and ".join(graph.end_columns)
    pairs["Weights"] = graph.weight_name or "none: every edge counts 1"
    for edge in edges_at(graph, np.arange(min(1, graph.edge_count))):
        ends = f"{quote(edge.source)} to {quote(edge.target)}"
        pairs["First edge"] = f"{ends}, weight {edge.weight}, id {quote(edge.id)}"
    return pairs


def _supply_pairs(store: CutStore) -> dict[str, str]:
    info = store.info()
    if not info["supply"]:
        return {}
    demand = f"{amount(info['demand'], info['demand_unit'])} in all"
    counted = stored_graph(store).graph.demand is None
    return {
        "Supply": f"{plural(info['supply'], 'vertex')}: {brief(in_order(store.supply))}",
        "Demand": "none given: every vertex counts 1" if counted else demand,
        **_limit_pairs(stored_graph(store)),
    }


def _limit_pairs(stored: StoredGraph) -> dict[str, str]:
    if not stored.has_limits:
        return {}
    graph = stored.graph
    assert graph.supply is not None
    assert graph.supply_limits is not None
    assert graph.ratings is not None
    unit, limits = graph.demand_scale.unit, graph.supply_limits
    limited, rated = limits[(limits > 0) & (limits < np.inf)], graph.ratings[graph.ratings < np.inf]
    sources = [f"{amount(limited.sum(), unit)} from {plural(len(limited), 'vertex')}"]
    edges = ["none"]
    if len(rated):
        span = amount(rated.max(), unit)
        span = f"{amount(rated.min())} to {span}" if rated.min() < rated.max() else span
        edges = [f"{span} on {plural(len(rated), 'edge')}"]
    if free := np.count_nonzero(limits == np.inf):
        sources = [*sources[: len(limited)], f"no limit at {plural(int(free), 'vertex')}"]
    if others := np.count_nonzero(limits[~graph.supply]):
        sources.append(f"{others:,} of the sources cannot feed an island alone")
    if 0 < len(rated) < graph.edge_count:
        edges.append(f"no limit on {plural(graph.edge_count - len(rated), 'edge')}")
    return {"Sources": "; ".join(sources), "Ratings": "; ".join(edges)}


def _short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
