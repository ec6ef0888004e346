"""From a graph as it was read to the one that is searched and stored."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cutstore.errors import InputError
from cutstore.failures.outages.one_way import with_one_way_warning
from cutstore.failures.shortfall.capacity import intact_warning
from cutstore.formats.options import ReadOptions
from cutstore.model.arrays import Array, Flags
from cutstore.model.graph import Graph, Wiring, with_note
from cutstore.model.idle import edges_as_text, idle_part
from cutstore.model.labels import (
    Label,
    Labels,
    as_list,
    compact,
    places_among,
    spelt_like,
    to_json,
    vertex_pair,
)
from cutstore.roles.columns_in_use import with_mirrors_checked
from cutstore.roles.demand import with_demand
from cutstore.roles.geometry import with_bends, with_lengths
from cutstore.roles.groups import with_groups
from cutstore.roles.limits import with_limits
from cutstore.roles.stranded import with_unconnected_stranded
from cutstore.roles.supply import with_supply
from cutstore.roles.unavailability import weighted_by_chance, with_probabilities
from cutstore.roles.valves import Valve, read_valves, with_valves
from cutstore.solver.connectivity import connected
from cutstore.solver.divisions import with_segments, with_zones
from cutstore.solver.options import Options


def with_roles(read: Graph, options: Options, reading: ReadOptions) -> Graph:
    """What was read, with all that the options add to it, and without its idle part."""
    whole, valves = _with_figures(replace(read, with_inactive=None), options), None
    active = whole
    if options.valves is not None:
        active, valves = read_valves(whole, options.valves, reading)
    lasting = len(active.unused_numbers.notes) + len(active.history)
    graph = _with_fittings(
        with_one_way_warning(connected(active, options.largest_component)), valves
    )
    if valves is not None:
        graph = with_segments(graph)
    if options.separating is not None:
        graph = with_pair(graph, options.separating, read)
    if graph.left_out.edges or graph.left_out.vertices:
        # Nobody has asked for the edges that are out of service, so their cells may hold anything.
        with suppress(InputError):
            if read.with_inactive is not None:
                whole = _with_figures(read.with_inactive, options)
        with suppress(InputError):
            graph = replace(graph, idle=_idle(graph, active, _with_fittings(whole, valves)))
    graph = replace(graph, input_notes=lasting)
    return graph if graph.ratings is None else with_note(graph, *intact_warning(graph))


def pair_of(graph: Graph, labels: tuple[Label, Label]) -> tuple[int, int]:
    """The numbers of the two vertices to separate."""
    return vertex_pair(labels, {label: at for at, label in enumerate(as_list(graph.labels))})


def with_pair(graph: Graph, labels: tuple[Label, Label], whole: Graph) -> Graph:
    """The graph with the two vertices to separate. It is the part of `whole` that was kept."""
    try:
        return replace(graph, pair=pair_of(graph, labels))
    except InputError:
        pair_of(whole, labels)
        raise InputError(
            "The two vertices to separate are not both in the graph's largest component. Choose "
            "two that are, or read only their component."
        ) from None


def _with_figures(read: Graph, options: Options) -> Graph:
    graph = with_supply(read, options.supply) if options.separating is None else read
    graph = with_unconnected_stranded(with_demand(graph, options.demand), options)
    graph = with_limits(with_mirrors_checked(graph, options), options)
    if options.group is not None:
        graph = with_groups(graph, options.group)
    graph = with_probabilities(graph, options)
    return graph if options.min_probability is None else weighted_by_chance(graph)


def _with_fittings(graph: Graph, valves: list[Valve] | None) -> Graph:
    graph = with_lengths(with_zones(with_bends(graph)))
    return graph if valves is None else with_valves(graph, valves)


def _idle(graph: Graph, active: Graph, whole: Graph) -> Wiring | None:
    """The idle part of `whole`, of which `active` is in service and `graph` has service.

    A vertex that the input switches off stays out, with its edges.
    """
    labels, is_on = _labels_in_service(whole, active)
    numbers = places_among(labels, graph.labels)
    edges = _missing(whole, graph) & is_on[whole.ends].all(axis=1)
    whole = replace(whole, labels=labels, zones=_zones(whole, graph, numbers))
    if (idle := idle_part(Wiring(whole, edges), edges, is_on & (numbers < 0))) is None:
        return None
    ids = compact(spelt_like(name, graph.ids) for name in as_list(idle.graph.ids))
    part = replace(idle.graph, labels=compact(as_list(idle.graph.labels)), ids=ids)
    to_json([*as_list(part.labels), *as_list(ids)])  # raises if a store cannot hold them
    return Wiring(part, _missing(part, active))


def _labels_in_service(whole: Graph, active: Graph) -> tuple[Labels, Flags]:
    """By vertex of `whole`: its label as `active` spells it, and whether `active` knows it at all.

    Names are compared as text, since one more row can turn a column of numbers into text.
    """
    if whole.labels is active.labels:
        return whole.labels, np.ones(whole.vertex_count, bool)
    known = [*as_list(active.labels), *active.unconnected.labels]
    named = {str(label): label for label in known} | {label: label for label in known}
    labels = [named.get(label, named.get(str(label))) for label in as_list(whole.labels)]
    return labels, np.array([label is not None for label in labels])


def _missing(graph: Graph, other: Graph) -> Flags:
    """By edge of the graph: whether `other` lacks it, as a reading that dropped some rows does.

    Both come from one input, but their rows are numbered differently, so edges are matched by name.
    Only edges like those that `other` records as left out need comparing.
    """
    own, others = (edges_as_text(each, other.left_out) for each in (graph, other))
    kept, missing = set(others.values()), np.zeros(graph.edge_count, bool)
    missing[[row for row, names in own.items() if names not in kept]] = True
    return missing


def _zones(whole: Graph, graph: Graph, numbers: Array) -> Array | None:
    """The zones of `whole` under the numbers that they have in the graph."""
    if whole.zones is None or graph.zones is None:
        return None
    renumbered = np.arange(whole.zones.max() + 1) + graph.zones.max() + 1
    renumbered[whole.zones[numbers >= 0]] = graph.zones[numbers[numbers >= 0]]
    return np.asarray(renumbered[whole.zones])
