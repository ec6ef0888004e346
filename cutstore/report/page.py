"""Choosing what the page shows, and filling in its template."""

from collections.abc import Iterable

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from cutstore.model.phrases import plural
from cutstore.query.cut import Cut, edge_rows
from cutstore.report import text
from cutstore.report.scenes import drawings
from cutstore.store import CutStore, outage_of_rows, stored_graph

GENERATOR = '<meta name="generator" content="cutstore">'

_WEAKEST, _WIDEST, _CRITICAL = 40, 20, 12
_CANDIDATES = 400
_BARS = 12


def render(store: CutStore) -> str:
    """The whole page."""
    weakest = _worth_listing(store, "value", _WEAKEST)
    widest = _worth_listing(store, "balance", _WIDEST)
    critical = store.critical_edges(limit=_CRITICAL)
    listed = sorted({*weakest, *widest, *(each.cut for each in critical)}, key=lambda cut: cut.id)
    data = drawings(stored_graph(store), listed)
    for cut in listed:
        data["views"][cut.id]["title"] = text.consequence(cut)
    info = store.info()
    places = _distinct(weakest, 3)
    points = [("Value", cut) for cut in places]
    if places and widest and widest[0].size > max(cut.size for cut in places):
        points.append(("Widest effect · value", widest[0]))
    return (
        _templates()
        .get_template("page.html.jinja")
        .render(
            text=text,
            data=data,
            title=text.name(store.path.stem),
            facts=f"{plural(info['vertices'], 'vertex')} · {plural(info['edges'], 'edge')}",
            overview=text.overview(store),
            points=points,
            listing=_listing(store, listed),
            cuts=listed,
            bars=_bars(store),
            critical=critical,
            notes=info["notes"],
        )
    )


def _templates() -> Environment:
    """Whatever a template is given, it escapes."""
    templates = Environment(
        loader=PackageLoader("cutstore.report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates


def _worth_listing(store: CutStore, order: str, count: int) -> list[Cut]:
    """A union of cuts says nothing new, and bridges make thousands of them."""
    candidates = store.cuts(order=order, limit=_CANDIDATES)
    minimal = (
        cut for cut in candidates if store.minimal or cut.ratio < 2 or _is_minimal(store, cut)
    )
    return list(minimal) if len(store) <= _WEAKEST + _WIDEST else _distinct(minimal, count)


def _distinct(cuts: Iterable[Cut], count: int) -> list[Cut]:
    """The first cuts that are at different places, and not one place with a vertex more or less."""
    kept: list[Cut] = []
    for cut in cuts:
        if all(2 * len(cut.side & other.side) <= max(cut.size, other.size) for other in kept):
            kept.append(cut)
            if len(kept) == count:
                break
    return kept


def _is_minimal(store: CutStore, cut: Cut) -> bool:
    return len(outage_of_rows(store, edge_rows(cut).tolist()).islands) == 1


def _listing(store: CutStore, listed: list[Cut]) -> str:
    if len(listed) == len(store):
        return "Choose a cut to see it." if listed else "There are none within the bound."
    return (
        f"Choose a cut to see it. Shown: {len(listed):,} of {len(store):,}, the weakest and those "
        "that cut off most, without near repeats or mere unions of smaller cuts."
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
        ends = dict.fromkeys(text.number(value) for value in (members[0], members[-1]))
        bars[" to ".join(ends)] = sum(counts[value] for value in members)
    return bars
