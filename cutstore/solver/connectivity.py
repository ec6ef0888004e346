"""Making sure that a graph is connected, or that every component of it has supply."""

import numpy as np

from cutstore.algorithms.connectivity import disjoint_sets
from cutstore.errors import InputError, flag, quote_all
from cutstore.model.arrays import Flags, Int32s
from cutstore.model.editing import induced, with_stranded
from cutstore.model.graph import Graph, demand_units, with_note
from cutstore.model.labels import pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount, plural

_IN_A_LOOP = (
    "In a cutting-plane loop, drop nothing: each component is a cut of value 0, and so a violated "
    "constraint. Get them all from cut_tree(graph).components(k), with k just above 0."
)


def require_two_vertices(graph: Graph) -> None:
    """Raises if the graph has no cut at all."""
    if graph.vertex_count < 2:
        raise InputError(
            f"The graph has {plural(graph.vertex_count, 'vertex')}, and a cut needs at least two. "
            "Check that the input holds edges between different vertices."
        )


def components(graph: Graph) -> tuple[int, Int32s]:
    """The number of components, and each vertex's component. Zero weights connect nothing."""
    require_two_vertices(graph)
    live = slice(None) if graph.live.all() else graph.live
    return disjoint_sets.components(graph.vertex_count, graph.sources[live], graph.targets[live])


def require_connected(graph: Graph) -> None:
    """Raises if the graph has a cut of value 0, for a function that cannot drop a part."""
    if (count := components(graph)[0]) > 1:
        zeros = " Edges of weight 0 connect nothing." if (graph.weights == 0).any() else ""
        raise InputError(
            f"The graph is disconnected: it has {count:,} components, so its minimum cuts have the "
            f"value 0 and form no cactus.{zeros} Connect it, or pass a store that was built with "
            f"{flag('largest_component', True)}. {_IN_A_LOOP}"
        )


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
    # With limits, such a network has no cuts but can still fall short.
    if graph.supply is not None and graph.supply.all() and graph.ratings is None:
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
    return with_note(_without_service(graph, keep), note), renumbered


def _without_service(graph: Graph, keep: Flags) -> Graph:
    """The part to keep. The other vertices become stranded."""
    return induced(with_stranded(graph, np.flatnonzero(~keep)), keep)


def _main_part(graph: Graph, component: Int32s, keep: Flags, allowed: bool) -> Graph:
    """The part of a disconnected graph that `keep` marks, with a note on what was dropped.

    Unless that is `allowed`, it raises an error that names the likeliest cause.
    """
    count = int(component.max()) + 1
    if count == graph.vertex_count:
        raise InputError(
            f"The graph has {count:,} components of one vertex each. Check that the input holds "
            "edges of positive weight between different vertices."
        )
    between = component[graph.sources] != component[graph.targets]
    if zeros := np.count_nonzero(between):
        cause = (
            f"Edges of weight 0 connect nothing, and only such edges ({zeros:,}) join some of the "
            f"graph's {count:,} components. If the weights are lengths, as in pandapower's "
            f"networkx graph, count edges with {flag('unweighted', True)}; else give those edges "
            "their weights."
        )
        if graph.unavailability is not None and (graph.unavailability[between] == 1).all():
            cause = f"Every edge between its {count:,} components is always down."
            cause += " Lower their unavailability, or remove them."
        if not allowed:
            raise InputError(f"The graph is disconnected. {cause} {_IN_A_LOOP}")
        graph = with_note(graph, warning(cause))
    kept = _without_service(graph, keep)
    if graph.supply is not None:
        scale = graph.demand_scale
        demand = amount(scale.amount(int(demand_units(graph)[~keep].sum())), scale.unit)
        unsupplied = f"{_parts(graph, component, ~keep)} and a demand of {demand}"
        if not allowed:
            raise InputError(
                f"There is no supply for {unsupplied}. Connect or supply that, or drop it with "
                f"{flag('largest_component', True)}."
            )
        return with_note(kept, Note(f"Dropped for lack of supply: {unsupplied}."))
    if not allowed:
        raise InputError(
            f"The graph is disconnected: it has {count:,} components, the largest with "
            f"{kept.vertex_count:,} of {graph.vertex_count:,} vertices. Connect it, or keep just "
            f"that one with {flag('largest_component', True)}. {_IN_A_LOOP}"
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
