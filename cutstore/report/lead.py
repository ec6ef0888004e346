"""The first screen: what to worry about, and then what the page leaves out."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cutstore.failures.outages.outage import Outage
from cutstore.failures.reinforce.results import Link, Reinforcement
from cutstore.failures.reinforce.words import outcome
from cutstore.failures.risk.results import Risk
from cutstore.failures.risk.words import headline
from cutstore.model.phrases import amount, plural
from cutstore.query.scope import CONNECTIVITY_ONLY, SINGLE_EDGES, limits_of, stranded_remark
from cutstore.report.findings import Finding
from cutstore.report.sections import Section
from cutstore.report.text import Words, without_commands
from cutstore.store import CutStore, stored_graph

# The limits of the cuts are not those of the page, which has shortfalls and segments too.
_ON_THIS_PAGE = {
    CONNECTIVITY_ONLY: "Only a shortfall allows for supply limits and ratings, and the real loss "
    "can be larger. Every other figure counts connectivity alone.",
    SINGLE_EDGES: "In a cut each edge fails by itself. A real break shuts off its whole segment.",
}


class Lead(NamedTuple):
    """Some sentences, and the findings that they speak of, each under a heading."""

    sentences: list[str]
    cards: list[tuple[str, Finding]]

    def add(self, sentence: str, heading: str, finding: Finding) -> None:
        """Adds a sentence, and a card for the finding that it speaks of."""
        self.sentences.append(sentence)
        self.cards.append((heading, finding))


def lead_of(
    store: CutStore,
    words: Words,
    sections: Mapping[str, Section],
    singles: Mapping[str, list[Outage]],
    links: Sequence[Link],
    risk: Risk | None,
) -> Lead:
    """The worst finding of each kind, with the most pressing first."""
    stored, lead = stored_graph(store), Lead([], [])
    firsts = {key: each.findings[0] for key, each in sections.items() if each.findings}
    lead.sentences.append(stranded_remark(stored))
    if "stranded" in firsts:
        lead.cards.append(("No service now", firsts["stranded"]))
    if isinstance(links, Reinforcement):
        *changes, verdict = outcome(links)
        lead.sentences.extend([*map(without_commands, changes), *([] if links else [verdict])])
    if links:
        lead.cards.append(("New links", _all_links(links, sections["links"].findings)))
        lead.sentences.append("All that follows is about the network without them.")
    lead.sentences.append(_intact_shortfall(store, words))
    if worst := firsts.get("shortfalls"):
        unserved = words.spelt_out(worst.cost)
        sentence = f"Within the limits, losing {worst.fails} leaves {unserved} unserved."
        lead.add(sentence, "Worst shortfall", worst)
    if not words.supplied:
        lead.sentences.append(words.weakest())
        for key, heading in (("cuts", "Weakest cut"), ("others", "Widest cut")):
            if key in firsts:
                lead.cards.append((heading, firsts[key]))
    _add_singles(lead, words, sections, singles)
    if worst := firsts.get("together"):
        sentence = f"At worst, the loss of {words.budget} cuts off {words.spelt_out(worst.cost)}."
        lead.add(sentence, sections["together"].heading, worst)
    elif words.supplied:
        lead.sentences.append(words.weakest())
    if not len(store):
        lead.sentences.append(words.extent())
    if risk is not None and not isinstance(links, Reinforcement):
        lead.sentences.append(headline(risk, stored, store.separating))
    return lead._replace(sentences=list(filter(None, lead.sentences)))


def caveats_of(store: CutStore, words: Words) -> list[str]:
    """What the page rests on and leaves out, for a reader who has no command line."""
    limits = limits_of(stored_graph(store))
    caveats = [words.extent()] if len(store) else []
    caveats += [_ON_THIS_PAGE.get(limit) or without_commands(limit) for limit in limits]
    if notes := store.info()["notes"]:
        caveats.append(f"The build left {plural(len(notes), 'note')}, at the end of the page.")
    return caveats


def _intact_shortfall(store: CutStore, words: Words) -> str:
    if intact := store.outage().shortfall:
        return f"Even with no failure, {amount(intact, words.unit)} cannot be served."
    return ""


def _all_links(links: Sequence[Link], found: list[Finding]) -> Finding:
    count, cost = plural(len(links), "link"), amount(sum(link.cost for link in links))
    title = f"The plan has {count}, for a total cost of {cost}."
    ends = np.concatenate([each.links for each in found])
    return Finding("links", count, "", "", title, links=ends)


def _add_singles(
    lead: Lead, words: Words, sections: Mapping[str, Section], singles: Mapping[str, list[Outage]]
) -> None:
    """Adds the worst single failure to the opening.

    If that is a vertex, the worst edge or group is added too. The worst vertex is often a source,
    and would otherwise hide them.
    """
    kinds = sorted(filter(singles.get, singles), key=lambda kind: -singles[kind][0].lost)
    if not kinds:
        lead.sentences.append(f"No single failure {words.effect}.")
        return
    others = kinds[1:2] if kinds[0] == "vertex" else []
    worst, *seconds = (sections[kind].findings[0] for kind in (kinds[0], *others))
    sentence = f"The worst single failure, of {worst.fails}, cuts off {words.spelt_out(worst.cost)}"
    for each in seconds:
        sentence += f", and that of {each.fails} cuts off {words.spelt_out(each.cost)}"
    if words.is_pair:
        sentence = f"One failure is enough, such as that of {worst.fails}"
    lead.add(f"{sentence}.", "Worst single failure", worst)
    lead.cards.extend((sections[kind].heading, sections[kind].findings[0]) for kind in others)
