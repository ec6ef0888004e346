"""Isolation valves, and the segments that they bound."""

import os
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.errors import InputError, faults_in, quote
from cutstore.formats.objects import is_a, pandas
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.describe.vertex_key import key_text
from cutstore.formats.table.valves import valve_columns
from cutstore.formats.table.vertices import frame_columns, vertex_tables
from cutstore.model.arrays import Int64s
from cutstore.model.graph import Graph, edge_names, with_note
from cutstore.model.labels import as_list
from cutstore.model.notes import Note, counted, warning
from cutstore.model.phrases import plural

_STATES = "stat", "operab", "service", "activ", "open", "closed", "condition", "working", "broken"


def with_valves(graph: Graph, given: Any, reading: ReadOptions) -> Graph:
    """The graph with the valves in a file or a DataFrame. It does not make the segments."""
    vertices, ids = (list(map(key_text, as_list(each))) for each in (graph.labels, graph.ids))
    shown = f" {given}" if isinstance(given, str | os.PathLike) else ""
    with faults_in(f"The table of valves{shown}"):
        if is_a(given, "pandas", "DataFrame"):
            tables = [frame_columns(pandas.as_frame(given))]
        elif isinstance(given, str | os.PathLike):
            tables = vertex_tables(os.fspath(given), None, {*vertices, *ids}, reading)
        else:
            raise InputError("Give a file or a DataFrame, with the columns link and node.")
        links, nodes, unused = valve_columns(tables)
        valves, skipped = _located(graph, vertices, ids, list(zip(links, nodes, strict=True)))
    distinct = np.unique(valves, axis=0)
    notes = counted(
        {
            "Valves on links that are closed or left out, which are not used": skipped,
            "Rows that repeat a valve": len(valves) - len(distinct),
        }
    )
    if doubtful := [name for name in unused if any(word in name.lower() for word in _STATES)]:
        text = (
            f"The column {quote(doubtful[0])} of the valves is not used. Every row is taken for a "
            "valve that is open and can be closed. Leave out the rows of any others."
        )
        notes.append(warning(text))
    return with_note(replace(graph, valves=distinct.ravel()), *notes)


def _located(
    graph: Graph, vertices: list[str], ids: list[str], rows: list[tuple[Any, Any]]
) -> tuple[Int64s, int]:
    """Rows of (edge, vertex), and the number of valves on links that the build left out."""
    places = defaultdict(list)
    for ends in (graph.sources, graph.targets):
        for edge, vertex in enumerate(ends.tolist()):
            places[ids[edge], vertices[vertex]].append((edge, vertex))
    for *both, name in graph.left_out.edges:
        for end in both:
            places.setdefault((key_text(name), key_text(end)), [])
    found: list[tuple[int, int]] = []
    known, skipped = {name for name, _ in places}, 0
    for number, (link, node) in enumerate(rows, 1):
        key, where = (key_text(link), key_text(node)), f"Row {number} below the header"
        if link is None or node is None:
            raise InputError(f"{where} lacks its link or its node. Fill it in, or delete the row.")
        if key[0] not in known:
            raise InputError(f"{where} names the unknown link {quote(link)}. Give a link's id.")
        if key not in places:
            either = " or ".join(quote(end) for name, end in places if name == key[0])
            raise InputError(
                f"{where} puts a valve on {quote(link)} beside {quote(node)}, which is not one of "
                f"its ends. Give {either}."
            )
        if len(own := set(places[key])) > 1:
            raise InputError(f"{where} fits several links with that id. Give each link its own.")
        found += own
        skipped += not own
    return np.array(found, np.int64).reshape(-1, 2), skipped


def with_segments(graph: Graph, segment_of: Int64s) -> Graph:
    """Makes each segment the last group of its members. `segment_of` has edges, then vertices."""
    count, labels = graph.edge_count, as_list(graph.labels)
    _, firsts, places = np.unique(segment_of, return_index=True, return_inverse=True)
    links = iter(edge_names(graph, firsts[firsts < count]))
    names = [
        f"segment {next(links)}" if first < count else f"segment at {labels[first - count]}"
        for first in firsts.tolist()
    ]
    if len({*names, *graph.group_rows}) < len(names) + len(graph.group_rows):
        raise InputError(
            "A segment is named after its first link, and two groups would get the same name. Give "
            "each link its own id, and let no group's name start with `segment`."
        )
    earlier = [*(graph.groups or [()] * count), *(graph.vertex_groups or [()] * len(labels))]
    groups = [(*own, names[at]) for own, at in zip(earlier, places.tolist(), strict=True)]
    assert graph.valves is not None
    note = Note(
        f"With {plural(len(graph.valves) // 2, 'valve')}, the network has "
        f"{plural(len(names), 'segment')}. The largest has "
        f"{plural(int(np.bincount(places[:count]).max()), 'link')}."
    )
    return with_note(replace(graph, groups=groups[:count], vertex_groups=groups[count:]), note)
