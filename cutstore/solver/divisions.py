"""The parts into which a network is divided: zones, and the segments between valves."""

from dataclasses import replace

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import components
from cutstore.errors import InputError
from cutstore.formats.text.column_names import ZONES, plain
from cutstore.formats.text.numbers import parse_number
from cutstore.model.columns import each_row
from cutstore.model.graph import Graph, edge_names, with_note
from cutstore.model.labels import as_list
from cutstore.model.notes import Note
from cutstore.model.phrases import plural


def with_zones(graph: Graph) -> Graph:
    """The graph with its voltage levels or pressure zones, if its input shows more than one.

    A column of the vertices names them. Otherwise they are the parts between the edges that change
    the pressure.
    """
    named = [name for name in graph.vertex_columns.names if ZONES.fullmatch(plain(name))]
    if named:
        numbers: dict[object, int] = {}
        texts = (str(each_row(cell)[0]).strip() for cell in graph.vertex_columns[named[0]])
        zones = np.array([numbers.setdefault(parse_number(t) or t, len(numbers)) for t in texts])
    elif graph.declared.steps in graph.edge_columns.names:
        level = ~np.array(graph.edge_columns[graph.declared.steps], bool)
        zones = components(graph.vertex_count, graph.sources[level], graph.targets[level])[1]
    else:
        return graph
    return replace(graph, zones=zones) if zones.any() else graph


def with_segments(graph: Graph) -> Graph:
    """The graph with the segments that its valves bound. Each is named after its first member.

    An edge is joined to each of its ends unless a valve stands between them. One of weight 0
    connects nothing, so it is joined to its source at most.
    """
    assert graph.valves is not None
    count, labels, joined = graph.edge_count, as_list(graph.labels), ~graph.valves
    joined[:, 1] &= graph.weights > 0
    edges, vertices = np.nonzero(joined)[0].astype(np.int32), graph.ends[joined] + np.int32(count)
    segments = components(count + len(labels), edges, vertices)[1].astype(np.int64)
    firsts = np.unique(segments, return_index=True)[1]
    links = iter(edge_names(graph, firsts[firsts < count]))
    names = tuple(
        f"segment {next(links)}" if first < count else f"segment at {labels[first - count]}"
        for first in firsts.tolist()
    )
    if len({*names, *graph.group_rows}) < len(names) + len(graph.group_rows):
        raise InputError(
            "A segment is named after its first link, and two groups would get the same name. Give "
            "each link its own id, and let no group's name start with `segment`."
        )
    valves = np.count_nonzero(graph.valves) - np.count_nonzero(
        graph.valves[graph.sources == graph.targets, 1]
    )
    note = Note(
        f"With {plural(int(valves), 'valve')}, the network has {plural(len(names), 'segment')}. "
        f"The largest has {plural(int(np.bincount(segments[:count]).max()), 'link')}."
    )
    graph = replace(
        graph, edge_segments=segments[:count], vertex_segments=segments[count:], segment_names=names
    )
    return with_note(graph, note)
