"""The *idle part* of a network: its open edges, and what has no service.

No question counts it. A store keeps it with all its attributes, so that a change can bring it back.
Its graph also has copies of the vertices in service at which its edges end.
"""

from dataclasses import replace

import numpy as np

from cutstore.model.arrays import Flags
from cutstore.model.columns import Columns
from cutstore.model.editing import induced, with_edges, with_more_edges, with_more_vertices
from cutstore.model.graph import Graph, Wiring, bare_vertices, demand_units, edges_at
from cutstore.model.labels import PLAIN_INTEGER, as_list, compact, places_among
from cutstore.model.left_out import LeftOut
from cutstore.model.supply import to_units


def idle_part(whole: Wiring, edges: Flags, vertices: Flags) -> Wiring | None:
    """These edges and vertices of the whole network, or None if there are none."""
    if not (edges.any() or vertices.any()):
        return None
    rows, needed = np.flatnonzero(edges), vertices.copy()
    part = with_edges(whole.graph, rows)
    needed[part.ends] = True
    return Wiring(induced(part, needed), whole.is_open[rows])


def whole_network(graph: Graph, idle: Wiring | None) -> Wiring:
    """The graph with the idle part and any other stranded vertices after its own. No row moves."""
    is_open = np.zeros(graph.edge_count, bool)
    if idle is not None:
        part, is_open = (
            replace(idle.graph, edge_columns=Columns()),
            np.append(is_open, idle.is_open),
        )
        if graph.ratings is None and part.ratings is not None and graph.supply is not None:
            ratings, limits = np.full(graph.edge_count, np.inf), np.where(graph.supply, np.inf, 0)
            graph = replace(graph, ratings=ratings, supply_limits=limits)
        graph = _with_part(graph, part)
    if graph.stranded.labels:
        labels, demands = graph.stranded
        units, exponent = to_units(np.array(demands, float))
        scale = graph.demand_scale._replace(exponent=exponent)
        graph = _with_vertices(
            graph, replace(bare_vertices(list(labels)), demand=units, demand_scale=scale)
        )
    return Wiring(graph, is_open)


def edges_as_text(graph: Graph, left_out: LeftOut) -> dict[int, tuple[str, str, str]]:
    """By row: the ends and the id of each edge that has the id of a left-out one."""
    if not (ids := {str(name) for *_, name in left_out.edges}):
        return {}
    if isinstance(graph.ids, list):
        rows = np.flatnonzero([str(name) in ids for name in graph.ids])
    else:
        integers = compact(int(name) for name in ids if PLAIN_INTEGER.fullmatch(name))
        rows = np.flatnonzero(places_among(graph.ids, integers) >= 0)
    names = ((str(u), str(v), str(name)) for u, v, _, name in edges_at(graph, rows))
    return dict(zip(rows.tolist(), names, strict=True))


def _with_part(graph: Graph, part: Graph) -> Graph:
    graph = _with_vertices(graph, part)
    number_of = {label: at for at, label in enumerate(as_list(graph.labels))}
    numbers = np.array([number_of[label] for label in as_list(part.labels)], np.int32)
    edges = replace(part, sources=numbers[part.sources], targets=numbers[part.targets])
    if graph.group_unavailability is not None:
        chances = (part.group_unavailability or {}) | graph.group_unavailability
        graph = replace(graph, group_unavailability=chances)
    return with_more_edges(graph, edges)


def _with_vertices(graph: Graph, others: Graph) -> Graph:
    """The graph with those vertices of `others` that it lacks, and one scale for all the demand."""
    known = set(as_list(graph.labels))
    is_new = np.array([label not in known for label in as_list(others.labels)])
    if not is_new.any():
        return graph
    more = induced(with_edges(others, np.zeros(0, np.int64)), is_new)
    if graph.demand is None:
        return with_more_vertices(graph, replace(more, demand=None))
    amounts = [each.demand_scale.amounts(demand_units(each)) for each in (graph, more)]
    units, exponent = to_units(np.concatenate(amounts, dtype=float))
    scale = graph.demand_scale._replace(exponent=exponent)
    return replace(with_more_vertices(graph, more), demand=units, demand_scale=scale)
