"""Making sure that a graph is connected, or that every component of it has supply."""

import numpy as np

from cutstore.algorithms import disjoint_sets
from cutstore.errors import InputError, quote_all
from cutstore.model.arrays import Flags, Int32s, Int64s
from cutstore.model.graph import Graph, demand_units, induced, with_note
from cutstore.model.labels import pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount, plural

_IN_A_LOOP = (
    "In a cutting-plane loop, drop nothing: each component is a cut of value 0, and so a violated "
    "constraint. Get one from min_cut, or all from scipy.sparse.csgraph.connected_components."
)


def components(graph: Graph) -> tuple[int, Int32s]:
    """The number of components, and each vertex's component. Zero weights connect nothing."""
    if graph.vertex_count < 2:
        raise InputError(
            f"The graph has {plural(graph.vertex_count, 'vertex')}, and a cut needs at least two. "
            "Check that the input holds edges between different vertices."
        )
    live = slice(None) if graph.live.all() else graph.live
    return disjoint_sets.components(graph.vertex_count, graph.sources[live], graph.targets[live])


def connected(graph: Graph, largest_component: bool) -> Graph:
    """The graph if it is connected; else its main part, if the user allows that.

    With supply, the main part is every component that has some.
    """
    count, component = components(graph)
    if count > 1 and graph.supply is not None:
        graph, component = _without_idle_parts(graph, component, graph.supply)
    if component.any():
        if graph.supply is None:
            keep = component == np.bincount(component).argmax()
        else:
            keep = np.isin(component, component[graph.supply])
        if not keep.all():
            graph = _main_part(graph, component, keep, largest_component)
    if graph.supply is not None and graph.supply.all():
        raise InputError(
            "Every vertex is supply, so no cut can part one from it. Name only the vertices that "
            "feed the others."
        )
    return graph


def _without_idle_parts(graph: Graph, component: Int32s, supply: Flags) -> tuple[Graph, Int32s]:
    """Drops the components with neither supply nor demand, such as a stub behind a closed pipe."""
    keep = np.isin(component, component[supply | (demand_units(graph) > 0)])
    if keep.all():
        return graph, component
    note = Note(
        f"Left out for having neither supply nor demand: {_parts(graph, component, ~keep)}."
    )
    renumbered = np.unique(component[keep], return_inverse=True)[1].astype(np.int32)
    return with_note(induced(graph, keep), note), renumbered


def _main_part(graph: Graph, component: Int32s, keep: Flags, allowed: bool) -> Graph:
    count = int(component.max()) + 1
    if count == graph.vertex_count:
        raise InputError(
            f"The graph has {count:,} components of one vertex each. Check that the input holds "
            "edges of positive weight between different vertices."
        )
    between = component[graph.sources] != component[graph.targets]
    if zeros := np.count_nonzero(between):
        cause = (
            f"Edges of weight 0 connect nothing, and only such edges ({zeros:,}) join some of "
            f"the graph's {count:,} components. If the weights are lengths, as in pandapower's "
            "networkx graph, count edges with --unweighted (unweighted=True); else give those "
            "edges their weights."
        )
        if graph.unavailability is not None and (graph.unavailability[between] == 1).all():
            cause = f"Every edge between its {count:,} components is always down."
            cause += " Lower their unavailability, or remove them."
        if not allowed:
            raise InputError(f"The graph is disconnected. {cause} {_IN_A_LOOP}")
        graph = with_note(graph, warning(cause))
    kept = induced(graph, keep)
    if graph.supply is not None:
        scale = graph.demand_scale
        demand = amount(scale.amount(int(demand_units(graph)[~keep].sum())), scale.unit)
        unsupplied = f"{_parts(graph, component, ~keep)} and a demand of {demand}"
        if not allowed:
            raise InputError(
                f"There is no supply for {unsupplied}. Connect or supply that, or drop it with "
                "--largest-component (largest_component=True)."
            )
        return with_note(kept, Note(f"Dropped for lack of supply: {unsupplied}."))
    if not allowed:
        raise InputError(
            f"The graph is disconnected: it has {count:,} components, the largest with "
            f"{kept.vertex_count:,} of {graph.vertex_count:,} vertices. Connect it, or keep just "
            f"that one with --largest-component (largest_component=True). {_IN_A_LOOP}"
        )
    note = Note(
        f"Kept the largest of {count:,} components; dropped "
        f"{plural(graph.vertex_count - kept.vertex_count, 'vertex')} and "
        f"{plural(graph.edge_count - kept.edge_count, 'edge')}."
    )
    return with_note(kept, note)


def _parts(graph: Graph, component: Int32s, chosen: Flags) -> str:
    vertices, count = np.flatnonzero(chosen), len(np.unique(component[chosen]))
    return (
        f"{plural(count, 'part')} with {plural(len(vertices), 'vertex')} "
        f"({quote_all(pick(graph.labels, vertices[:6]), 5)})"
    )


def segments(graph: Graph) -> Int64s:
    """For each edge and then each vertex, a number that all in its segment share.

    An edge is joined to each of its ends unless a valve stands between them. One of weight 0
    connects nothing, so it is joined to its source at most.
    """
    assert graph.valves is not None
    count, (edges, vertices) = graph.edge_count, graph.valves.reshape(-1, 2).T
    ends = np.stack((graph.sources, graph.targets))
    joined = np.stack((np.ones(count, bool), graph.weights > 0))
    for own, flags in zip(ends, joined, strict=True):
        flags[edges[own[edges] == vertices]] = False
    tails, heads = np.nonzero(joined)[1].astype(np.int32), (ends[joined] + count).astype(np.int32)
    return disjoint_sets.components(count + graph.vertex_count, tails, heads)[1].astype(np.int64)
