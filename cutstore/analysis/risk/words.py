"""A risk in plain words, for the command line and the report."""

from cutstore.analysis.risk.results import (
    DOWNTIME_PRECISION,
    MINUTES_PER_YEAR,
    Assumption,
    Estimate,
    Risk,
    VertexRisk,
    caveats,
)
from cutstore.model.directions import has_one_way_supply
from cutstore.model.labels import Label
from cutstore.model.phrases import plural
from cutstore.query.elements import PLURALS
from cutstore.query.stored_graph import StoredGraph


def in_words(
    risk: Risk, stored: StoredGraph, pair: tuple[Label, Label] | None = None
) -> dict[str, str]:
    """The summary of a risk, as a phrase under each heading."""
    unit = "vertices" if stored.graph.demand is None else stored.scale.unit
    source = "supply" if stored.has_supply else "the largest part"
    event = f"something is cut off from {source}"
    if pair is not None:
        event = f"{pair[0]} and {pair[1]} cannot reach each other"
    words = {
        "Probability": f"{_interval(risk.split, '')} that {event}",
        "Time": minutes_a_year(risk.split.value),
    }
    if pair is None:
        lost = f"{_interval(risk.lost, f' {unit}' if unit else '')} on average"
        if unit == "MW" and stored.has_supply:
            lost += f", or {_figure(risk.lost.value * MINUTES_PER_YEAR / 60)} MWh a year"
        words["Expected loss" if stored.has_supply else "Cut off"] = lost
        if "vertex" in risk.kinds and risk.lost.value:
            share = risk.lost_at_failed_vertices / risk.lost.value
            words["Of that"] = f"{share:.1%} is at vertices that are down themselves"
    intervals = f"99%, from {plural(risk.samples, 'sample')}"
    if not risk.precise:
        intervals += "; wider than asked"
    assumption, _ = caveats(risk)
    if assumption is Assumption.LIKE_SAMPLES:
        intervals += (
            ". They assume that the states which no sample met lose little more than those that "
            "were sampled or listed"
        )
    elif assumption is Assumption.FEW_UNLISTED:
        intervals += (
            f". They assume that minimal outages of more than {plural(risk.order, 'failure')} are "
            "not vastly more numerous than the listed ones"
        )
    return words | {
        "Counted": _counted(risk, stored),
        "Explained": f"{risk.split.explained:.1%} of the probability, by the minimal outages of "
        f"up to {plural(risk.order, 'failure')}",
        "Intervals": intervals,
    }


def minutes(probability: float) -> str:
    """A probability as a number of minutes in a year."""
    return _figure(probability * MINUTES_PER_YEAR)


def minutes_a_year(probability: float) -> str:
    """`minutes` with its unit."""
    figure = minutes(probability)
    return f"{figure} {'minute' if figure == '1' else 'minutes'} a year"


def downtime_interval(each: VertexRisk) -> str:
    """Its interval in minutes a year, or nothing if the figure is right to within 5%."""
    reach = max(each.high - each.probability, each.probability - each.low)
    if reach <= DOWNTIME_PRECISION * each.low:
        return ""
    return f" (between {minutes(each.low)} and {minutes(each.high)})"


def share_caveat(risk: Risk) -> str:
    """A sentence to go with the ranking of elements, or nothing if none is needed."""
    if not caveats(risk)[1]:
        return ""
    return (
        "These shares are rough. They are sums over the listed outages, which here often overlap "
        "or miss part of the loss."
    )


def _counted(risk: Risk, stored: StoredGraph) -> str:
    present = [kind for kind in PLURALS if kind != "group" or stored.groups]
    counted = " and ".join(PLURALS[kind] for kind in risk.kinds) or "nothing"
    if stored.has_valves and "group" in risk.kinds:
        present.remove("edge")
        counted += ", where each failing link closes its whole segment"
    others = " and ".join(PLURALS[kind] for kind in present if kind not in risk.kinds)
    phrases = [f"failures of {counted}"]
    if others:
        phrases.append(f"{others} are taken never to fail")
    if has_one_way_supply(stored.graph):
        phrases.append("one-way links are taken to be two-way")
    return "; ".join(phrases)


def _interval(estimate: Estimate, unit: str) -> str:
    return f"{_figure(estimate.value)}{unit} ({_figure(estimate.low)} to {_figure(estimate.high)})"


def _figure(number: float) -> str:
    return f"{number:,.0f}" if 1000 <= number < 1e12 else f"{number:.4g}"
