"""Dicts: each vertex's neighbours, or each edge's weight."""

import numbers
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.attributes import Link, from_attributes
from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.objects.rows import read_rows
from cutstore.formats.options import ReadOptions
from cutstore.formats.text import column_names


def read_mapping(graph: Mapping[Any, Any], options: ReadOptions) -> Draft:
    """Reads {v: [n]}, {v: [(n, weight)]}, {v: {n: weight or attributes}} or {(u, v): weight}."""
    if graph and all(_is_weighted_pair(*item) for item in graph.items()):
        draft = read_rows([(*pair, weight) for pair, weight in graph.items()], options)
        draft.pairs = Pairs.UNSTATED
        return draft
    for vertex, neighbours in graph.items():
        if not isinstance(neighbours, Collection) or isinstance(neighbours, str | bytes):
            raise InputError(
                f"{quote(vertex)} maps to {quote(neighbours)}. Give each vertex a list of its "
                "neighbours, or a dict of them with their weights."
            )
    tuples = any(isinstance(vertex, tuple) for vertex in graph)
    links = [link for item in graph.items() for link in _links(*item, tuples)]
    draft = from_attributes({vertex: {} for vertex in graph}, links, options, in_memory=True)
    if options.get("input_format") != "adjacency":
        _refuse_columns(graph, {link[1] for link in links})
    draft.pairs, draft.where = Pairs.ONCE_OR_TWICE, lambda at: f"Edge {quote(links[at][:2])}"
    return draft


def _is_weighted_pair(key: Any, value: Any) -> bool:
    return isinstance(key, tuple) and len(key) == 2 and isinstance(value, numbers.Number)


def _links(vertex: Any, neighbours: Collection[Any], tuples: bool) -> Iterator[Link]:
    """One vertex's edges. A pair means (neighbour, weight), unless the vertices are `tuples`."""
    if not isinstance(neighbours, Mapping):
        for other in neighbours:
            pair = isinstance(other, tuple | list) and len(other) == 2
            if pair and (not tuples or isinstance(other[0], tuple)):
                yield vertex, other[0], {"weight": other[1]}
            else:
                yield vertex, other, {}
        return
    for other, value in neighbours.items():
        if not isinstance(value, Mapping):
            yield vertex, other, {"weight": value}
        elif value and all(isinstance(each, Mapping) for each in value.values()):  # a multigraph's
            yield from ((vertex, other, each) for each in value.values())
        else:
            yield vertex, other, value


def _refuse_columns(graph: Mapping[Any, Any], neighbours: set[Any]) -> None:
    """Raises if the dict may be a table's columns, whose names would be read as vertices."""
    even = len(graph) > 1 and len(set(map(len, graph.values()))) == 1
    if even and all(isinstance(key, str) for key in graph):
        named = column_names.end_columns(list(graph))
        if neighbours and (named or neighbours.isdisjoint(graph)):
            raise InputError(
                "The dict could be a table's columns. If so, wrap it in pandas.DataFrame; if its "
                f"keys are vertices, pass {flag('input_format', 'adjacency')}."
            )
