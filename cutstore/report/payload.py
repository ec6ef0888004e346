"""The data that the page's script works from."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cutstore.model.arrays import Array
from cutstore.model.labels import pick
from cutstore.model.phrases import printable
from cutstore.query.elements import element_in_words
from cutstore.query.stored_graph import StoredGraph
from cutstore.report import records
from cutstore.report.findings import Finding
from cutstore.report.scenes import Scene, Scenes, fits_whole
from cutstore.report.text import Words, number, visible
from cutstore.report.valves import Valves
from cutstore.store import CutStore, stored_graph

_MOST_LISTED = 2000  # of one finding's vertices or edges, in a network that is not drawn whole


def payload(
    store: CutStore, words: Words, valves: Valves, listed: list[Finding], spare: list[Finding]
) -> dict[str, Any]:
    """The `spare` findings show only in a search, and have no surroundings of their own."""
    stored = stored_graph(store)
    graph, maker = stored.graph, Scenes(stored.graph)
    whole, complete = fits_whole(graph), graph.edge_count <= records.MOST_EDGES
    drawn = {"": maker.whole()} if whole else {each.key: maker.around(each) for each in listed}
    scenes = {key: scene for key, scene in drawn.items() if scene is not None}
    originals = {each.key: each for each in (*listed, *spare)}
    findings = [
        each if whole else _shortened(each, scenes.get(key)) for key, each in originals.items()
    ]
    vertices, rows = np.arange(graph.vertex_count), np.arange(graph.edge_count)
    if not complete:
        vertices, rows = _mentioned(stored, findings, list(scenes.values()))
    return {
        "words": {
            "unit": "" if words.unit is None else printable(words.unit),
            "hasDemand": words.has_demand,
            "supplied": words.supplied,
            "weighted": words.weighted,
            "families": store.families,
            "bound": number(store.max_value),
        },
        "network": _network(stored, valves, vertices, rows),
        "records": records.records(store) if complete else None,
        "scenes": {
            key: {
                "vertices": np.searchsorted(vertices, scene.vertices).tolist(),
                "rows": np.searchsorted(rows, scene.rows).tolist(),
                "caption": scene.caption,
                **scene.looks,
            }
            for key, scene in scenes.items()
        },
        "findings": [_finding(each, originals[each.key], vertices, rows) for each in findings],
    }


def _shortened(finding: Finding, scene: Scene | None) -> Finding:
    """It keeps whatever its scene shows."""

    def some(items: Array, shown: Array) -> Array:
        return np.union1d(items[:_MOST_LISTED], np.intersect1d(items, shown))

    if scene is None:
        return finding._replace(side=finding.side[:_MOST_LISTED], rows=finding.rows[:_MOST_LISTED])
    return finding._replace(
        side=some(finding.side, scene.vertices),
        rows=some(finding.rows, scene.rows),
        full=some(finding.full, scene.rows),
    )


def _mentioned(
    stored: StoredGraph, findings: list[Finding], scenes: list[Scene]
) -> tuple[Array, Array]:
    """The rising vertices and rows that some finding or scene has."""
    none = np.zeros(0, np.int64)
    rows = [none, *(each.rows for each in scenes)]
    vertices = [none, *(each.vertices for each in scenes)]
    for each in findings:
        rows += [each.rows, each.full]
        vertices += [each.side, each.links]
    kept = np.unique(np.concatenate(rows))
    return np.union1d(np.concatenate(vertices), stored.graph.ends[kept]), kept


def _finding(finding: Finding, original: Finding, vertices: Array, rows: Array) -> dict[str, Any]:
    numbered = {
        "side": np.searchsorted(vertices, finding.side),
        "links": np.searchsorted(vertices, finding.links),
        "rows": np.searchsorted(rows, finding.rows),
        "full": np.searchsorted(rows, finding.full),
        "groups": finding.groups,
    }
    texts = ("key", "cost", "fails", "effect", "title", "action")
    return {
        **{field: visible(getattr(finding, field)) for field in texts},
        **{field: items.tolist() for field, items in numbered.items() if len(items)},
        "sizes": [len(original.side), len(original.rows)],
        "family": int(finding.is_family),
    }


def _network(stored: StoredGraph, valves: Valves, vertices: Array, rows: Array) -> dict[str, Any]:
    """These vertices and edges with their full names, numbered by their places here."""
    graph, elements = stored.graph, stored.elements

    def places(items: Array, kept: Array) -> list[int]:
        found: list[int] = np.searchsorted(kept, items[np.isin(items, kept)]).tolist()
        return found

    def members(flat: Sequence[int], kept: Array) -> list[int]:
        is_all = not len(kept) or kept[-1] == len(kept) - 1
        return list(flat) if is_all else places(np.array(flat, np.int64), kept)

    supply = np.zeros(0, np.int64) if graph.supply is None else np.flatnonzero(graph.supply)
    shown = np.flatnonzero(np.isin(valves.rows, rows))
    groups = zip(
        elements.names["group"],
        elements.group_edges.mapped(np.ndarray.tolist),
        elements.group_vertices.mapped(np.ndarray.tolist),
        strict=True,
    )
    return {
        "names": _names(pick(graph.labels, vertices)),
        "ends": np.searchsorted(vertices, graph.ends[rows]).ravel().tolist(),
        "ids": _names(pick(graph.ids, rows)),
        "ownIds": graph.own_ids,
        "series": None
        if stored.families is None
        else records.series_stand_ins(stored)[rows].tolist(),
        "demands": None
        if graph.demand is None
        else records.amounts(stored, graph.demand[vertices]),
        "supply": places(supply, vertices),
        "pair": places(np.array(stored.pair_of_store or (), np.int64), vertices),
        "stranded": _names(graph.stranded.labels),
        "groups": [
            {
                "name": printable(element_in_words(graph, "group", label)),
                "rows": members(edges, rows),
                "vertices": members(held, vertices),
            }
            for label, edges, held in groups
        ],
        "valves": [
            {"row": row, "end": int(valves.ends[at]), "name": visible(valves.names[at])}
            | {"groups": valves.groups[at].tolist()}
            for at, row in zip(shown, places(valves.rows, rows), strict=True)
        ],
    }


def _names(labels: Any) -> list[int | str]:
    """A number stays one, which is shorter, if a browser can hold it exactly."""
    return [
        each if type(each) is int and abs(each) < 2**53 else printable(str(each)) for each in labels
    ]
