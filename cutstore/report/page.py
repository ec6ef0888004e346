"""Choosing what the page shows, and filling in its template."""

import json
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from string import Template

import numpy as np

from cutstore.analysis.critical import CriticalEdge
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
    info, assets = store.info(), files(__package__)
    facts = [plural(info["vertices"], "vertex"), plural(info["edges"], "edge")]
    places = _distinct(weakest, 3)
    points = [_point(cut, "") for cut in places]
    if places and widest and widest[0].size > max(cut.size for cut in places):
        points.append(_point(widest[0], "Widest effect"))
    return Template(assets.joinpath("page.html").read_text("utf-8")).substitute(
        generator=GENERATOR,
        style=assets.joinpath("page.css").read_text("utf-8"),
        script=assets.joinpath("page.js").read_text("utf-8"),
        data=json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"),
        title=escape(text.name(store.path.stem)),
        facts=escape(" · ".join(facts)),
        overview=escape(text.overview(store)),
        points="".join(points),
        listing=escape(_listing(store, listed)),
        cuts="".join(map(_cut_row, listed)),
        bars=_bars(store),
        critical="".join(map(_critical_row, critical)),
        notes="".join(f"<li>{escape(note)}</li>" for note in info["notes"]),
    )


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


def _point(cut: Cut, heading: str) -> str:
    heading = f"{heading} · value" if heading else "Value"
    return (
        f'<li data-cut="{cut.id}" tabindex="0"><b>{heading} {text.number(cut.value)}</b>'
        f"{escape(text.consequence(cut))}</li>"
    )


def _row(cut: Cut, *cells: str) -> str:
    joined = "".join(f"<td>{escape(cell)}</td>" for cell in cells)
    return f'<tr data-cut="{cut.id}" tabindex="0">{joined}</tr>\n'


def _cut_row(cut: Cut) -> str:
    return _row(
        cut, text.number(cut.value), f"{cut.size:,}", text.side_of(cut, 4), text.edges_of(cut, 3)
    )


def _critical_row(each: CriticalEdge) -> str:
    names = text.edge_name(each.edge), text.name(each.edge.id)
    return _row(each.cut, *names, text.number(each.value), f"{each.count:,}")


def _bars(store: CutStore) -> str:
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
    return "".join(
        f'<tr><th>{label}</th><td><i style="width:{100 * count / max(bars.values()):.1f}%"></i>'
        f"</td><td>{count:,}</td></tr>"
        for label, count in bars.items()
    )
