"""The questions that the page asks of a store. Each gives one section of the list."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cutstore.failures.outages.outage import Outage
from cutstore.failures.reinforce.results import Link, Reinforcement
from cutstore.failures.reinforce.words import gain_in_words, outcome
from cutstore.failures.risk.results import Risk, leading_shares, longest_without_service
from cutstore.failures.risk.words import downtime_interval, minutes_a_year, share_caveat
from cutstore.model.phrases import amount, plural
from cutstore.report.choice import Choice
from cutstore.report.findings import Finding, Findings
from cutstore.report.text import Words, name, number, without_commands
from cutstore.store import CutStore, outage_by_number, stored_graph

_CRITICAL, _OUTAGES, _RISKS = 12, 8, 5
_MOST_EDGES_FOR_PAIRS = 20_000
_ON_SINGLES = {
    "edge": "",
    "vertex": "A vertex takes all its edges with it, and counts as lost itself.",
    "group": "All the members of a group fail together, as the edges in one duct do.",
    "segment": "A break anywhere in a segment shuts all of it off.",
}


class Section(NamedTuple):
    """Some findings of one kind, worst first."""

    key: str
    heading: str
    note: str
    findings: list[Finding]


class Sections:
    """Makes the sections of one store's page."""

    def __init__(self, store: CutStore, words: Words, findings: Findings) -> None:
        self._store, self._stored = store, stored_graph(store)
        self._words, self._findings = words, findings

    def links(self, links: Sequence[Link]) -> Section:
        """Plain links, which come from no choice, have their gains in the unit of the loss."""
        notes, gains = [], [amount(link.gain, self._words.unit) for link in links]
        if isinstance(links, Reinforcement):
            notes = [outcome(links)[-1], *map(without_commands, links.notes)]
            gains = [gain_in_words(links, link.gain) for link in links]
        found = [
            self._findings.of_link(f"link-{at}", link, gains[at]) for at, link in enumerate(links)
        ]
        note = " ".join(["Each gain is what that link adds to the links above it.", *notes])
        return Section("links", "New links", note, found)

    def cuts(self, chosen: Choice) -> Section:
        """The top of the store's own ranking."""
        shown, total = len(chosen.leading), len(self._store)
        note = "These are all the stored cuts." if total else "There are none within the bound."
        if shown < total:
            repeats = ", and near repeats of a row above," if chosen.thinned else ""
            note = (
                f"These are the first {shown:,} places among {plural(total, 'stored cut')}. Unions "
                f"of smaller cuts{repeats} are skipped. Any other cut ranks no higher than the "
                "last row."
            )
        heading = "Worst losses" if self._words.supplied else "Weakest cuts"
        return Section("cuts", heading, note, list(map(self._findings.of_cut, chosen.leading)))

    def other_cuts(self, chosen: Choice) -> Section:
        """The top of a second ranking."""
        found = list(map(self._findings.of_cut, chosen.others))
        if self._words.supplied:
            return Section("others", "Weakest cuts", "These have the least value.", found)
        return Section("others", "Widest cuts", "These split the network most evenly.", found)

    def critical(self) -> Section:
        """Each edge stands with the cut that gives it its rank."""
        words, heading = self._words, "Critical edges"
        if self._store.families:
            note = "Edges are not ranked in a store of families. The search answers for each."
            return Section("critical", heading, note, [])
        found = []
        order = "lost" if words.supplied else "value"
        for at, each in enumerate(self._store.critical_edges(order=order, limit=_CRITICAL)):
            cut = self._findings.of_cut((each.worst or each.cut) if words.supplied else each.cut)
            action = (
                f"It lies in {plural(each.count, 'stored cut')}, and the smallest has the value "
                f"{number(each.value)}."
            )
            fails = words.edge(each.edge)
            if others := len(cut.rows) - 1:
                fails += f", with {plural(others, 'other')}"
            found.append(cut._replace(key=f"critical-{at}", fails=fails, action=action))
        note = "They go by the smallest cut that holds them, and then by the number of cuts."
        if words.supplied:
            note = "They go by the most that is lost in a cut that holds them."
        return Section("critical", heading, note, found)

    def worst_singles(self) -> dict[str, list[Outage]]:
        """The worst failures of one element of each kind."""
        own = self._words.supplied and self._words.has_demand
        kinds = ["group", "edge", "vertex"] if self._stored.groups else ["edge", "vertex"]
        return {
            kind: list(self._store.outages(kind, limit=_OUTAGES, own_demand=own)) for kind in kinds
        }

    def singles(self, kind: str, worst: list[Outage]) -> Section:
        """Those of one kind."""
        nouns = [kind]
        if kind == "group" and self._stored.has_valves:
            nouns = ["group", "segment"] if self._stored.graph.group_rows else ["segment"]
        noun = " or ".join(nouns)
        note = " ".join(["These are the worst cases.", *map(_ON_SINGLES.__getitem__, nouns)])
        if not worst:
            note = f"No single {noun} {self._words.effect}."
        found = [self._findings.of_outage(f"{kind}-{at}", each) for at, each in enumerate(worst)]
        return Section(kind, f"If one {noun} fails", note, found)

    def together(self) -> Section:
        """The worst that the edges within the bound can do. The store must have supply."""
        worst = self._store.worst()
        found = [self._findings.of_outage("together", worst)] if worst.lost else []
        note = "They may lie at separate places, so they can lose more than any one cut."
        return Section("together", f"The worst of {self._words.budget}", note, found)

    def shortfalls(self) -> Section:
        """The store must have limits."""
        up_to = 2 if self._stored.graph.edge_count <= _MOST_EDGES_FOR_PAIRS else 1
        kinds = ["edge", "group"] if self._stored.groups else ["edge"]
        worst = self._store.shortfalls(kinds, up_to=up_to, limit=_OUTAGES, distinct=True)
        found = [
            self._findings.of_shortfall(f"shortfall-{at}", each) for at, each in enumerate(worst)
        ]
        notes = [worst.scope, *([] if found else ["There are none."]), *worst.notes]
        return Section("shortfalls", "Worst shortfalls", without_commands(" ".join(notes)), found)

    def to_reinforce(self, risk: Risk) -> Section:
        """With limits they go by their share of the shortfall, as in the command `risk`."""
        by_shortfall = self._stored.has_limits and not self._store.separating
        by, figure = ("shortfall", "shortfall") if by_shortfall else ("lost", "loss")
        found = []
        for at, (element, share) in enumerate(leading_shares(risk, _RISKS, by)):
            outage, key = outage_by_number(self._store, [element]), f"reinforce-{at}"
            alone = self._findings.of_outage(key, outage)
            if by_shortfall and (outage.shortfall or 0) > outage.lost:
                alone = self._findings.of_shortfall(key, outage)
            elif not len(alone.side):
                alone = alone._replace(effect="nothing by itself")
            title = f"If {alone.fails} never failed, {share:.1%} of the expected {figure} would go."
            found.append(alone._replace(cost=f"{share:.1%}", title=title))
        note = f"Each has the share of the expected {figure} that would go if it never failed."
        return Section("reinforce", "Reinforce first", f"{note} {share_caveat(risk, by)}", found)

    def downtimes(self, risk: Risk) -> Section:
        """The vertices that are longest without service."""
        found = []
        for at, each in enumerate(longest_without_service(risk, _RISKS)):
            time, vertex = minutes_a_year(each.probability), name(each.vertex)
            title = f"Vertex {vertex} is cut off for {time}{downtime_interval(each)}."
            side = np.array([self._stored.vertex(each.vertex)])
            effect = f"{vertex}{downtime_interval(each)}"
            found.append(Finding(f"downtime-{at}", time, "any cause", effect, title, side=side))
        return Section("downtimes", "Longest without service", "These are averages.", found)
