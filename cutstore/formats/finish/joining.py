"""Joining the edges of several sheets into one graph."""

from collections.abc import Mapping
from functools import reduce
from itertools import chain
from typing import Any

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.draft import from_labels
from cutstore.formats.text.column_names import columns_named, plain
from cutstore.model.arrays import Floats
from cutstore.model.columns import Columns
from cutstore.model.graph import Graph
from cutstore.model.labels import Label, Labels, as_list, compact, number_integers
from cutstore.model.left_out import LeftOut
from cutstore.model.notes import Note
from cutstore.model.places import has_place
from cutstore.model.reading import UnusedNumbers
from cutstore.model.stranded import Unconnected


def joined_sheets(sheets: Mapping[str, Graph]) -> Graph:
    """All the edges, in the order of the sheets. A label means the same vertex on each."""
    graphs = list(sheets.values())
    labels, numbers = _shared_labels(graphs)
    ids, notes = _distinct_ids(sheets)
    left_out = (_left_out(graph, name if notes else None) for name, graph in sheets.items())
    remarks = (
        note if quote(name) in note.text else note._replace(text=f"{quote(name)}: {note.text}")
        for name, graph in sheets.items()
        for note in graph.history
    )
    pairs, columns = list(zip(numbers, graphs, strict=True)), _edge_columns(graphs)
    return Graph(
        labels,
        np.concatenate([number[graph.sources] for number, graph in pairs]),
        np.concatenate([number[graph.targets] for number, graph in pairs]),
        np.concatenate([graph.weights for graph in graphs]),
        ids,
        all(graph.whole for graph in graphs),
        _weight_name(sheets),
        (*remarks, *notes),
        coordinates=_coordinates(len(labels), pairs),
        end_columns=graphs[0].end_columns,
        own_ids=all(graph.own_ids for graph in graphs),
        edge_columns=columns,
        left_out=reduce(LeftOut.plus, left_out),
        unused_numbers=_unused_numbers(graphs, columns),
        unequal_mirrors=tuple(each for graph in graphs for each in graph.unequal_mirrors),
        unconnected=_unconnected(graphs, labels),
    )


def _unused_numbers(graphs: list[Graph], columns: Columns) -> UnusedNumbers:
    """Those of all the sheets, under the names that the joined `columns` have."""
    by_field = zip(*(graph.unused_numbers for graph in graphs), strict=True)
    return UnusedNumbers(*(tuple(columns_named(columns.names, chain(*own))) for own in by_field))


def _unconnected(graphs: list[Graph], labels: Labels) -> Unconnected:
    """Those that have no edge in service on any sheet."""
    by_text = {str(label): label for graph in graphs for label in graph.unconnected.labels}
    connected = set(map(str, as_list(labels))) if by_text else set()
    are_text = isinstance(labels, list)
    left = [text if are_text else each for text, each in by_text.items() if text not in connected]
    return Unconnected(tuple(left), with_edges=len(left))


def _left_out(graph: Graph, sheet: str | None) -> LeftOut:
    """What the graph left out. If `sheet` is given, the edges' ids get it as a prefix."""
    edges = ((u, v, f"{sheet} {name}" if sheet else name) for u, v, name in graph.left_out.edges)
    return graph.left_out._replace(edges=tuple(edges))


def _shared_labels(graphs: list[Graph]) -> tuple[Labels, list[Any]]:
    """The labels, and for each graph its vertices' numbers among them. Mixed labels are text."""
    if not any(isinstance(graph.labels, list) for graph in graphs):
        return number_integers(*(np.asarray(graph.labels) for graph in graphs))
    texts = [str(label) for graph in graphs for label in as_list(graph.labels)]
    draft, starts = from_labels(texts, texts), np.cumsum([graph.vertex_count for graph in graphs])
    return draft.labels, np.split(draft.sources, starts[:-1])


def _distinct_ids(sheets: Mapping[str, Graph]) -> tuple[Labels, list[Note]]:
    ids: dict[str, list[Label]] = {name: as_list(graph.ids) for name, graph in sheets.items()}
    spelt = [set(map(str, each)) for each in ids.values()]
    if sum(map(len, spelt)) == len(set().union(*spelt)):
        return compact(chain.from_iterable(ids.values())), []
    named = [f"{name} {each}" for name in ids for each in ids[name]]
    return named, [Note(f"Each edge's id starts with the name of its sheet: {quote(named[0])}.")]


def _weight_name(sheets: Mapping[str, Graph]) -> str | None:
    names = {sheet: graph.weight_name for sheet, graph in sheets.items() if graph.weight_name}
    if names and (bare := [sheet for sheet in sheets if sheet not in names]):
        raise InputError(
            f"The sheet {quote(next(iter(names)))} has weights, but {quote(bare[0])} has none. "
            f"Give it a column of the same name, or pass {flag('unweighted', True)}."
        )
    return next(iter(names.values()), None)


def _coordinates(count: int, pairs: list[tuple[Any, Graph]]) -> Floats | None:
    points = np.full((count, 2), np.nan)
    for number, graph in pairs:
        if graph.coordinates is not None:
            known = has_place(graph)
            points[number[known]] = graph.coordinates[known]
    return points if np.isfinite(points).any() else None


def _edge_columns(graphs: list[Graph]) -> Columns:
    """Columns match by name, whatever its case. One that a sheet lacks is blank there."""
    spellings = [{plain(name): name for name in graph.edge_columns.names} for graph in graphs]
    cells: dict[str, list[Any]] = {}
    for key in dict.fromkeys(chain.from_iterable(spellings)):
        column = cells[next(each[key] for each in spellings if key in each)] = []
        for graph, own in zip(graphs, spellings, strict=True):
            column += graph.edge_columns[own[key]] if key in own else [None] * graph.edge_count
    return Columns(cells, None, graphs[0].edge_columns.decimal)
