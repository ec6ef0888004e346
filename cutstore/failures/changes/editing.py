"""A stored graph with some edges down, added or closed, or with some valves stuck."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import components
from cutstore.errors import InputError, faults_in, flag, quote
from cutstore.failures.changes.additions import new_edges
from cutstore.failures.outages.one_way import with_one_way_warning
from cutstore.failures.outages.outage import Outage
from cutstore.failures.reinforce.results import Reinforcement
from cutstore.formats.options import ReadOptions
from cutstore.model.arrays import Array, Flags
from cutstore.model.columns import Columns
from cutstore.model.edge_finder import EdgeFinder
from cutstore.model.editing import induced, with_more_edges, with_stranded, without_edges
from cutstore.model.graph import Edge, Graph, Wiring, anchors, edges_at, with_note
from cutstore.model.idle import edges_as_text, idle_part, whole_network
from cutstore.model.labels import as_list, pick, vertex_number
from cutstore.model.left_out import LeftOut, LeftOutError
from cutstore.model.notes import Note
from cutstore.model.phrases import brief, edge_name
from cutstore.model.stranded import Stranded
from cutstore.query.element_finder import ElementFinder
from cutstore.query.elements import KINDS, element_in_words
from cutstore.query.stored_graph import StoredGraph
from cutstore.solver.divisions import with_segments
from cutstore.storage.graph_arrays import load_frame_index, load_idle, load_left_out

_MOST_NAMED = 20


class Changes(NamedTuple):
    """The arguments of `CutStore.changed`, and the options for reading a table in `add`."""

    down: Any = ()
    add: Any = None
    close: Any = ()
    stuck: Any = ()
    reading: ReadOptions | None = None


def changed_graph(stored: StoredGraph, changes: Changes) -> tuple[Graph, tuple[Note, ...]]:
    """The graph as a build of the changed input would prepare it, and the notes that are new."""
    network, add = _Network(stored), changes.add
    close = _listed(changes.close, "close")
    if isinstance(add, Reinforcement):
        ties = [tie if network.can_close(tie) else None for tie in add.existing]
        close += [(*link[:2], tie) for link, tie in zip(add, ties, strict=True) if tie is not None]
        add = [link for link, tie in zip(add, ties, strict=True) if tie is None]
    with faults_in(f"In {flag('close')}"):
        network.close(close)
    if add is not None and (not hasattr(add, "__len__") or len(add)):
        with faults_in(f"In {flag('add')}"):
            network.add(add, changes.reading or {})
    with faults_in(f"In {flag('stuck')}"):
        network.stick(_listed(changes.stuck, "stuck"))
    with faults_in(f"In {flag('down')}"):
        network.take_down(_elements(stored, changes.down))
    graph = with_one_way_warning(network.with_service())
    graph = graph if graph.valves is None else with_segments(graph)
    return graph, graph.history[graph.input_notes - network.new_notes :]


def _listed(given: Any, name: str) -> list[Any]:
    if isinstance(given, str | bytes | Edge) or not isinstance(given, Iterable | None):
        raise InputError(f"{name} is {quote(given)}. Give a collection, such as [{quote(given)}].")
    return [] if given is None else list(given)


def _elements(stored: StoredGraph, down: Any) -> list[int]:
    """An outage goes by its names, since it may come from another store."""
    find = ElementFinder(stored).elements
    if not isinstance(down, Outage):
        return find("edge", down if type(down) is tuple else _listed(down, "down"))
    names = {kind: [name for own, name in down.causes if own == kind] for kind in KINDS}
    return [element for kind in KINDS for element in find(kind, names[kind])]


class _Network:
    """The whole network of a store, with its idle part, while it is being changed."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored, graph = stored, _as_built(stored)
        self._graph, self._is_open = whole_network(graph, load_idle(stored.file))
        self._failed = np.zeros(self._graph.vertex_count, bool)
        self.new_notes = 0

    def can_close(self, tie: str | None) -> bool:
        return tie in [str(name) for name in pick(self._graph.ids, np.flatnonzero(self._is_open))]

    def close(self, names: list[Any]) -> None:
        finder, rows = EdgeFinder(self._graph, self._graph.left_out), []
        for name in names:
            try:
                found = [row for row in finder.rows(name) if self._is_open[row]]
            except LeftOutError:
                raise self._not_kept(name) from None
            if not found:
                raise InputError(f"The edge {quote(name)} is in service already. Leave it out.")
            rows += found
        self._is_open[rows] = False
        self._record("Closed", self._edge_names(np.unique(rows).astype(int)))

    def add(self, given: Any, reading: ReadOptions) -> None:
        more, count = new_edges(self._graph, given, reading), self._graph.edge_count
        graph = with_note(with_more_edges(self._graph, more), *more.history)
        if graph.weight_name is None and (more.weights != 1).any():
            graph = replace(graph, weight_name="weight")
        self._graph, self.new_notes = graph, len(more.history)
        self._is_open = np.append(self._is_open, np.zeros(more.edge_count, bool))
        self._record("Added", self._edge_names(np.arange(count, graph.edge_count)))

    def stick(self, names: list[Any]) -> None:
        if not names:
            return
        if (graph := self._graph).valves is None:
            raise InputError(f"This store has no valves. Build it with {flag('valves')}.")
        stuck = np.logical_or.reduce([_valves_named(graph, name) for name in names])
        self._graph = replace(graph, valves=graph.valves & ~stuck)
        rows, ends = np.nonzero(stuck)
        places = zip(pick(graph.ids, rows), pick(graph.labels, graph.ends[rows, ends]), strict=True)
        self._record("Stuck valves", [f"on {link} beside {node}" for link, node in places])

    def take_down(self, failed: list[int]) -> None:
        """A vertex or a group also takes down those of its edges that were closed or added."""
        graph, elements = self._graph, self._stored.elements
        self._is_open[list(elements.edges.union(failed))] = True
        self._failed[list(elements.stopped.union(failed))] = True
        for name in elements.names_among("group", failed):
            self._is_open[graph.group_rows.get(name, [])] = True
            self._failed[graph.group_vertices.get(name, [])] = True
        self._is_open |= self._failed[graph.ends].any(axis=1)
        rows = elements.numbers("edge", failed)
        others = (elements.named(each) for each in failed[len(rows) :])
        named = [element_in_words(elements.graph, *each) for each in others]
        self._record("Down", self._edge_names(rows) + named)

    def with_service(self) -> Graph:
        """The part that has service. The rest becomes its idle part."""
        graph, count = self._graph, self._stored.vertex_count
        # An idle source, such as one that failed, comes back only when one of its edges does.
        absent = (np.arange(graph.vertex_count) >= count) | self._failed
        absent[graph.ends[~self._is_open]] = False
        keep = _served(graph, self._is_open, absent)
        stranded, earlier = ~keep & (~absent | self._failed), set(graph.stranded.labels)
        stranded[count:] |= ~keep[count:] & np.array(
            [label in earlier for label in as_list(graph.labels[count:])], bool
        )
        idle_edges = self._is_open | ~keep[graph.ends].all(axis=1)
        idle = idle_part(Wiring(graph, self._is_open), idle_edges, ~keep)
        left_out = _without_names_in(graph)
        graph = replace(
            graph, stranded=Stranded(), left_out=left_out, input_notes=len(graph.history)
        )
        graph = with_stranded(graph, np.flatnonzero(stranded))
        graph = replace(induced(without_edges(graph, self._is_open), keep), idle=idle)
        if not self._stored.has_limits and _has_no_limit(graph):
            return replace(graph, ratings=None, supply_limits=None)
        return graph

    def _edge_names(self, rows: Array) -> list[str]:
        return [edge_name(edge, self._graph.own_ids) for edge in edges_at(self._graph, rows)]

    def _record(self, what: str, names: list[str]) -> None:
        if names:
            sentence = f"{what}: {brief(names, _MOST_NAMED)}."
            self._graph = replace(self._graph, changes=(*self._graph.changes, sentence))

    def _not_kept(self, name: Any) -> InputError:
        if self._stored.file.facts["input_notes"] is None:
            return InputError(
                f"This older store has only the name of the open edge {quote(name)}, and not its "
                "attributes. Build it again from its input."
            )
        return InputError(
            f"The store could not keep the open edge {quote(name)}. It ends at a vertex that the "
            "input switches off, or the edges that are out of service lack a figure that the "
            "build needs. Correct the input and build again, or add it as a new edge."
        )


def _as_built(stored: StoredGraph) -> Graph:
    """The stored graph with what questions do not load, and the notes that outlast a change."""
    notes, lasting = stored.origin.notes, stored.file.facts["input_notes"]
    if lasting is None:  # an older store does not say which those are
        notes = tuple(each._replace(text=f"Before the changes: {each.text}") for each in notes)
    index, rows = load_frame_index(stored.file) or (None, None)
    return replace(
        stored.graph,
        history=notes[:lasting],
        left_out=load_left_out(stored.file),
        edge_columns=Columns(rows=None if rows is None else rows.astype(np.int64), index=index),
    )


def _valves_named(graph: Graph, name: Any) -> Flags:
    """By edge and end: whether the valve there has this id, or is this (link, node)."""
    assert graph.valves is not None
    ids = graph.valve_ids or [(None, None)] * graph.edge_count
    named = np.array([[each is not None and str(each) == str(name) for each in two] for two in ids])
    if not named.any() and isinstance(name, tuple | list) and len(name) == 2:
        rows = EdgeFinder(graph, graph.left_out).rows(name[0])
        number_of = {label: at for at, label in enumerate(as_list(graph.labels))}
        named[rows] = graph.ends[rows] == vertex_number(name[1], number_of)
    if not (named := named & graph.valves).any():
        raise InputError(
            f"There is no valve {quote(name)} that can be closed. Give a valve's id, or its link "
            "and node: (link, node), or LINK,NODE on the command line."
        )
    return np.asarray(named, bool)


def _served(graph: Graph, is_open: Flags, absent: Flags) -> Flags:
    """By vertex: whether it is in the part that keeps its service, as `anchors` defines that."""
    live = graph.live & ~is_open
    part = components(graph.vertex_count, graph.sources[live], graph.targets[live])[1]
    if (served := anchors(graph)) is None:
        served = part == np.bincount(part, ~absent).argmax()
    keep = np.isin(part, part[served & ~absent])
    if graph.pair is not None and not keep[list(graph.pair)].all():
        one, other = map(quote, pick(graph.labels, np.array(graph.pair)))
        raise InputError(
            f"These changes part {one} from {other}, so there would be no cut between them to "
            "store. For what is cut off, ask `outage`."
        )
    if not keep.any():
        raise InputError(
            "These changes take all the supply down, so everything is lost and nothing is left to "
            "store. Keep at least one source."
        )
    return keep


def _without_names_in(graph: Graph) -> LeftOut:
    """What the graph has left out, less what it holds again. The store keeps those as text."""
    edges, vertices, groups = graph.left_out
    held = set(edges_as_text(graph, graph.left_out).values())
    return LeftOut(
        tuple(edge for edge in edges if edge not in held),
        tuple(set(vertices).difference(map(str, as_list(graph.labels)))) if vertices else (),
        tuple(set(groups).difference(map(str, graph.group_rows))),
    )


def _has_no_limit(graph: Graph) -> bool:
    if graph.ratings is None or graph.supply_limits is None:
        return True
    return bool(np.isinf(graph.ratings).all() and np.isinf(graph.supply_limits[graph.supply]).all())
