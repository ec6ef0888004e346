"""The page's words. Everything here is plain text; the template escapes it."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cutstore.analysis.outages.outage import Outage, named_edges
from cutstore.model.graph import ROW_WEIGHT, Edge, pair_keys
from cutstore.model.labels import Label, in_order
from cutstore.model.phrases import amount, id_name, plural, printable
from cutstore.model.weights import Number
from cutstore.query.cut import Cut, edge_rows
from cutstore.query.scope import limits_of
from cutstore.store import CutStore, stored_graph

_LONGEST_NAME = 40
_NO_BREAK = "\u00a0"


def name(label: Label) -> str:
    """A label, visible and of bounded length."""
    text = printable(str(label))
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def visible(value: object) -> object:
    """Any value that the template prints, with escape codes and direction marks spelled out.

    Markup, such as a macro's result, is made of values that have been through here already.
    """
    if not isinstance(value, str) or hasattr(value, "__html__"):
        return value
    return _NO_BREAK.join(map(printable, value.split(_NO_BREAK)))


def number(value: Number) -> str:
    """A value or weight."""
    return f"{value:,}" if isinstance(value, int) and value < 10**15 else f"{value:,.9g}"


def listed(items: Sequence[Any], most: int, as_text: Callable[[Any], str] = name) -> str:
    """Such as "a, b and c", or "a, b and 7 more". It never leaves out just one."""
    if len(items) > most + 1:
        return f"{', '.join(map(as_text, items[:most]))} and {len(items) - most:,} more"
    *others, last = map(as_text, items)
    return f"{', '.join(others)} and {last}" if others else last


class Words:
    """Phrases about one store. Only with supply do they speak of a loss."""

    name, number, amount = staticmethod(name), staticmethod(number), staticmethod(amount)

    def __init__(self, store: CutStore) -> None:
        self._store, self._info = store, store.info()
        self._graph = graph = stored_graph(store).graph
        self.supplied, self.weighted = graph.supply is not None, bool(graph.weight_name)
        self.side_name = "cut off from supply" if self.supplied else "smaller side"
        self.effect = "cuts something off from supply" if self.supplied else "splits this network"
        self.pair, self.families = store.separating, store.families
        if self.pair:
            self.side_name = f"the side of {name(self.pair[1])}"
            self.effect = "separates {} from {}".format(*map(name, self.pair))
        self.limits = limits_of(stored_graph(store))
        self.unit = "vertices" if graph.demand is None else self._info["demand_unit"]
        self.own_ids = graph.own_ids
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

    def edge(self, edge: Edge) -> str:
        """An edge by its own id if that is unique. Otherwise by its ends, and its id if needed."""
        if self._graph.own_ids and edge.id not in self._graph.shared_ids:
            return name(id_name(edge.id))
        low, high = sorted(map(self._vertex_of.__getitem__, edge[:2]))
        key = low * self._graph.vertex_count + high
        first, stop = np.searchsorted(self._keys, (key, key + 1))
        ends = f"{name(edge.source)}–{name(edge.target)}"
        return f"{ends}{_NO_BREAK}#{name(edge.id)}" if stop - first > 1 else ends

    def side(self, cut: Cut, most: int) -> str:
        """Some of the vertices that a cut cuts off."""
        return listed(in_order(cut.side), most)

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

    def islands(self, outage: Outage, most: int) -> str:
        """Some of the vertices that an outage cuts off."""
        side = in_order(frozenset().union(*outage.islands))
        return listed(side, most) if side else "nothing else"

    def causes(self, outage: Outage) -> str:
        """The edges and groups that fail."""
        groups = [f"group {name(group)}" for group in outage.groups]
        return " and ".join([*map(self.edge, named_edges(outage)), *groups])

    def pocket(self, outage: Outage, most: int) -> str:
        """Some of the vertices that fall short."""
        return listed(in_order(outage.pocket or ()), most)

    def headline(self, cut: Cut) -> str:
        """A cut in a few words."""
        if not self.supplied:
            return f"Value {number(cut.value)}"
        cause = f"value {number(cut.value)}" if self.weighted else plural(int(cut.value), "edge")
        return f"{self.lost(cut.lost)} lost · {cause}"

    def consequence(self, cut: Cut) -> str:
        """One sentence on a cut."""
        count = f"{plural(cut.size, 'vertex')}: " if cut.size > 1 else ""
        return f"Losing {self.edges(cut, 4)} cuts off {count}{self.side(cut, 4)}."

    def overview(self) -> str:
        """The minimum cut, the number of stored cuts, and whether the list is certified."""
        store, weight = self._store, self._info["weight"]
        least, bound, effect = store.min_cut_value, number(store.max_value), self.effect
        if weight or least == math.inf:
            weakest = f"The least total weight of edges whose loss {effect} is {number(least)}."
            if weight != ROW_WEIGHT:
                weakest += f" The weights are the input's {name(weight)}."
        else:
            edges = "a single edge" if least == 1 else f"as few as {plural(int(least), 'edge')}"
            weakest = f"Losing {edges} {effect}."
        if not len(store):
            return f"{weakest} No cut lies within this store's bound of {bound}."
        cuts = plural(sum(store.counts().values()), "minimal cut" if store.minimal else "cut")
        if store.families:
            cuts += f" in {plural(len(store), 'family')}"
        surety = "certified complete"
        if not store.certified:
            risk = store.failure_probability
            surety = f"sampled, with a probability of at most {risk:.2g} that a cut is missing"
        return f"{weakest} The store has {cuts} of value up to {bound}; the list is {surety}."
