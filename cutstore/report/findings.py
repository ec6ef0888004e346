"""The one kind of thing that the page shows: what fails, what goes dark, and what it costs."""

from typing import NamedTuple

import numpy as np

from cutstore.failures.outages.outage import (
    Outage,
    failed_elements,
    failed_rows,
    pocket_of,
    unserved_vertices,
)
from cutstore.failures.reinforce.results import Link
from cutstore.model.arrays import Array
from cutstore.model.phrases import amount, plural
from cutstore.query.cut import Cut, edge_rows, side_vertices
from cutstore.query.stored_graph import StoredGraph
from cutstore.report.text import Words, listed, name, number
from cutstore.report.valves import Valves

_NONE = np.zeros(0, np.int64)
_NAMED, _NAMED_VALVES = 4, 12


class Finding(NamedTuple):
    """A cut, an outage, a shortfall or a new link. Everything that it lights up is by number."""

    key: str
    cost: str
    fails: str
    effect: str
    title: str  # the same in one sentence
    action: str = ""
    side: Array = _NONE  # the vertices that go dark or fall short
    rows: Array = _NONE  # the edges that fail
    full: Array = _NONE  # the edges that are at their ratings
    groups: Array = _NONE  # those that fail, with the segments
    links: Array = _NONE  # the two ends of each new link, one after the other
    is_family: bool = False


class Findings:
    """Turns a store's answers into findings."""

    def __init__(self, stored: StoredGraph, words: Words) -> None:
        self._stored, self._graph, self._words = stored, stored.graph, words
        self.valves = Valves(stored, words)

    def of_cut(self, cut: Cut) -> Finding:
        """In a store of families it stands for every member, and shows one."""
        words, side, rows = self._words, side_vertices(cut), edge_rows(cut)
        cost, action = f"value {number(cut.value)}", ""
        fails, effect = words.edges(cut, _NAMED), words.vertices(side, _NAMED)
        title = f"Losing {words.rows(rows, _NAMED)} cuts off {words.counted(side, _NAMED)}."
        if words.supplied:
            cost = f"{words.lost(cut.lost)} · {cost}"
        if (members := cut.members) > 1:
            cost = f"up to {cost}" if words.supplied else cost
            action = f"This is one of {number(members)} cuts in a family. The others cut off "
            action += "other vertices, and lose no more." if words.supplied else "other vertices."
        found = Finding(f"cut-{cut.id}", cost, fails, effect, title, action, side, rows)
        return found._replace(is_family=members > 1)

    def of_outage(self, key: str, outage: Outage) -> Finding:
        """A failed segment comes with the valves that shut it off."""
        words, side = self._words, unserved_vertices(outage)
        groups = self._stored.elements.numbers("group", failed_elements(outage))
        fails, effect = words.causes(outage, _NAMED), words.vertices(side, _NAMED)
        cost = words.lost(outage.lost) if words.supplied else plural(len(side), "vertex")
        valves = self.valves.names_around(groups)
        action = (
            f"Close {plural(len(valves), 'valve')}: {listed(valves, _NAMED_VALVES, str)}."
            if valves
            else ""
        )
        title = f"Losing {fails} cuts off {words.counted(side, _NAMED)}."
        rows = failed_rows(outage)
        return Finding(key, cost, fails, effect, title, action, side, rows, groups=groups)

    def of_shortfall(self, key: str, outage: Outage) -> Finding:
        """Its side is the pocket that lacks the shortfall."""
        words, found, pocket = self._words, self.of_outage(key, outage), pocket_of(outage)
        cost = amount(outage.shortfall or 0, words.unit)
        place = words.counted(pocket.vertices, _NAMED)
        full = f"At full rating: {words.rows(pocket.full, _NAMED)}." if len(pocket.full) else ""
        return found._replace(
            cost=cost,
            effect=words.vertices(pocket.vertices, _NAMED),
            title=f"Losing {found.fails} leaves {cost} unserved at {place}.",
            action=f"{found.action} {full}".strip(),
            side=pocket.vertices,
            full=pocket.full,
        )

    def of_link(self, key: str, link: Link, gain: str) -> Finding:
        """A link to build."""
        ends = f"{name(link.source)}–{name(link.target)}"
        return Finding(
            key,
            f"gains {gain}",
            f"new link {ends}",
            f"costs {amount(link.cost)}",
            f"The new link {ends} costs {amount(link.cost)} and gains {gain}.",
            links=np.array([self._stored.vertex(link.source), self._stored.vertex(link.target)]),
        )

    def of_stranded(self) -> Finding:
        """Those that the build left out are named, but have no place in the drawing."""
        (labels, _), vertex_of = self._graph.stranded, self._stored.vertex_of
        cost = plural(len(labels), "vertex")
        if self._words.has_demand:
            cost = self._words.lost(self._graph.stranded.demand)
        effect = listed(labels, _NAMED)
        side = np.array([vertex_of[each] for each in labels if each in vertex_of], np.int64)
        title = f"Even with no failure there is no service at {effect}."
        return Finding("stranded", cost, "nothing", effect, title, side=side)
