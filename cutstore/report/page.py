"""Filling in the page's template."""

from collections.abc import Mapping, Sequence

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from cutstore.errors import for_terminal
from cutstore.failures.outages.outage import Outage
from cutstore.failures.reinforce.results import Link
from cutstore.failures.risk.results import Risk
from cutstore.failures.risk.words import in_words
from cutstore.report.choice import carried, choose
from cutstore.report.findings import Findings
from cutstore.report.lead import caveats_of, lead_of
from cutstore.report.payload import payload
from cutstore.report.scenes import fits_whole
from cutstore.report.sections import Section, Sections
from cutstore.report.text import Words, name, number, visible
from cutstore.store import CutStore, stored_graph

GENERATOR = '<meta name="generator" content="cutstore">'

_BARS = 12


def render(store: CutStore, links: Sequence[Link]) -> str:
    """The whole page."""
    stored, words = stored_graph(store), Words(store)
    findings = Findings(stored, words)
    maker = Sections(store, words, findings)
    risk, singles = store.risk() if stored.has_probabilities else None, maker.worst_singles()
    sections = _sections(store, maker, singles, links, risk)
    if stored.graph.stranded.labels:
        sections.insert(0, Section("stranded", "No service now", "", [findings.of_stranded()]))
    lead = lead_of(store, words, {each.key: each for each in sections}, singles, links, risk)
    shown = [finding for section in sections for finding in section.findings]
    shown += [finding for _, finding in lead.cards]
    listed = list({finding.key: finding for finding in shown}.values())
    spare = list(map(findings.of_cut, carried(store, fits_whole(stored.graph))))
    return (
        _templates()
        .get_template("page.html.jinja")
        .render(
            words=words,
            title="the network" if store.path is None else name(store.path.stem),
            lead=lead,
            caveats=caveats_of(store, words),
            sections=sections,
            risk=None if risk is None else in_words(risk, stored, store.separating),
            bars=_bars(store),
            notes=[for_terminal(note) for note in store.info()["notes"]],
            data=payload(store, words, findings.valves, listed, spare),
        )
    )


def _sections(
    store: CutStore,
    maker: Sections,
    singles: Mapping[str, list[Outage]],
    links: Sequence[Link],
    risk: Risk | None,
) -> list[Section]:
    """With supply the single failures come before the long ranking of cuts, and else after it."""
    stored, chosen = stored_graph(store), choose(store)
    sections = [maker.links(links)] if links else []
    sections += [maker.shortfalls()] if stored.has_limits else []
    cuts = [maker.cuts(chosen), *([maker.other_cuts(chosen)] if chosen.thinned else [])]
    failures = [maker.singles(kind, worst) for kind, worst in singles.items()]
    failures += [maker.together()] if stored.has_supply and len(store) else []
    if risk is not None:
        failures.append(maker.to_reinforce(risk))
        failures += [] if store.separating else [maker.downtimes(risk)]
    sections += failures + cuts if stored.has_supply else cuts + failures
    sections += [maker.critical()] if len(store) else []
    return [each for each in sections if each.findings or each.key not in ("others", "together")]


def _templates() -> Environment:
    """The Jinja environment, which escapes every value that it prints."""
    templates = Environment(
        loader=PackageLoader("cutstore.report", "."),
        autoescape=True,
        finalize=visible,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates


def _bars(store: CutStore) -> dict[str, int]:
    """One bar a value, or a range of values if there are many."""
    counts = store.counts()
    values = list(counts)
    bins = np.arange(len(values))
    if len(values) > _BARS:
        spread = np.array(values, float) - values[0]
        bins = np.minimum(spread / (spread[-1] or 1) * _BARS, _BARS - 1).astype(int)
    bars = {}
    for group in np.unique(bins):
        members = [values[at] for at in np.flatnonzero(bins == group)]
        ends = dict.fromkeys(number(value) for value in (members[0], members[-1]))
        bars[" to ".join(ends)] = sum(counts[value] for value in members)
    return bars
