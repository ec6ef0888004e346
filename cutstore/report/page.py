"""Filling in the page's template."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from cutstore.analysis.outages.outage import Outage, unserved_vertices
from cutstore.analysis.reinforce.results import Link
from cutstore.analysis.risk.words import downtime_interval, in_words, minutes_a_year, share_caveat
from cutstore.query.cut import Cut, edge_rows, side_vertices
from cutstore.report.choice import Choice, choose, distinct, searchable
from cutstore.report.scenes import Subject, drawings, fits_whole
from cutstore.report.text import Words, name, number, visible
from cutstore.store import CutStore, stored_graph

GENERATOR = '<meta name="generator" content="cutstore">'

_CRITICAL, _HEADLINES, _BARS, _REINFORCED, _OUTAGES = 12, 3, 12, 5, 8
_MOST_EDGES_FOR_PAIRS = 20_000


def render(store: CutStore, links: list[Link], link_notes: tuple[str, ...]) -> str:
    """The whole page."""
    stored, info = stored_graph(store), store.info()
    words, chosen = Words(store), choose(store)
    order = "lost" if stored.has_supply else "value"
    critical = [] if store.families else store.critical_edges(order=order, limit=_CRITICAL)
    telling = [(each.worst or each.cut) if stored.has_supply else each.cut for each in critical]
    more = searchable(store, fits_whole(stored.graph))
    points = _headlines(store, chosen, words)
    featured = [*chosen.listed, *telling, *(cut for _, cut in points)]
    carried = list(dict.fromkeys([*chosen.listed, *more, *featured]))
    outages = _worst_outages(store)
    ends = [[stored.vertex(link.source), stored.vertex(link.target)] for link in links]
    return (
        _templates()
        .get_template("page.html.jinja")
        .render(
            words=words,
            data=drawings(stored, _subjects(carried, set(featured), outages, words))
            | {"links": ends, "ownIds": words.own_ids},
            links=links,
            link_notes=link_notes,
            title="the network" if store.path is None else name(store.path.stem),
            points=points,
            listing=_listing(store, chosen, len(carried)),
            cuts=carried,
            listed=len(chosen.listed),
            bars=_bars(store),
            critical=list(zip(critical, telling, strict=True)),
            notes=info["notes"],
            risk=_risk(store, words),
            outages=outages,
            shortfalls=_shortfalls(store, words),
            overview=_overview(words, outages),
        )
    )


def _subjects(
    cuts: list[Cut], featured: set[Cut], outages: dict[str, list[Outage]], words: Words
) -> Iterator[Subject]:
    for cut in cuts:
        diagram = None if cut in featured else edge_rows(cut)
        yield Subject(cut.id, side_vertices(cut), cut.edges, words.consequence(cut), diagram)
    for kind, worst in outages.items():
        for place, outage in enumerate(worst):
            title = f"Losing {name(outage.causes[0][1])} cuts off {words.islands(outage, 4)}."
            yield Subject(f"{kind}-{place}", unserved_vertices(outage), outage.edges, title)


def _overview(words: Words, outages: dict[str, list[Outage]]) -> str:
    """The opening sentences. They name a harmful group too, since the cuts ignore groups."""
    sentences = [words.overview()]
    if worst := outages.get("group"):
        sentences.append(f"One group alone, such as {name(worst[0].groups[0])}, {words.effect}.")
    return " ".join([*sentences, *words.limits])


def _risk(store: CutStore, words: Words) -> dict[str, Any] | None:
    stored = stored_graph(store)
    if not stored.has_probabilities:
        return None
    risk = store.risk()
    edges = iter(risk.edges(_REINFORCED))  # in the same order as those among the elements
    ranked = [
        (f"{kind} {words.edge(next(edges).edge) if kind == 'edge' else name(label)}", share)
        for kind, label, share in risk.elements(_REINFORCED)
    ]
    downtimes = [
        (name(each.vertex), minutes_a_year(each.probability), downtime_interval(each))
        for each in risk.vertices(_REINFORCED)
    ]
    downtimes = [] if store.separating else downtimes
    return {
        "figures": in_words(risk, stored, store.separating),
        "ranked": ranked,
        "caveat": share_caveat(risk),
        "downtimes": downtimes,
    }


def _shortfalls(store: CutStore, words: Words) -> dict[str, Any] | None:
    stored = stored_graph(store)
    if not stored.has_limits:
        return None
    up_to = 2 if stored.graph.edge_count <= _MOST_EDGES_FOR_PAIRS else 1
    kinds = ["edge", "group"] if stored.groups else ["edge"]
    found = store.shortfalls(kinds, up_to=up_to, limit=_OUTAGES, distinct=True)
    rows = [(words.causes(each), each.shortfall, words.pocket(each, 4)) for each in found]
    return {"rows": rows, "note": " ".join([found.scope, *found.notes])}


def _worst_outages(store: CutStore) -> dict[str, list[Outage]]:
    """The worst single failures of vertices, and of groups if there are any."""
    stored = stored_graph(store)
    own = stored.has_supply and stored.graph.demand is not None
    worst = {"vertex": list(store.outages("vertex", limit=_OUTAGES, own_demand=own))}
    if stored.groups:
        worst["group"] = list(store.outages("group", limit=_OUTAGES))
    return worst


def _headlines(store: CutStore, chosen: Choice, words: Words) -> list[tuple[str, Cut]]:
    places = distinct(store, chosen.leading, _HEADLINES)
    points = [(words.headline(cut), cut) for cut in places]
    if places and (other := chosen.others[0]) not in places:
        if words.supplied:
            worst = next(store.cuts(order="lost", max_value=other.value))
            if all(worst.value < cut.value for cut in places):
                points.append((f"Weakest · {words.headline(worst)}", worst))
        elif other.size > max(cut.size for cut in places):
            points.append((f"Widest effect · {words.headline(other).lower()}", other))
    return points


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


def _listing(store: CutStore, chosen: Choice, carried: int) -> str:
    shown = len(chosen.listed)
    if shown == len(store):
        return "Choose a cut to see it." if shown else "There are none within the bound."
    left_out = "near repeats or unions" if chosen.thinned else "unions"
    scope = "all" if carried == len(store) else f"{carried:,}"
    return (
        f"Shown: {shown:,} of {len(store):,}, without {left_out} of smaller cuts. "
        f"The search covers {scope}."
    )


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
