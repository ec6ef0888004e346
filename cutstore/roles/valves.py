"""Isolation valves, and the segments that they bound."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cutstore.errors import InputError, faults_in, flag, quote, quote_all
from cutstore.formats.objects import is_a, pandas
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.describe.vertex_key import key_text
from cutstore.formats.table.valves import valve_rows
from cutstore.formats.table.vertices import frame_columns, vertex_tables
from cutstore.formats.text.numbers import typed_labels
from cutstore.model.arrays import Int64s
from cutstore.model.editing import without_edges
from cutstore.model.graph import Graph, edges_at, with_note
from cutstore.model.labels import Label, as_list, pick
from cutstore.model.notes import Note, counted

_AUTO = "auto"
_PLACE_THEM = (
    "A valve is placed by the id of its link and the node beside it, and not by its position. Save "
    "those as a table with the columns link and node."
)


class Valve(NamedTuple):
    """An isolation valve. Its link and node are spelt as `key_text` spells them."""

    link: str
    node: str
    id: Label | None
    closed: bool


def read_valves(graph: Graph, given: Any, reading: ReadOptions) -> tuple[Graph, list[Valve]]:
    """The graph without the links that a closed valve shuts, and the valves that are `given`."""
    if isinstance(given, str) and given == _AUTO and not Path(given).is_file():
        return _own_valves(graph)
    places = _places(graph)
    links, nodes = ({key[at] for key in places} for at in range(2))
    shown = f" {given}" if isinstance(given, str | os.PathLike) else ""
    with faults_in(f"The table of valves{shown}"):
        if is_a(given, "pandas", "DataFrame"):
            tables = [frame_columns(pandas.as_frame(given))]
        elif isinstance(given, str | os.PathLike):
            tables = vertex_tables(os.fspath(given), None, links | nodes, reading, _PLACE_THEM)
        else:
            raise InputError(f"Give a file or a DataFrame. {_PLACE_THEM}")
        rows = valve_rows(tables)
        ids = _typed(rows.ids) if rows.ids else [None] * len(rows.links)
        valves = []
        for number, (link, node, name, closed) in enumerate(
            zip(rows.links, rows.nodes, ids, rows.closed, strict=True), 1
        ):
            where = f"Row {number} below the header"
            if link is None or node is None:
                raise InputError(
                    f"{where} lacks its link or its node. Fill it in, or delete the row."
                )
            valves.append(Valve(key_text(link, links), key_text(node, nodes), name, closed))
            _check_place(valves[-1], places, links, where)
    graph = with_note(graph, *rows.notes)
    if reading.get("keep_inactive"):
        return graph, valves
    shut = [edge for each in valves if each.closed for edge, _ in places[each.link, each.node]]
    return _without_links(graph, np.unique(np.array(shut, np.int64))), valves


def _typed(cells: list[Any]) -> list[Label | None]:
    """Ids as integers if all are written so, and otherwise as text."""
    labels = iter(as_list(typed_labels([key_text(cell) for cell in cells if cell is not None])))
    return [None if cell is None else next(labels) for cell in cells]


def _own_valves(graph: Graph) -> tuple[Graph, list[Valve]]:
    """A throttle control valve is a link, so it becomes a valve beside its first node."""
    name = graph.declared.valves
    rows = np.flatnonzero(graph.edge_columns[name] if name in graph.edge_columns.names else [])
    if not len(rows):
        raise InputError(
            f"{flag('valves')} is auto, which takes the throttle control valves (TCV) of a water "
            "network, but the input has none. Give a table with the columns link and node."
        )
    edges = edges_at(graph, rows)
    valves = [
        Valve(key_text(each.id), key_text(each.source), each.id, closed=False) for each in edges
    ]
    return with_note(graph, Note("The valves are the model's throttle control valves.")), valves


def _places(graph: Graph) -> dict[tuple[str, str], set[tuple[int, int]]]:
    """For each link and end, the (edge, vertex) pairs that fit. A left-out link has none."""
    vertices, ids = (list(map(key_text, as_list(each))) for each in (graph.labels, graph.ids))
    places: dict[tuple[str, str], set[tuple[int, int]]] = {}
    for ends in (graph.sources, graph.targets):
        for edge, vertex in enumerate(ends.tolist()):
            places.setdefault((ids[edge], vertices[vertex]), set()).add((edge, vertex))
    for *both, name in graph.left_out.edges:
        for end in both:
            places.setdefault((key_text(name), key_text(end)), set())
    return places


def _check_place(
    valve: Valve, places: dict[tuple[str, str], set[tuple[int, int]]], links: set[str], where: str
) -> None:
    link, node = map(quote, valve[:2])
    if valve.link not in links:
        raise InputError(f"{where} names the unknown link {link}. Give a link's id.")
    if (valve.link, valve.node) not in places:
        either = " or ".join(quote(end) for name, end in places if name == valve.link)
        raise InputError(
            f"{where} puts a valve on {link} beside {node}, which is not one of its ends. Give "
            f"{either}."
        )
    if len(places[valve.link, valve.node]) > 1:
        raise InputError(f"{where} fits several links with that id. Give each link its own.")


def _without_links(graph: Graph, shut: Int64s) -> Graph:
    """They are left out, as a closed pipe of the model is."""
    if not len(shut):
        return graph
    note = Note(
        f"Links with a closed valve, which are out of service and left out: {len(shut):,} "
        f"({quote_all(pick(graph.ids, shut[:6]), 5)})."
    )
    return with_note(without_edges(graph, np.isin(np.arange(graph.edge_count), shut)), note)


def with_valves(graph: Graph, valves: list[Valve]) -> Graph:
    """The graph with those of the valves that are on its links. It does not make the segments."""
    places, names = _places(graph), dict[tuple[int, int], Label | None]()
    used = [(place, each.id) for each in valves for place in places[each.link, each.node]]
    for place, name in used:
        names[place] = name if names.get(place) is None else names[place]
    notes = counted(
        {
            "Valves on links that are closed or left out, which are not used": len(valves)
            - len(used),
            "Rows that repeat a valve": len(used) - len(names),
        }
    )
    ends = [[(edge, vertex) for vertex in both] for edge, both in enumerate(graph.ends.tolist())]
    flags = np.array([[end in names for end in both] for both in ends], bool)
    ids = [(names.get(source), names.get(target)) for source, target in ends]
    has_ids = any(name is not None for name in names.values())
    return with_note(replace(graph, valves=flags, valve_ids=ids if has_ids else None), *notes)
