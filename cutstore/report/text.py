"""The page's words. Everything here is plain text; the template escapes it."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from cutstore.errors import for_terminal
from cutstore.failures.outages.outage import Outage, named_edges
from cutstore.model.arrays import Array
from cutstore.model.graph import ROW_WEIGHT, Edge, edges_at, pair_keys
from cutstore.model.labels import Label, in_order, pick
from cutstore.model.phrases import amount, id_name, plural, printable
from cutstore.model.weights import Number
from cutstore.query.cut import Cut, edge_rows
from cutstore.query.elements import element_in_words
from cutstore.store import CutStore, stored_graph

_LONGEST_NAME = 120
_SORTED_NAMES = 2000  # of a side, among which the first few are named
_ON_A_COMMAND = re.compile(r"command `|(?:^|[ (])--[a-z]")
_NO_BREAK = "\u00a0"


def name(label: Label) -> str:
    """A label, visible and of bounded length. Long names often differ only at the end."""
    text, half = printable(str(label)), _LONGEST_NAME // 2
    return text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[-half:]}"


def without_commands(text: str) -> str:
    """The text without its advice on commands and flags, which a reader of the page cannot use."""
    first, *others = re.split(r"(?<=\.) (?=[A-Z]|--)", for_terminal(text))
    return " ".join([first, *(each for each in others if not _ON_A_COMMAND.search(each))])


def visible(value: object) -> object:
    """Any value that the template prints, with escape codes and direction marks spelled out.

    Markup, such as a macro's result, is made of values that have been through here already.
    """
    if not isinstance(value, str) or hasattr(value, "__html__"):
        return value
    return _NO_BREAK.join(map(printable, value.split(_NO_BREAK)))


def number(value: Number) -> str:
    """A value or weight."""
    if isinstance(value, int):  # a count of cuts can be too large for a float
        return f"{value:,}" if value < 10**15 else f"{Decimal(value).normalize():.9g}"
    return f"{value:,.9g}"


def listed(items: Sequence[Any], most: int, as_text: Callable[[Any], str] = name) -> str:
    """Such as "a, b and c", or "a, b and 7 more". It never leaves out just one."""
    if len(items) > most + 1:
        return f"{', '.join(map(as_text, items[:most]))} and {len(items) - most:,} more"
    *others, last = map(as_text, items)
    return f"{', '.join(others)} and {last}" if others else last


class Words:
    """Phrases about one store. Only with supply do they speak of a loss."""

    number = staticmethod(number)

    def __init__(self, store: CutStore) -> None:
        self._store, self._info = store, store.info()
        self._graph = graph = stored_graph(store).graph
        self.supplied, self.weighted = graph.supply is not None, bool((graph.weights != 1).any())
        self.side_name = "cut off from supply" if self.supplied else "smaller side"
        self.effect = "cuts something off from supply" if self.supplied else "splits this network"
        self.is_pair = store.separating is not None
        if pair := store.separating:
            self.side_name = f"the side of {name(pair[1])}"
            self.effect = "separates {} from {}".format(*map(name, pair))
        elif stored_graph(store).has_limits:
            self.side_name = "cut off, or short of supply"
        self.unit = "vertices" if graph.demand is None else self._info["demand_unit"]
        self.budget = f"edges of total weight {number(store.max_value)}"
        if not self.weighted and store.max_value < math.inf:
            self.budget = plural(int(store.max_value), "edge")
        self.has_demand = graph.demand is not None
        self._keys = np.sort(pair_keys(graph))
        self._vertex_of = stored_graph(store).vertex_of

    def facts(self) -> str:
        """The size of the network."""
        info = self._info
        facts = [plural(info["vertices"], "vertex"), plural(info["edges"], "edge")]
        if self.supplied:
            facts.append(f"supply at {plural(info['supply'], 'vertex')}")
            if self.has_demand:
                facts.append(f"demand {self.lost(info['demand'])}")
        return " · ".join(facts)

    def lost(self, demand: Number) -> str:
        """A demand with its unit."""
        if self.has_demand:
            return amount(demand, self._info["demand_unit"])
        return plural(int(demand), "vertex")

    def spelt_out(self, cost: str) -> str:
        """An amount for a sentence, in which a bare number would say nothing."""
        is_bare = self.supplied and self.has_demand and not self.unit
        return f"a demand of {cost}" if is_bare else cost

    def edge(self, edge: Edge) -> str:
        """An edge by its own id if that is unique. Otherwise by its ends, and its id if needed."""
        if self._graph.own_ids and edge.id not in self._graph.shared_ids:
            return name(id_name(edge.id))
        low, high = sorted(map(self._vertex_of.__getitem__, edge[:2]))
        key = low * self._graph.vertex_count + high
        first, stop = np.searchsorted(self._keys, (key, key + 1))
        ends = f"{name(edge.source)}–{name(edge.target)}"
        return f"{ends}{_NO_BREAK}#{name(edge.id)}" if stop - first > 1 else ends

    def vertices(self, vertices: Array, most: int) -> str:
        """Some of these vertices."""
        if not len(vertices):
            return "nothing"
        first = in_order(pick(self._graph.labels, np.sort(vertices)[:_SORTED_NAMES]))
        if len(vertices) > most + 1:
            return f"{', '.join(map(name, first[:most]))} and {len(vertices) - most:,} more"
        return listed(first, most)

    def counted(self, vertices: Array, most: int) -> str:
        """The same for a sentence, in which a name alone could be taken for a count."""
        names = self.vertices(vertices, most)
        if len(vertices) > 1:
            return f"{plural(len(vertices), 'vertex')}: {names}"
        return f"vertex {names}" if len(vertices) else names

    def rows(self, rows: Array, most: int) -> str:
        """Some of these edges."""
        return listed(edges_at(self._graph, rows), most, self.edge)

    def edges(self, cut: Cut, most: int) -> str:
        """Some of a cut's edges, each with the number of others that can take its place."""
        if (families := stored_graph(self._store).families) is None:
            return listed(cut.edges, most, self.edge)
        counts = (count for _, count in families.alternatives(edge_rows(cut), 0))
        phrases = [
            self.edge(edge) + (f" (or {plural(count, 'other')} in series)" if count else "")
            for edge, count in zip(cut.edges, counts, strict=True)
        ]
        return listed(phrases, most, str)

    def causes(self, outage: Outage, most: int) -> str:
        """The edges, vertices and groups that fail."""
        edges = list(map(self.edge, named_edges(outage)))
        others = [element_in_words(self._graph, *each) for each in outage.causes[len(edges) :]]
        return listed([*edges, *map(name, others)], most, str)

    def weakest(self) -> str:
        """A sentence on the minimum cut."""
        store, weight = self._store, self._info["weight"]
        least, effect = store.min_cut_value, self.effect
        if weight or least == math.inf:
            weakest = f"The least total weight of edges whose loss {effect} is {number(least)}."
            if weight != ROW_WEIGHT:
                weakest += f" The weights are the input's {name(weight)}."
            return weakest
        edges = "a single edge" if least == 1 else f"as few as {plural(int(least), 'edge')}"
        return f"Losing {edges} {effect}."

    def extent(self) -> str:
        """A sentence on the number of stored cuts, and whether the list is certified."""
        store, bound = self._store, number(self._store.max_value)
        if not len(store):
            return f"No cut lies within this store's bound of {bound}."
        cuts = plural(sum(store.counts().values()), "minimal cut" if store.minimal else "cut")
        if store.families:
            cuts += f" in {plural(len(store), 'family')}"
        surety = "certified complete"
        if not store.certified:
            risk = store.failure_probability
            surety = f"sampled, with a probability of at most {risk:.2g} that a cut is missing"
        return f"The store has {cuts} of value up to {bound}; the list is {surety}."
